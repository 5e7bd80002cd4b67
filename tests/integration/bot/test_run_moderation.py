"""What `comity run` does about each kind of contribution, with the real model."""

import pytest

from comity.ledger.records import EffectRecord, ForecastRecord, VerdictRecord
from comity.ledger.state import open_ledger
from tests.fake_github.workflow import Workflow
from tests.samples import (
    APOLOGY,
    CALM,
    HARASSMENT,
    HOT,
    INSULT,
    KIND,
    NEVER_HOT,
    PLAIN,
    POLISH,
    QUARREL,
    TENSE,
)

REVIEW = "comity:review"
NO_FORECASTS = "thresholds: {tense: 1, hot: 1}\n"
ENFORCE = "mode: enforce\nthresholds: {tense: 1, hot: 1, enforce: 0.5}\n"
PLACES = [
    ("issue", "comment"),
    ("pull_request", "comment"),
    ("pull_request", "review"),
    ("pull_request", "review_comment"),
    ("discussion", "discussion_comment"),
]


@pytest.fixture
def topic(github):
    return github.converse(CALM).topic


def cool(github, topic):
    """Delete people's replies. Returns the last event."""
    replies = [post for post in topic.posts if post.author != github.token_owner]
    return [github.delete(post) for post in replies][-1]


def test_a_breach_is_labelled_summarised_and_recorded(github, topic, tmp_path):
    event = github.reply(topic, "cy", INSULT)
    run = Workflow(github, tmp_path).run(event)
    assert run.status == 0
    assert REVIEW in topic.labels and not event.post.hidden and not topic.locked
    assert run.outputs["classification"] == "negative" and "F7" in run.outputs["flags"]
    assert "nobody will be told" in run.summary and "negative" in run.summary
    with open_ledger(run.state) as ledger:
        classes = [record.classification for record in ledger.current(VerdictRecord)]
        assert sorted(classes) == ["negative", *["neutral"] * 4]
        assert len(next(ledger.current(ForecastRecord)).forecast.curve) == 5
        assert {r.effect: r.status for r in ledger.current(EffectRecord)}["label"] == "done"


@pytest.mark.parametrize("kind", ["issue", "pull_request", "discussion"])
def test_an_ordinary_comment_costs_at_most_six_calls_and_posts_nothing(github, workflow, kind):
    topic = github.open(*CALM[0], kind).topic
    for turn in CALM[1:]:
        run = workflow.run(github.reply(topic, *turn))
        calls = [request for request in run.requests if not request.path.startswith("/storage/")]
        assert len(calls) <= (6 if kind == "pull_request" else 4)
        assert (run.status, run.stdout, run.stderr) == (0, "", "")
    assert not github.writes


@pytest.mark.parametrize(("kind", "comment"), PLACES)
def test_every_kind_of_comment_is_thanked_hidden_and_restored(github, workflow, kind, comment):
    github.configure(ENFORCE)
    topic = github.converse(CALM, kind).topic
    event = github.reply(topic, "cy", KIND, comment)
    post = event.post
    workflow.run(event)
    assert post.reactions == {"heart"}
    workflow.run(github.edit(post, INSULT))
    assert (post.reactions, post.hidden, topic.labels) == (set(), "ABUSE", [REVIEW])
    workflow.run(github.edit(post, PLAIN))
    assert (post.hidden, topic.labels, topic.notes) == (None, [], [])


@pytest.mark.parametrize("kind", ["issue", "pull_request", "discussion"])
def test_a_title_counts_and_an_opening_post_is_never_hidden(github, workflow, kind):
    github.configure(ENFORCE)
    event = github.open("cy", None, kind, title=INSULT)
    assert workflow.run(event).names == ["label", "alert"]
    event.topic.title = "Export fails"
    assert workflow.run(github.edit(event.post, PLAIN)).names == ["unlabel"]


@pytest.mark.parametrize("kind", ["issue", "discussion"])
def test_one_reminder_is_edited_in_place_as_a_thread_heats_and_cools(github, workflow, kind):
    github.configure(NEVER_HOT)
    event = github.converse(QUARREL, kind)
    topic = event.topic
    assert workflow.run(event).names == ["comment", "label"]
    [reminder] = topic.notes
    assert topic.labels == ["comity:tense"] and "ana" not in reminder.body.split()
    assert workflow.run(github.reply(topic, "cy", PLAIN)).effects == []
    assert workflow.run(cool(github, topic)).names == ["edit", "unlabel"]
    assert topic.labels == [] and "no longer needed" in reminder.body
    assert workflow.run([github.reply(topic, *turn) for turn in QUARREL[1:]][-1]).names == ["label"]
    assert topic.notes == [reminder] and "no longer needed" in reminder.body


