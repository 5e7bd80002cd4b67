"""What is stored keeps opening. Never regenerate the files beside this one.

Commit 829b107 wrote the three ledgers, from runs against the fake GitHub, and listed their records
in records.jsonl. The public one lacks the confidential kinds.
"""

import json
import subprocess

import pytest

import comity
from comity.ledger import state
from comity.ledger.readings import Readings
from comity.ledger.store import Ledger
from comity.report import audit
from tests import samples, tools
from tests.released.surface import HERE

RELEASE = "829b107"
KEY = "the released passphrase"
CONFIDENTIAL = ("authorship", "dismissed-text", "title")
RECORDS = [json.loads(line) for line in (HERE / "records.jsonl").read_text("utf-8").splitlines()]


def holds(found, stored):
    """Whether all that was stored is there. Later releases may add fields."""
    if isinstance(stored, dict):
        return all(name in found and holds(found[name], value) for name, value in stored.items())
    return found == stored


@pytest.fixture(params=["public.sqlite", "private.sqlite", "private.sealed"])
def name(request):
    return request.param


@pytest.fixture
def ledger(name):
    with Ledger() as ledger:
        state.absorb(ledger, HERE / name, KEY)
        yield ledger


def test_every_record_is_read_whole(name, ledger):
    stored = [r for r in RECORDS if name != "public.sqlite" or r["record"] not in CONFIDENTIAL]
    found = [record.to_json() for record in ledger.everything()]
    assert len({record["record"] for record in RECORDS}) == 20
    assert len(found) == len(stored)
    assert [old for new, old in zip(found, stored, strict=True) if not holds(new, old)] == []


def test_the_scores_unpack_and_the_audit_trail_is_described(ledger):
    readings = dict(Readings(ledger))
    assert len(readings) == sum(record["record"] == "reading" for record in RECORDS)
    assert max(reading["breach"] for reading in readings.values()) > 0.5
    assert "/comity dismiss, honoured" in map(audit.describe, audit.trail(ledger))


def test_the_released_weights_still_judge_and_forecast(tmp_path):
    command = ["git", "show", f"{RELEASE}:src/comity/models/builtin.gguf"]
    shown = subprocess.run(command, cwd=tools.ROOT, capture_output=True, check=False)
    if shown.returncode:
        pytest.skip("this checkout lacks the released commit")
    (weights := tmp_path / "released.gguf").write_bytes(shown.stdout)
    models = comity.ModelChoice(weights)
    assert comity.classify(samples.INSULT, models=models).classification == "negative"
    assert comity.forecast(samples.thread(samples.HOT), models=models).level == "hot"
