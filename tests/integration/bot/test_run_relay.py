"""Pull requests from forks: the relay, and their place in the sweep."""

from tests.fake_github.limits import RateLimit
from tests.fake_github.receivers import delivered
from tests.samples import INSULT, PLAIN

REVIEW = "comity:review"


def test_the_relay_acts_once_on_what_changed_in_forks(github, workflow):
    workflow.environment = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack"}
    own = github.open("cy", INSULT, "pull_request").topic
    opened = github.open("cy", INSULT, "pull_request", fork=True)
    reviewed = github.open("ana", PLAIN, "pull_request", fork=True).topic
    review = github.reply(reviewed, "di", INSULT, "review")
    for event in (review, opened):
        assert workflow.run(github.relayed(event)).status == 0
    assert REVIEW in opened.topic.labels and REVIEW in reviewed.labels and not own.labels
    assert len(delivered(github, "slack")) == 2


def test_the_relay_believes_nothing_in_its_event(github, workflow):
    issue = github.open("cy", INSULT).topic
    event = github.relayed(github.open("ana", PLAIN, "pull_request", fork=True))
    event.payload["workflow_run"] |= {
        "pull_requests": [{"number": issue.number}],
        "head_branch": "marker",
        "display_title": INSULT,
    }
    run = workflow.run(event)
    assert run.status == 0 and run.effects == []
    assert not any("marker" in f"{request} {request.query}" for request in run.requests)


def test_the_sweep_visits_unhandled_threads_first(github, workflow):
    github.configure("sweep: {max-threads: 1}")
    fork = github.open("cy", INSULT, "pull_request", fork=True).topic
    for kind in ("issue", "discussion", "pull_request"):
        workflow.run(github.open("ana", PLAIN, kind))
    workflow.sweep()
    assert REVIEW in fork.labels


def test_the_sweep_leaves_a_reserve_for_events(github, workflow):
    topics = [github.open("cy", INSULT).topic for _ in range(20)]
    github.rate_limit = RateLimit(100)
    run = workflow.sweep()
    assert run.status == 0 and "for events" in run.stderr
    assert 0 < sum(REVIEW in topic.labels for topic in topics) < len(topics)
    event = github.open("di", INSULT)
    assert workflow.run(event).status == 0 and REVIEW in event.topic.labels
    github.rate_limit = None
    workflow.sweep()
    assert all(REVIEW in topic.labels for topic in topics)
