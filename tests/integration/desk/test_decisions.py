"""What the committee's commands do, and who may give them."""

import pytest

from tests.committee import text_of
from tests.samples import CALM, HOT, INSULT


@pytest.mark.parametrize("state", ["kept", "lost"])
def test_a_dismissal_undoes_what_was_done_in_public(github, workflow, committee, offence, state):
    github.configure("mode: enforce\nthresholds: {enforce: 0.5}\nenforce: {lock-after: 1}")
    workflow.run(offence)
    thread = offence.topic
    assert offence.post.hidden and thread.locked and "comity:review" in thread.labels
    if state == "lost":
        github.artifacts.clear()
    assert "Dismissed" in committee.say("/comity dismiss")
    for _ in range(2):
        assert (offence.post.hidden, thread.locked, thread.labels) == (None, False, [])
        assert committee.case.closed and not thread.notes
        github.artifacts.clear()
        workflow.run(offence)


def test_a_hot_threads_dismissal_removes_its_label(github, workflow, committee):
    event = github.converse(HOT)
    workflow.run(event)
    assert event.topic.labels == ["comity:hot"]
    assert "Say whom" in committee.say("/comity warn")
    assert "themselves" in committee.say("/comity dismiss", member="ana")
    committee.say("/comity dismiss")
    assert event.topic.labels == [] and committee.case.closed


def test_a_run_for_the_desk_alone_makes_a_decision_immediate(github, workflow, committee, offence):
    workflow.run(offence)
    github.reply(committee.case, "chair", "/comity dismiss")
    unread = github.converse((*CALM, ("di", "Shut up, you worthless clown.")))
    assert workflow.run(github.event("workflow_dispatch"), COMITY_THREAD="desk").status == 0
    assert offence.topic.labels == [] and unread.topic.labels == []


@pytest.mark.parametrize("command", ["dismiss", "resolve", "correct"])
def test_nobody_decides_their_own_case(workflow, committee, offence, command):
    workflow.run(offence)
    assert "themselves" in committee.say(f"/comity {command}", member="CY")
    assert not committee.case.closed and "comity:review" in offence.topic.labels


def test_nobody_closes_their_own_case_by_hand(github, workflow, committee, offence):
    workflow.run(offence)
    for closer, stays_closed in (("cy", False), ("chair", True)):
        github.close(committee.case, closer)
        workflow.sweep()
        assert committee.case.closed == stays_closed


def test_a_public_dismissal_counts_only_from_someone_else(github, workflow, committee, offence):
    github.permissions["cy"] = "write"
    workflow.run(offence)
    for words in ("/comity dismiss", f"/comity dismiss {offence.payload['comment']['html_url']}"):
        workflow.run(github.reply(offence.topic, "cy", words))
    assert "comity:review" in offence.topic.labels and not committee.case.closed
    workflow.run(github.reply(offence.topic, "maintainer", "/comity dismiss"))
    assert "comity:review" not in offence.topic.labels and committee.case.closed
    assert "**Dismissed** by `maintainer`" in text_of(committee.case)


def test_a_command_covers_no_finding_that_came_after_it(github, workflow, committee, offence):
    workflow.run(offence)
    github.reply(committee.case, "chair", "/comity dismiss")
    workflow.run(github.reply(offence.topic, "di", "Shut up, you worthless clown."))
    workflow.sweep()
    assert "stays open" in text_of(committee.case) and "comity:review" in offence.topic.labels


def test_a_step_names_its_person_where_there_are_several(github, workflow, committee, offence):
    workflow.run(offence)
    workflow.run(github.reply(offence.topic, "di", f"Shut up. {INSULT}"))
    assert "Say whom" in committee.say("/comity ban 3")
    answer = committee.say("/comity ban @di 3 days")
    assert "Hello di" in answer and "Hello cy" not in answer
    committee.say("/comity dismiss")
    status = committee.case.opening.body
    assert "`cy` | dismissed" in status and "`di` | banned until" in status


def test_only_what_people_confirmed_is_history(github, workflow, committee):
    for command in ("resolve", "confirm\n/comity dismiss", "resolve"):
        workflow.run(
            github.converse(
                (*CALM, ("cy", f"{INSULT} {'Get lost, clown! ' * 9 * len(committee.issues)}"))
            )
        )
        case = committee.issues[-1]
        assert "**Earlier confirmed cases:** none" in text_of(case)
        committee.say(f"/comity {command}", case)
    assert len(committee.issues) == 3


def test_a_member_whose_token_comity_uses_can_decide(github, workflow, committee, offence):
    github.token_owner = "chair"
    workflow.run(offence)
    assert "Confirmed" in committee.say("/comity confirm")
    assert committee.say("Shall we say\n> /comity dismiss") == ""
