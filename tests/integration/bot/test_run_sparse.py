"""`comity run` against a GitHub that says as little as it can, and keeps no state."""

import pytest

from tests.conduct_samples import PARTIAL, TEMPLATE, WHOLE
from tests.fake_github.server import Reply
from tests.samples import CALM, HOT, INSULT, KIND, NEVER_HOT, PLAIN, QUARREL, TENSE

COC = "CODE_OF_CONDUCT.md"
NEEDED = {
    *("action", "issue", "comment", "review", "pull_request", "repository"),
    *("id", "number", "body", "user", "login", "labels", "name", "state"),
    *("type", "content", "object", "sha", "head", "ref"),
}
ABSENT = "/graphql|/actions/|/events$|/search/|/collaborators/|/user$|/commits$|/git/trees/"


def trimmed(data, blank):
    """Each field that is not needed is left out or, with `blank`, is null."""
    if isinstance(data, list):
        return [trimmed(each, blank) for each in data]
    if not isinstance(data, dict):
        return data
    kept = {key: trimmed(value, blank) for key, value in data.items() if key in NEEDED}
    return dict.fromkeys(data if blank else ()) | kept


@pytest.fixture(params=[False, True], ids=["missing", "null"])
def run(request, github, workflow, monkeypatch):
    """Runs an event dry, live, and again. Returns the live run."""
    answer = github.answer

    def sparse(asked):
        reply = answer(asked)
        return Reply(reply.status, trimmed(reply.body, request.param), reply.headers)

    def thrice(event, **variables):
        event.payload = trimmed(event.payload, request.param)
        dry, live, again = (
            workflow.run(event, *options, **variables) for options in (["--dry-run"], [], [])
        )
        assert [each.status for each in (dry, live, again)] == [0, 0, 0], live.stderr
        assert dry.effects == live.effects and not any(each.is_write for each in dry.requests)
        # To react twice is to react once.
        assert set(again.names) <= {"react"}
        return live

    monkeypatch.setattr(github, "answer", sparse)
    github.token = "a-token"
    github.fail(ABSENT, 404)
    return thrice


@pytest.mark.parametrize("kind", ["issue", "pull_request"])
@pytest.mark.parametrize(
    ("turns", "labels", "posts"),
    [
        (CALM, set(), 0),
        (TENSE, {"comity:tense"}, 0),
        (HOT, {"comity:hot"}, 0),
    ],
    ids=["calm", "tense", "hot"],
)
def test_a_thread(github, run, kind, turns, labels, posts):
    event = github.converse(turns, kind)
    run(event)
    assert (set(event.topic.labels), len(event.topic.notes)) == (labels, posts)


@pytest.mark.parametrize("kind", ["issue", "pull_request"])
@pytest.mark.parametrize(
    "turns", [[("cy", INSULT)], [(None, None), (None, INSULT)]], ids=["opening", "deleted authors"]
)
def test_a_breach(github, run, kind, turns):
    run(event := github.converse(turns, kind))
    assert "comity:review" in event.topic.labels


def test_a_reminder_that_a_maintainer_deleted_stays_deleted(github, run):
    github.configure(NEVER_HOT)
    run(event := github.converse(QUARREL))
    github.delete(*event.topic.notes)
    assert run(event).effects == []


@pytest.mark.parametrize("name", ["schedule", "workflow_dispatch"])
def test_a_sweep(github, run, name):
    github.configure(NEVER_HOT)
    tense, breach = github.converse(QUARREL), github.converse((*CALM, ("cy", INSULT)))
    live = run(github.event(name))
    assert len(tense.topic.notes) == 1 and "comity:review" in breach.topic.labels
    assert "Threads read: 2." in live.summary


@pytest.mark.parametrize(
    ("text", "names"), [(None, ["open-pull-request"]), (PARTIAL, ["open-issue"]), (WHOLE, [])]
)
def test_the_code_of_conduct(github, run, text, names):
    github.configure("code-of-conduct: {template: rules.tpl, issue-for: any-flag}")
    assert run(github.push({COC: text, "rules.tpl": TEMPLATE})).names == names


def test_files_without_a_hash_are_not_taken_for_each_other(github, workflow, monkeypatch):
    monkeypatch.setattr("tests.fake_github.shapes.blob_id", lambda _content: None)
    run = workflow.run(github.push({f".github/{COC}": "", COC: WHOLE}))
    assert run.outputs["coc-status"] == "complete"


def test_a_failed_question_about_a_person_does_not_name_them(github, run):
    topic = github.converse(CALM).topic
    live = run(github.reply(topic, "some-login", "/comity mute"))
    assert "a check of write access" in live.stderr
    assert "some-login" not in live.stderr + live.summary


def test_a_dry_sweep_also_thanks_a_newcomer_only_once(github, workflow):
    for _ in range(2):
        topic = github.open("ana", PLAIN, "pull_request").topic
        github.reply(topic, "cy", KIND, association="FIRST_TIME_CONTRIBUTOR")
    planned = workflow.sweep("--dry-run")
    assert planned.names.count("comment") == 1 and planned.effects == workflow.sweep().effects
