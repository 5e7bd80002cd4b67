"""One incident, from its first comment to its resolution and the second offence."""

from datetime import UTC, datetime, timedelta

import pytest
import time_machine

from tests.committee import DESK, public_traces, text_of
from tests.fake_github.shapes import page_of
from tests.samples import CALM, INSULT, PLAIN


@pytest.mark.parametrize("state", ["kept", "lost"])
@pytest.mark.parametrize("events", ["once", "doubled", "lost"])
def test_from_first_comment_to_resolution(github, workflow, committee, offence, events, state):
    runs = []

    def happen(event):
        for _ in range({"once": 1, "doubled": 2, "lost": 0}[events]):
            runs.append(workflow.run(event))
        runs.append(workflow.sweep())
        if state == "lost":
            github.artifacts.clear()

    happen(offence)
    case = committee.case
    for words in (INSULT, CALM[-1][1], "CODE_OF_CONDUCT.md, line", "comity:review", "correction"):
        assert words in text_of(case)
    assert case.posts == [] and len(committee.messages) == 1
    assert page_of(case.opening) in committee.messages[0]

    happen(github.edit(offence.post, PLAIN))
    happen(github.delete(offence.post))
    edit, deletion = case.posts
    assert PLAIN in edit.body and "is gone" in deletion.body
    assert INSULT in text_of(case) and not case.closed

    assert "Confirmed" in committee.say("/comity confirm")
    assert "formal warning" in committee.say("/comity warn") and not case.closed
    assert "closed" in committee.say("/comity resolve") and case.closed
    posts = len(case.posts)
    happen(offence)
    assert committee.case is case and len(case.posts) == posts

    happen(github.converse((*CALM, ("Cy", f"Shut up. {INSULT}"))))
    second = committee.issues[1]
    assert f"({page_of(case.opening)}) (warned" in text_of(second)
    assert "the ladder is a temporary ban" in text_of(second)
    end = datetime.now(UTC) + timedelta(days=7)
    assert f"until {end:%Y-%m-%d}" in committee.say("/comity ban 7\n/comity resolve", second)
    assert "ended" not in text_of(second)
    with time_machine.travel(end + timedelta(minutes=1)):
        runs += [workflow.sweep(), workflow.sweep()]
    assert text_of(second).count("ended on") == 1
    assert sum("ban of Cy ended" in message for message in committee.messages) == 1

    assert [run.stderr for run in runs if run.status] == []
    assert all(not topic.notes for topic in github.topics if topic.repository != DESK)
    assert not any("/blocks" in request.path for request in github.requests)
    for secret in ("moron", "chair", "warned", DESK):
        assert secret not in public_traces(github, *runs)


def test_runs_that_overlap_leave_one_case(github, workflow, committee, offence):
    other = [github.reply(offence.topic, "di", f"Shut up. {INSULT}")]

    def overtake(request):
        if str(request) == f"POST /repos/{DESK}/issues" and other:
            workflow.run(other.pop())

    github.before = overtake
    workflow.run(offence)
    workflow.sweep()
    [case] = [issue for issue in committee.issues if not issue.closed]
    assert [text_of(case).count(f"Possible breach by `{name}`") for name in ("cy", "di")] == [1, 1]


@pytest.mark.parametrize("deed", ["edit", "delete"])
def test_words_that_are_gone_before_the_run_starts(github, workflow, committee, offence, deed):
    later = github.edit(offence.post, PLAIN) if deed == "edit" else github.delete(offence.post)
    for event in (offence, later, offence):
        assert workflow.run(event).status == 0
    assert INSULT in text_of(committee.case) and len(committee.case.posts) == 1


def test_an_edit_event_alone_brings_the_earlier_words(github, workflow, committee, offence):
    edit = github.edit(offence.post, PLAIN)
    edit.payload["changes"] = {"body": {"from": INSULT}}
    workflow.run(edit)
    assert INSULT in committee.case.opening.body and PLAIN in committee.case.posts[0].body


@pytest.mark.parametrize("arguments", [["--mode", "observe"], ["--dry-run"]])
def test_a_run_that_only_looks_writes_nothing_there(
    github, workflow, committee, offence, arguments
):
    committee.paste(offence.post)
    workflow.run(offence, *arguments)
    workflow.sweep(*arguments)
    assert github.writes == []
