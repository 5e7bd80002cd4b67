"""A run acts on a chat model only once it has passed its exam, or is trusted."""

import pytest

from comity.analysis.analysts import load_analysts
from tests.chat_exam import ALARMIST, knowing
from tests.chat_servers import endpoint, saying
from tests.conduct_samples import WHOLE
from tests.fake_github.receivers import delivered
from tests.fake_github.workflow import Workflow
from tests.samples import CALM, HOT, INSULT

LENIENT = {**ALARMIST, "classification": "neutral", "flags": [], "probability": 0.01}
READINGS = {}


@pytest.fixture
def workflow(github, tmp_path):
    github.files["CODE_OF_CONDUCT.md"] = WHOLE.encode()
    workflow = Workflow(
        github,
        tmp_path,
        load_analysts=lambda choice, warn, _: load_analysts(choice, warn, READINGS),
    )
    workflow.environment = {
        "COMITY_CHAT_WHEN": "always",
        "COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack",
    }
    return workflow


def test_an_unproven_model_starts_nothing_and_a_trusted_one_does(github, workflow):
    with endpoint(saying(**ALARMIST)) as server:
        run = workflow.run(github.converse(CALM), COMITY_CHAT=server.url)
        assert (run.names, server.requests) == ([], [])
        assert "has not taken its exam" in run.summary
        run = workflow.run(github.converse(CALM), COMITY_CHAT=server.url, COMITY_CHAT_TRUST="true")
    assert "label" in run.names


@pytest.mark.parametrize(
    ("turns", "opinion"),
    [((*CALM, ("cy", INSULT)), "says neutral. It sounds rude."), (HOT, "says a 1% chance.")],
    ids=["breach", "heat"],
)
def test_it_clears_nothing_and_its_opinion_is_only_in_the_alert(github, workflow, turns, opinion):
    with endpoint(saying(**LENIENT)) as server:
        run = workflow.run(github.converse(turns), COMITY_CHAT=server.url)
    assert {"label", "alert"} <= set(run.names)
    assert opinion in delivered(github, "slack")[0]["text"]
    assert opinion not in run.summary + run.stdout + run.stderr


def test_a_run_asks_for_reasons_only_where_an_alert_shows_them(github, workflow):
    with endpoint(saying(**ALARMIST)) as server:
        event = github.converse((CALM[1], ("cy", INSULT)))
        workflow.run(event, COMITY_CHAT=server.url, COMITY_CHAT_TRUST="true")
    explained = [
        request["messages"][1]["content"]
        for request in server.requests
        if "reasons" in request["response_format"]["json_schema"]["schema"]["required"]
    ]
    assert explained == [f'Comment: "{INSULT}"']
    assert "It sounds rude." in delivered(github, "slack")[0]["text"]


def test_scheduled_runs_resume_the_exam_and_a_pass_gives_a_say(github, workflow):
    right, outage = knowing(), range(5, 8)

    def answer(request):
        return (500, "") if len(server.requests) in outage else right(request)

    with endpoint(answer) as server:
        workflow.environment["COMITY_CHAT"] = server.url
        assert "has not taken" in workflow.sweep(COMITY_CHAT_BUDGET="0").summary
        assert "has answered 4 of" in workflow.sweep().summary
        assert "passed its exam" in workflow.sweep().summary
        workflow.sweep()
        assert len(server.requests) == 24 + 2 * 10 + len(outage)
        assert "label" in workflow.run(github.converse(CALM)).names


def test_a_model_that_failed_is_not_examined_again_and_has_no_say(github, workflow):
    with endpoint(saying(**ALARMIST)) as server:
        workflow.environment["COMITY_CHAT"] = server.url
        assert "failed its exam" in workflow.run(github.event("workflow_dispatch")).summary
        server.requests.clear()
        workflow.sweep()
        assert (workflow.run(github.converse(CALM)).names, server.requests) == ([], [])
