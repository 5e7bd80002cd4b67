"""A desk that cannot be used loses no case."""

import pytest

from tests.committee import DESK, public_traces, text_of
from tests.samples import CALM, INSULT, PLAIN

FAULTS = {
    "is public": lambda github: github.private.update({DESK: False}),
    "GitHub answered 502": lambda github: github.fail(DESK, 502),
    "rate limit": lambda github: github.fail(DESK, 429, retry_after=3000),
    "must be able to write": lambda github: github.fail(f"POST /repos/{DESK}", 403),
}


def mend(github):
    github.private[DESK] = True
    github.faults.clear()


@pytest.mark.parametrize("fault", FAULTS)
def test_the_case_waits_however_long(github, workflow, committee, offence, fault):
    FAULTS[fault](github)
    run = workflow.run(offence)
    assert run.status == 1 and fault in run.stderr and DESK not in run.stderr
    assert "comity:review" in offence.topic.labels
    assert [workflow.sweep().status for _ in range(6)] == [1] * 6 and not committee.issues
    mend(github)
    assert [workflow.sweep().status for _ in range(2)] == [0, 0]
    assert INSULT in text_of(committee.case) and len(committee.messages) == 1


@pytest.mark.parametrize("is_private", [True, False])
def test_a_comment_deleted_meanwhile_has_its_case(github, workflow, committee, offence, is_private):
    github.private[github.repository] = offence.payload["repository"]["private"] = is_private
    github.fail(DESK, 502)
    workflow.run(offence)
    workflow.run(github.delete(offence.post))
    mend(github)
    workflow.sweep()
    assert "(F7)" in text_of(committee.case)
    assert (INSULT in text_of(committee.case)) == is_private
    assert is_private or "moron" not in public_traces(github)


def test_in_advise_mode_every_thread_waits_alike(github, workflow, committee, offence):
    github.configure("mode: advise")
    github.fail(DESK, 502)
    calm = github.converse((*CALM, ("cy", PLAIN)))
    runs = [workflow.run(offence), workflow.run(calm)]
    assert not any(f"#{offence.topic.number}" in run.stderr + run.summary for run in runs)
    assert runs[1].status == 0
    mend(github)
    workflow.sweep()
    assert INSULT in text_of(committee.case) and len(committee.messages) == 1


def test_a_write_that_worked_despite_its_error_is_not_repeated(
    github, workflow, committee, offence
):
    github.fail(f"POST /repos/{DESK}/issues$", 502, times=1, after=True)
    workflow.run(offence)
    github.reply(committee.case, "chair", "/comity warn")
    github.fail(f"POST /repos/{DESK}/issues/", 502, times=1, after=True)
    workflow.sweep()
    workflow.sweep()
    assert text_of(committee.case).count("**Warned**") == 1
    assert "`cy` | warned" in committee.case.opening.body
