"""The sweep and the manual run, and reading threads of many pages."""

from datetime import timedelta

import pytest

from comity.core.errors import ComityError
from comity.github.threads import thread_at
from tests.fake_github import shapes
from tests.samples import CALM, INSULT, KIND, PLAIN, TENSE

REVIEW = "comity:review"


def age(topic, days=30):
    topic.updated_at -= timedelta(days=days)
    for post in filter(None, (topic.opening, *topic.posts)):
        post.created_at -= timedelta(days=days)
        post.updated_at -= timedelta(days=days)


def test_the_sweep_acts_where_a_forks_token_could_not(github, workflow):
    event = github.open("cy", INSULT, "pull_request", fork=True)
    github.read_only = True
    run = workflow.run(event, upload=False)
    assert run.status == 0 and "The next sweep will act" in run.stderr
    github.read_only = False
    workflow.sweep()
    assert REVIEW in event.topic.labels
    assert workflow.sweep().effects == []


def test_the_sweep_finds_commit_comments_on_the_last_page(github, workflow):
    github.configure("mode: enforce\nthresholds: {enforce: 0.5}")
    old = github.commit("a" * 40)
    for _ in range(250):
        github.reply(old, "bo", INSULT)
    age(old)
    new = github.commit()
    kind, rude = github.reply(new, "bo", KIND).post, github.reply(new, "cy", INSULT).post
    run = workflow.sweep()
    assert (kind.reactions, rude.hidden) == ({"heart"}, "ABUSE")
    assert run.names == ["react", "hide", "alert"]
    assert not any(request.query.get("page") == "2" for request in run.requests)


def test_a_workflow_need_not_have_the_right_to_act_on_commit_comments(github, workflow):
    github.reply(github.commit(), "bo", KIND)
    github.read_only = True
    run = workflow.sweep()
    assert run.status == 0 and "`contents: write`" in run.stderr


def test_the_sweep_leaves_old_quarrels_alone_but_finds_an_edit(github, workflow):
    quarrel = github.converse((*TENSE, ("cy", INSULT))).topic
    edited = github.open("cy", PLAIN)
    workflow.run(edited)
    for topic in github.topics:
        age(topic)
    github.label(quarrel, "bug")
    github.edit(edited.post, INSULT)
    workflow.sweep()
    assert quarrel.labels == ["bug"] and REVIEW in edited.topic.labels


def test_what_one_sweep_may_not_visit_waits_for_the_next(github, workflow):
    github.configure("sweep: {max-threads: 2}")
    topics = [github.open("cy", INSULT).topic for _ in range(3)]
    assert "left for the next sweep: 1" in workflow.sweep().stderr
    assert sum(REVIEW in topic.labels for topic in topics) == 2
    workflow.sweep()
    assert all(REVIEW in topic.labels for topic in topics)


def test_one_failing_thread_does_not_stop_the_others(github, workflow):
    first, second = (github.open("cy", INSULT).topic for _ in range(2))
    github.fail(f"GET .*/issues/{second.number}/comments", 500, times=3)
    assert workflow.sweep().status == 1
    assert REVIEW in first.labels and not second.labels
    assert workflow.sweep().status == 0 and REVIEW in second.labels


def test_a_manual_run_labels_old_threads_and_posts_nothing(github, workflow):
    tense = github.converse(TENSE).topic
    kind = github.converse((*CALM, ("cy", KIND))).topic
    rude = github.open("cy", INSULT, "discussion").topic
    for topic in github.topics:
        age(topic)
    assert workflow.sweep().effects == []
    run = workflow.run(github.event("workflow_dispatch"))
    assert set(run.names) == {"label", "alert"}
    assert (tense.labels, kind.labels, REVIEW in rude.labels) == (["comity:tense"], [], True)


@pytest.mark.parametrize("kind", ["issue", "pull_request", "discussion"])
@pytest.mark.parametrize("by_url", [True, False])
def test_a_manual_run_for_one_thread(github, workflow, kind, by_url):
    wanted, other = (github.open("cy", INSULT, kind).topic for _ in range(2))
    thread = shapes.page_of(wanted.opening) if by_url else f"#{wanted.number}"
    workflow.run(github.event("workflow_dispatch"), COMITY_THREAD=thread)
    assert REVIEW in wanted.labels and not other.labels


@pytest.fixture
def environment(github, monkeypatch):
    monkeypatch.setenv("GITHUB_API_URL", github.url)
    monkeypatch.setenv("GH_TOKEN", github.token)
    monkeypatch.delenv("GITHUB_TOKEN", raising=False)
    return monkeypatch


@pytest.mark.parametrize("kind", ["issue", "pull_request", "discussion"])
def test_a_long_thread_is_read_whole_and_in_order(github, environment, kind):
    topic = github.open("ana", "0", kind).topic
    for number in range(1, 330):
        sort = (
            ("comment", "review", "review_comment")[number % 3] if kind == "pull_request" else None
        )
        parent = topic.posts[0] if kind == "discussion" and number % 2 == 0 else None
        github.reply(topic, "bo", str(number), sort, reply_to=parent)
    thread = thread_at(shapes.page_of(topic.opening) + "/files?w=1#top")
    assert [comment.body for comment in thread.comments] == [str(n) for n in range(330)]
    assert (thread.kind, thread.title) == (kind, "Export fails")


def test_a_public_issue_needs_no_token(github, environment):
    environment.delenv("GH_TOKEN")
    assert thread_at(shapes.page_of(github.open(None, None).post)).comments[0].author is None
    assert all("Authorization" not in request.headers for request in github.requests)
    with pytest.raises(ComityError, match="does not exist, or it is private"):
        thread_at("https://github.com/acme/widgets/issues/999")


def test_the_host_in_a_url_is_never_asked(github, environment):
    environment.setattr("comity.github.threads.PUBLIC_API", github.url)
    with pytest.raises(ComityError, match="set GITHUB_API_URL"):
        thread_at(f"{github.url}/acme/widgets/issues/1")
    assert not github.requests
