"""What `comity run` records for the reports, and what a scheduled run publishes."""

from pathlib import Path

import pytest

from comity.ledger.records import IncivilityRecord
from comity.ledger.state import open_ledger
from tests.fake_github.world import Event
from tests.samples import CALM, HOT, INSULT


def test_a_comments_run_records_the_threads_incivility(github, workflow):
    workflow.run(github.converse(CALM))
    run = workflow.run(github.converse((*HOT, ("cy", INSULT))))
    with open_ledger(run.state) as ledger:
        calm, hot = sorted(ledger.current(IncivilityRecord), key=lambda record: record.at)
    assert calm.score < hot.score and run.outputs["report-path"] == ""


@pytest.mark.parametrize("private", [False, True])
@pytest.mark.parametrize("bare_payload", [False, True])
def test_only_a_private_repository_gets_the_page(github, workflow, private, bare_payload):
    github.private[github.repository] = private
    github.converse((*CALM, ("some-login", INSULT)))
    event = Event("schedule", {}) if bare_payload else github.event("schedule")
    run = workflow.run(event, COMITY_STATE_KEY="a long random passphrase")
    assert "Possible breaches" in run.summary and "Code of conduct: complete" in run.summary
    assert "some-login" not in run.summary
    assert Path(run.outputs["report-path"]).is_file() == private


@pytest.mark.parametrize("private", [False, True])
def test_a_bare_payload_does_not_cost_a_private_ledger_its_logins(github, workflow, private):
    github.private[github.repository] = private
    workflow.run(github.converse((*CALM, ("some-login", INSULT))))
    saved = Path(workflow.run(Event("schedule", {})).outputs["state-path"])
    assert (b"some-login" in saved.read_bytes()) == private


def test_a_dry_run_writes_no_page(github, workflow):
    github.private[github.repository] = True
    assert workflow.sweep("--dry-run").outputs["report-path"] == ""