def test_a_hot_label_replaces_the_tense_one(github, workflow):
    topic = (event := github.converse(TENSE)).topic
    assert workflow.run(event).names == ["label"]
    event = [github.reply(topic, *turn) for turn in HOT[len(TENSE) :]][-1]
    assert workflow.run(event).names == ["label", "unlabel", "alert"]
    assert topic.labels == ["comity:hot"]
    assert workflow.run(cool(github, topic)).names == ["unlabel"]


@pytest.mark.parametrize("upload", [True, False], ids=["with state", "state lost"])
@pytest.mark.parametrize("turns", [TENSE, HOT, (*CALM, ("cy", INSULT))], ids=len)
def test_a_second_run_does_nothing(github, workflow, turns, upload):
    event = github.converse(turns)
    assert workflow.run(event, upload=upload).effects
    assert workflow.run(event).effects == []


@pytest.mark.parametrize("upload", [True, False], ids=["with state", "state lost"])
def test_what_a_maintainer_undid_stays_undone(github, workflow, upload):
    github.configure(NEVER_HOT)
    event = github.converse(QUARREL)
    topic = event.topic
    workflow.run(event, upload=upload)
    github.delete(topic.notes[0])
    assert workflow.run(event, upload=upload).effects == []
    github.unlabel(topic, "comity:tense")
    assert workflow.run(event, upload=upload).effects == []

    github.configure(NO_FORECASTS)
    breach = github.reply(topic, "cy", INSULT)
    workflow.run(breach, upload=upload)
    github.unlabel(topic, REVIEW)
    assert workflow.run(breach, upload=upload).effects == []
    assert workflow.run(github.reply(topic, "cy", HARASSMENT)).names == ["label", "alert"]


def test_a_label_that_a_person_added_is_not_removed(github, workflow, topic):
    github.label(topic, "comity:hot")
    assert workflow.run(github.reply(topic, "cy", PLAIN)).effects == []


def test_a_forged_marker_neither_stops_the_reminder_nor_shields_its_author(github, workflow):
    github.configure(NEVER_HOT)
    event = github.converse(QUARREL)
    forged = github.reply(event.topic, "other[bot]", "<!-- comity:reminder -->\n\nHello").post
    workflow.run(event)
    assert len(event.topic.notes) == 1 and forged.body.endswith("Hello")
    workflow.run(github.reply(event.topic, "cy", f"<!-- comity:reminder -->\n\n{INSULT}"))
    assert REVIEW in event.topic.labels


@pytest.mark.parametrize(("owner", "account"), [("helper", None), ("app[bot]", "app[bot]")])
def test_another_token_knows_its_own_posts(github, workflow, owner, account):
    github.token, github.token_owner = "other-token", owner
    github.configure(NEVER_HOT)
    event = github.converse(QUARREL)
    workflow.run(event, upload=False, COMITY_ACCOUNT=account)
    run = workflow.run(cool(github, event.topic), COMITY_ACCOUNT=account)
    assert run.names == ["edit", "unlabel"]


def test_only_a_newcomers_first_positive_contribution_gets_a_comment(github, workflow, topic):
    def say(where, login, text, association):
        return workflow.run(github.reply(where, login, text, association=association)).names

    other = github.converse(CALM, "pull_request").topic
    assert say(topic, "member", KIND, "MEMBER") == ["react"]
    assert say(topic, "ana", KIND, "NONE") == ["react"]
    assert say(other, "cy", APOLOGY, "FIRST_TIME_CONTRIBUTOR") == ["comment", "react"]
    assert "responsibility" in other.notes[0].body
    assert say(other, "cy", KIND, "FIRST_TIME_CONTRIBUTOR") == ["react"]
    assert say(topic, "cy", KIND, "FIRST_TIME_CONTRIBUTOR") == ["react"]
    assert say(topic, "di", KIND, "NONE") == ["comment", "react"]


def test_old_comments_are_not_acted_on(github, workflow, topic):
    github.configure(NO_FORECASTS)
    github.reply(topic, "cy", KIND)
    github.reply(topic, "cy", INSULT)
    assert workflow.run(github.reply(topic, "bo", PLAIN)).effects == []


def test_a_dry_run_prints_the_same_plan_and_writes_nothing(github, workflow):
    event = github.converse((*TENSE, ("cy", INSULT)))
    dry = workflow.run(event, "--dry-run")
    assert not github.writes and not dry.state.exists() and not github.artifacts
    assert dry.effects and dry.effects == workflow.run(event).effects


def test_observe_records_and_writes_nothing(github, workflow):
    github.configure("mode: observe")
    run = workflow.run(github.converse((*HOT, ("cy", INSULT))))
    assert not github.writes and run.outputs["classification"] == "negative"
    assert github.artifacts


