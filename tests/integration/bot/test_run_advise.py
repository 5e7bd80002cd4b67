"""Advise mode tells the maintainers, and shows the public nothing."""

import pytest

from comity.ledger import state
from comity.ledger.store import Ledger
from tests.fake_github.receivers import delivered
from tests.fake_github.workflow import Workflow
from tests.samples import CALM, HARASSMENT, HOT, INSULT, KIND, PLAIN

KEY = "a passphrase"


@pytest.fixture(autouse=True)
def _advising(github, workflow):
    github.configure("mode: advise")
    workflow.environment = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack"}


def subjects(github):
    return [message["text"].split(" in acme")[0] for message in delivered(github, "slack")]


def shown(run):
    outputs = {name: value for name, value in run.outputs.items() if name != "state-path"}
    return run.status, run.stdout, run.stderr, run.summary, outputs


def uploaded(github, folder, key=None):
    with Ledger() as ledger:
        for artifact in github.artifacts:
            (archive := folder / "artifact.zip").write_bytes(artifact.content)
            state.absorb(ledger, archive, key)
        return {record.kind for record in ledger.everything()}


@pytest.mark.parametrize("setting", ["public", "key", "private"])
def test_each_finding_is_told_once_and_nothing_is_written(github, workflow, setting):
    github.private[github.repository] = setting == "private"
    workflow.environment["COMITY_STATE_KEY"] = KEY if setting == "key" else ""
    del github.files["CODE_OF_CONDUCT.md"]
    topic = github.open("di", KIND, association="NONE").topic
    for turn in (*HOT, ("cy", INSULT), ("bo", PLAIN), ("maintainer", "/comity recheck")):
        event = github.reply(topic, *turn)
        workflow.run(event)
        workflow.run(event)
    workflow.sweep()
    assert subjects(github) == [
        "A conversation is getting tense",
        "A conversation may turn toxic",
        "Possible breach of the code of conduct",
    ]
    assert [request for request in github.writes if "/webhooks/" not in request.path] == []


@pytest.mark.parametrize("as_json", [True, False])
def test_a_public_run_looks_the_same_whatever_it_found(github, workflow, as_json):
    calm, hostile = (
        workflow.run(github.converse(turns), "--verbose", as_json=as_json)
        for turns in (CALM, (*HOT, ("cy", INSULT)))
    )
    assert shown(calm) == shown(hostile) and len(subjects(github)) == 1
    assert "widgets#" not in str(shown(workflow.sweep()))


def test_findings_are_uploaded_only_under_a_key(github, tmp_path):
    workflow = Workflow(github, tmp_path)
    findings = {"verdict", "reading", "forecast", "incivility", "effect"}
    event = github.converse((*HOT, ("cy", INSULT)))
    workflow.run(event)
    assert uploaded(github, tmp_path) <= {"thread", "outline", "heads", "cursor", "handled"}
    workflow.run(github.reply(event.topic, "cy", HARASSMENT), COMITY_STATE_KEY=KEY)
    assert findings <= uploaded(github, tmp_path, KEY)


def test_a_config_that_breaks_later_reveals_nothing(github, workflow, tmp_path):
    workflow.run(event := github.converse(CALM))
    github.configure("mode: advise\n  broken: [")
    run = workflow.run(github.reply(event.topic, "cy", INSULT))
    assert "negative" not in str(shown(run)) and "verdict" not in uploaded(github, tmp_path)


def test_a_failed_alert_names_no_thread_and_is_sent_by_the_sweep(github, workflow):
    github.fail("/webhooks/", 500, times=1)
    run = workflow.run(github.converse((*CALM, ("cy", INSULT))))
    assert run.status == 1 and "COMITY_SLACK_WEBHOOK" in run.stderr
    assert "widgets#" not in str(shown(run))
    workflow.sweep()
    workflow.sweep()
    assert len(subjects(github)) == 1


@pytest.mark.parametrize("mode", ["advise", "assist"])
def test_with_no_channel_the_summary_says_that_nobody_is_told(github, workflow, mode):
    github.configure(f"mode: {mode}")
    event = github.converse(CALM)
    assert "nobody will be told" in workflow.run(event, COMITY_SLACK_WEBHOOK=None).summary
    assert "nobody will be told" not in workflow.run(event).summary


@pytest.mark.parametrize("mode", ["observe", "assist", "enforce"])
@pytest.mark.parametrize("private", [False, True])
def test_only_a_private_summary_links_a_breach_to_its_comment(github, workflow, mode, private):
    github.configure(f"mode: {mode}")
    github.private[github.repository] = private
    event = github.converse((*CALM, ("cy", INSULT)))
    summary = workflow.run(event).summary
    assert "negative" in summary and (f"issuecomment-{event.post.id}" in summary) == private
