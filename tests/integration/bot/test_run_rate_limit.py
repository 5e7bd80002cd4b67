"""What runs do when the hour's rate limit is spent."""

import pytest

from tests.fake_github.limits import RateLimit
from tests.fake_github.receivers import alerts_of, delivered
from tests.samples import CALM, HARASSMENT, INSULT, PLAIN

REVIEW = "comity:review"


@pytest.fixture(autouse=True)
def slack(github, workflow):
    workflow.environment = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack"}


@pytest.mark.parametrize("spent", [["core"], ["core", "graphql"]])
def test_with_the_limit_spent_a_breach_is_alerted_and_later_labelled(github, workflow, spent):
    first = github.converse((*CALM, ("cy", INSULT)))
    workflow.run(first)
    other = github.open("ana", PLAIN).topic
    github.rate_limit = RateLimit()
    for resource in spent:
        github.rate_limit.leave(0, resource)
    events = [github.reply(topic, "di", INSULT) for topic in (first.topic, other)]
    for event in (*events, github.reply(other, "bo", PLAIN)):
        run = workflow.run(event)
        assert run.status == 0 and "rate limit" in run.stderr
    posts = [event.post for event in (first, *events)]
    assert alerts_of(github, posts) == [1, 1, 1] and other.labels == []
    github.rate_limit = None
    workflow.sweep()
    assert alerts_of(github, posts) == [1, 1, 1] and REVIEW in other.labels


def test_what_was_held_is_listed_however_much_was_sent_with_the_limit_spent(github, workflow):
    topic, posts = github.converse(CALM).topic, []
    for number in range(7):
        if number == 4:
            github.rate_limit = RateLimit(0)
        posts.append((event := github.reply(topic, f"user-{number}", INSULT)).post)
        workflow.run(event, COMITY_MODE="assist")
    github.rate_limit = None
    workflow.sweep()
    assert alerts_of(github, posts) == [1] * 7


@pytest.mark.parametrize("kind", ["issue", "pull_request"])
def test_with_only_graphql_left_alerts_are_still_grouped(github, workflow, kind):
    topic, posts = github.converse(CALM, kind).topic, []
    github.rate_limit = RateLimit()
    github.rate_limit.leave(0)
    for number, words in enumerate((*[INSULT] * 5, HARASSMENT)):
        posts.append((event := github.reply(topic, f"user-{number}", words)).post)
        workflow.run(event)
    assert alerts_of(github, posts) == [1, 1, 1, 0, 0, 1]
    github.rate_limit = None
    workflow.sweep()
    assert alerts_of(github, posts) == [1] * 6


@pytest.mark.parametrize("path", [".github/comity.yml", ".github/comity.yaml"])
@pytest.mark.parametrize("graphql_left", [1000, 0])
@pytest.mark.parametrize("config", ["mode: observe", "ignore: {users: [cy]}"])
def test_the_config_still_holds(github, workflow, config, graphql_left, path):
    github.files[path] = config.encode()
    github.rate_limit = RateLimit()
    github.rate_limit.leave(0)
    github.rate_limit.leave(graphql_left, "graphql")
    assert workflow.run(github.open("cy", INSULT)).status == 0
    assert delivered(github, "slack") == []


def test_a_config_that_is_out_of_all_reach_leaves_only_the_mode_input(github, workflow):
    github.configure("mode: enforce")
    github.rate_limit = RateLimit(0)
    github.fail("/raw/", 404)
    first, second = github.open("cy", INSULT), github.open("cy", INSULT)
    assert workflow.run(first).outputs["mode"] == "advise"
    workflow.run(second, COMITY_MODE="observe")
    assert alerts_of(github, [first.post, second.post]) == [1, 0]


@pytest.mark.parametrize(
    ("left", "minutes", "waits"), [(299, "61", 1), (0, "61", 1), (300, "61", 0), (0, "45", 0)]
)
def test_a_sweep_waits_for_a_new_hour_if_it_may(github, workflow, left, minutes, waits):
    github.rate_limit = RateLimit()
    github.rate_limit.leave(left)
    workflow.sweep(COMITY_WAIT_MINUTES=minutes)
    assert [round(seconds / 60) for seconds in workflow.waits] == [60] * waits