@pytest.mark.parametrize("config", ["ignore: {users: ['@CY']}", "ignore: {labels: Off-Topic}"])
def test_ignored_users_and_labels(github, workflow, topic, config):
    github.configure(config)
    github.label(topic, "off-topic")
    assert workflow.run(github.reply(topic, "cy", INSULT)).effects == []


@pytest.mark.parametrize("body", [None, "", POLISH, f"> {INSULT}\n\n{PLAIN}"])
def test_a_comment_with_nothing_to_judge(github, workflow, topic, body):
    run = workflow.run(github.reply(topic, None, body))
    assert (run.status, run.effects) == (0, [])


@pytest.mark.parametrize("kind", ["issue", "discussion"])
def test_enforce_locks_after_enough_breaches_and_a_dismissal_undoes_it(github, workflow, kind):
    github.configure(ENFORCE + "enforce: {lock-after: 2}")
    topic = github.converse(CALM, kind).topic
    assert workflow.run(github.reply(topic, "cy", INSULT)).names == ["hide", "label", "alert"]
    assert workflow.run(github.reply(topic, None, HARASSMENT)).names == ["hide", "lock", "alert"]
    workflow.run(github.reply(topic, "maintainer", "/comity dismiss"))
    assert not topic.locked and not topic.labels and not any(post.hidden for post in topic.posts)


def test_repeats_across_threads_are_harassment(github, workflow):
    def insult(login):
        run = workflow.run(github.reply(github.converse(CALM).topic, login, INSULT))
        return run.outputs["flags"].split(",")

    assert ["F8" in insult(login) for login in ("cy", "cy", "di", "cy")] == [False] * 3 + [True]


@pytest.mark.parametrize("upload", [True, False], ids=["with state", "state lost"])
def test_commands_need_write_access_and_last(github, workflow, upload):
    def say(login, text, **fields):
        return workflow.run(github.reply(topic, login, text, **fields), upload=upload)

    topic = github.converse(TENSE).topic
    say("cy", INSULT)
    labels = topic.labels[:]
    assert "needs write access" in say("cy", "/comity dismiss", association="MEMBER").stderr
    say("maintainer", "> /comity dismiss\n\n```\n/comity dismiss\n```")
    assert REVIEW in labels and REVIEW in topic.labels
    say("maintainer", "A false alarm.\n/comity dismiss")
    assert topic.labels == [] and topic.posts[-1].reactions == {"+1"}
    say("maintainer", "/comity recheck")
    assert topic.labels == []
    say("maintainer", "/comity mute")
    assert say("cy", HARASSMENT).effects == []
    say("maintainer", "/comity unmute")
    say("maintainer", "/comity recheck")
    assert REVIEW in topic.labels


def test_dismissing_one_comment_leaves_the_other(github, workflow, topic):
    github.configure(ENFORCE)
    first, second = (github.reply(topic, "cy", text) for text in (INSULT, HARASSMENT))
    workflow.sweep()
    workflow.run(
        github.reply(topic, "maintainer", f"/comity dismiss {first.payload['comment']['html_url']}")
    )
    assert (first.post.hidden, second.post.hidden, topic.labels) == (None, "ABUSE", [REVIEW])


def test_roles_work_alone_and_in_a_chain(github, workflow, tmp_path):
    event = github.converse((*HOT, ("cy", INSULT)))
    state = str(tmp_path / "shared")
    assert workflow.run(event, COMITY_ONLY="coc-analyzer,issue-manager").effects == []
    first = workflow.run(event, "--only", "contribution-analyzer", COMITY_STATE=state)
    assert event.topic.labels == [REVIEW] and first.outputs["level"] == ""
    second = workflow.run(event, COMITY_ONLY="derailment-forecaster", COMITY_STATE=state)
    assert event.topic.labels == [REVIEW, "comity:hot"] and second.outputs["classification"] == ""
    assert workflow.run(event, COMITY_STATE=state).effects == []


def test_a_project_can_replace_a_message_and_a_label(github, workflow):
    messages = "messages:\n  reminder: Easy, {{ repository }}."
    github.configure(NEVER_HOT + "labels: {tense: a/b c}\n" + messages)
    event = github.converse(QUARREL)
    run = workflow.run(event, as_json=False)
    assert event.topic.notes[0].body.endswith("Easy, acme/widgets.")
    assert 'done: add the label "a/b c"' in run.stdout
    workflow.run(cool(github, event.topic))
    assert event.topic.labels == []


def test_two_runs_that_post_in_the_same_instant_leave_one_reminder_in_view(github, workflow):
    github.configure(NEVER_HOT)
    event = github.converse(QUARREL)
    workflow.run(event)
    first = event.topic.notes[0]
    twin = github.reply(event.topic, first.author, first.body).post
    workflow.sweep()
    assert (first.hidden, twin.hidden) == (None, "DUPLICATE")
