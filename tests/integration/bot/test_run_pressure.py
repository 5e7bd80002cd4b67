"""Long threads, overlapping runs and cancellations."""

import os
import signal
from pathlib import Path

import pytest

from tests.fake_github.receivers import alerts_of
from tests.samples import CALM, HOT, INSULT, PLAIN

REVIEW = "comity:review"


@pytest.fixture(autouse=True)
def slack(github, workflow):
    workflow.environment = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack"}


def calls(run):
    return [str(r) for r in run.requests if not r.path.startswith(("/storage/", "/webhooks/"))]


def long_thread(github, workflow, kind="issue", length=130):
    """It is hot and known to Comity, and its one breach is far from the end."""
    topic = github.converse((CALM[0], ("cy", INSULT)), kind).topic
    for turn in (*[("bo", PLAIN)] * (length - len(HOT) - 2), *HOT):
        github.reply(topic, *turn)
    workflow.sweep()
    assert {REVIEW, "comity:hot"} <= set(topic.labels)
    return topic


@pytest.mark.parametrize(
    ("kind", "length"), [("issue", 330), ("pull_request", 130), ("discussion", 130)]
)
def test_an_event_in_a_long_hot_thread_costs_at_most_eight_calls(github, workflow, kind, length):
    topic = long_thread(github, workflow, kind, length)
    rude, breach = github.reply(topic, *HOT[-1]), github.reply(topic, "di", INSULT)
    runs = [workflow.run(rude), workflow.run(breach)]
    assert all(len(calls(run)) <= 8 and run.outputs["level"] == "hot" for run in runs)
    assert runs[0].effects == [] and alerts_of(github, [breach.post]) == [1]
    assert workflow.sweep().effects == []


@pytest.mark.parametrize("kind", ["review", "review_comment"])
def test_so_does_a_review_of_a_long_pull_request(github, workflow, kind):
    event = github.reply(long_thread(github, workflow, "pull_request"), "di", INSULT, kind)
    assert len(calls(workflow.run(event))) <= 8 and alerts_of(github, [event.post]) == [1]
    assert workflow.sweep().effects == []


def test_a_long_pull_request_is_read_by_rest_where_graphql_fails(github, workflow):
    event = github.reply(long_thread(github, workflow, "pull_request"), "di", INSULT)
    github.fail("/graphql", 404)
    assert workflow.run(event).status == 0 and alerts_of(github, [event.post]) == [1]


def test_what_depends_on_the_start_of_a_long_thread_reads_it_whole(github, workflow):
    topic = long_thread(github, workflow)
    old, event = topic.posts[0], github.reply(topic, "di", INSULT)
    workflow.run(event)
    workflow.run(github.edit(event.post, HOT[-1][1]))
    assert REVIEW in topic.labels
    workflow.run(github.edit(old, PLAIN))
    assert REVIEW not in topic.labels
    workflow.run(github.edit(old, f"{INSULT}!"))
    assert REVIEW in topic.labels
    workflow.run(github.reply(topic, "maintainer", "/comity dismiss"))
    assert topic.labels == []


@pytest.mark.parametrize("order", [1, -1])
def test_overlapping_runs_in_a_discussion_alert_once_for_each_breach(github, workflow, order):
    topic, posts = github.converse(CALM, "discussion").topic, []
    for _ in range(3):
        events = [github.reply(topic, f"user-{number}", INSULT) for number in range(4)]
        posts += [event.post for event in events]
        for run in [workflow.run(event, upload=False) for event in events[::order]]:
            workflow.upload(Path(run.outputs["state-path"]))
    assert alerts_of(github, posts) == [1] * 3 + [0] * 9
    workflow.sweep()
    assert alerts_of(github, posts) == [1] * 12


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
@pytest.mark.parametrize("upload", [True, False], ids=["with state", "state lost"])
def test_a_run_that_is_cancelled_at_its_label_has_alerted(github, workflow, number, upload):
    def cancel(request):
        if request.path.endswith("/labels"):
            os.kill(os.getpid(), number)

    event = github.converse((*CALM, ("cy", INSULT)))
    github.before = cancel
    run = workflow.run(event, upload=upload)
    assert run.status == 130 and run.outputs["state-path"]
    assert alerts_of(github, [event.post]) == [1]
    github.before = lambda _request: None
    workflow.sweep()
    assert REVIEW in event.topic.labels and alerts_of(github, [event.post]) == [1]
