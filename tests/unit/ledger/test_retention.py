from datetime import UTC, datetime, timedelta

import pytest

from comity.ledger import retention
from comity.ledger.records import (
    Authorship,
    Backlog,
    EffectRecord,
    Forgotten,
    Outline,
    ReadingRecord,
    ThreadRecord,
    VerdictRecord,
)
from comity.ledger.store import Ledger

NOW = datetime(2026, 6, 1, tzinfo=UTC)
OLD, OLDER = NOW - timedelta(days=200), NOW - timedelta(days=201)


@pytest.fixture
def ledger():
    with Ledger() as ledger:
        yield ledger


def verdict(thread, comment, at, **fields):
    usual = {"digest": "d", "classification": "neutral", "scores": {}, "model": "m"}
    return VerdictRecord(thread=thread, comment=comment, at=at, **{**usual, **fields})


def test_pruning_keeps_what_is_still_current(ledger):
    kept = [
        ThreadRecord(thread="active", thread_kind="issue", url="here", at=OLD),
        EffectRecord(thread="active", effect="hide", status="planned", at=OLDER),
        EffectRecord(thread="active", effect="hide", status="done", at=OLD),
        verdict("active", "1", OLD, reading="used"),
        verdict("active", "2", NOW),
        ReadingRecord(subject="used", heads="h", packed="", at=OLD),
        Backlog(thread="waiting", thread_kind="issue", since=None, at=OLD),
        Forgotten(thread="idle", comment="9", at=OLD),
    ]
    ledger.add(
        *kept,
        ThreadRecord(thread="active", thread_kind="issue", url="before", at=OLDER),
        verdict("active", "3", OLD, deleted=True),
        Authorship(thread="active", comment="3", login="ana", at=OLDER),
        ThreadRecord(thread="idle", thread_kind="issue", at=OLD),
        verdict("idle", "1", OLD, reading="unused"),
        ReadingRecord(subject="unused", heads="h", packed="", at=OLD),
    )
    retention.prune(ledger, NOW - timedelta(days=180))
    assert {r.model_dump_json() for r in ledger.everything()} == {r.model_dump_json() for r in kept}


def test_compacting_keeps_each_change_of_a_verdict_and_the_last_outline(ledger):
    days = [OLD + timedelta(days=number) for number in range(4)]
    ledger.add(*(verdict("t", "1", at, digest=text) for at, text in zip(days, "aaba", strict=True)))
    ledger.add(*(Outline(thread="t", comments=(str(at),), at=at) for at in days))
    retention.compact(ledger)
    assert [record.at for record in ledger.versions(VerdictRecord)] == [days[0], *days[2:]]
    assert [record.at for record in ledger.versions(Outline)] == days[-1:]
