"""`--verbose` says why each effect is or is not planned."""

import pytest

from tests.conduct_samples import PARTIAL
from tests.samples import CALM, INSULT, TITLE


@pytest.fixture
def breach(github):
    return github.converse((*CALM, ("mallory", INSULT)))


def test_it_gives_reasons_without_words_or_logins(workflow, breach):
    run = workflow.run(breach, "--verbose")
    assert 'will add the label "comity:review": the thread holds a breach' in run.stderr
    hide = f"will not hide the comment as abuse (issuecomment-{breach.post.id})"
    assert f"Debug: acme/widgets#1: {hide}: the mode is assist" in run.stderr
    assert run.stderr.count(": will ") - run.stderr.count(": will not ") == len(run.effects)
    assert [word for word in ("mallory", "idiot", "KeyError", TITLE) if word in run.stderr] == []


@pytest.mark.parametrize(
    ("variables", "is_on"),
    [({}, False), ({"RUNNER_DEBUG": "1"}, True), ({"COMITY_VERBOSE": "true"}, True)],
)
def test_debug_logging_turns_it_on(workflow, breach, variables, is_on):
    run = workflow.run(breach, "--mode", "observe", **variables)
    assert ("will not act: the mode is observe" in run.stderr) == is_on


def test_it_explains_the_proposals_for_the_code_of_conduct(github, workflow):
    assert "status is complete, and it needs no remedy" in workflow.sweep("-v").stderr
    github.configure("code-of-conduct: {issue-for: any-flag}")
    github.files["CODE_OF_CONDUCT.md"] = PARTIAL.encode()
    assert "will open the issue" in workflow.sweep("-v").stderr
    assert "the existing one is up to date" in workflow.sweep("-v").stderr
