"""The audit trail: every analysis, effect and command, with no login and no user's words."""

from __future__ import annotations

from collections.abc import Iterator

from comity.analysis.derailment.forecast import level_of
from comity.ledger.records import (
    AnalysisRecord,
    ArtifactRecord,
    Backlog,
    CommandRecord,
    ConductRecord,
    Cursor,
    Dismissal,
    EffectRecord,
    ForecastRecord,
    Forgotten,
    Heads,
    HeldFinding,
    IncivilityRecord,
    MessageRecord,
    Outline,
    ProposalRecord,
    ReadingRecord,
    Record,
    ThreadRecord,
    VerdictRecord,
)
from comity.ledger.store import Ledger
from comity.report.rounding import fixed

_HOUSEKEEPING = (
    AnalysisRecord,
    ArtifactRecord,
    Backlog,
    Cursor,
    Forgotten,
    Heads,
    HeldFinding,
    MessageRecord,
    Outline,
    ReadingRecord,
)


def trail(ledger: Ledger) -> Iterator[Record]:
    """From the oldest. A fact that changed is there in each of its versions."""
    return ledger.everything(lambda kind: not kind.confidential and kind not in _HOUSEKEEPING)


def describe(record: Record) -> str:
    """What a record says, in a line."""
    match record:
        case VerdictRecord():
            return _verdict(record)
        case ForecastRecord():
            return f"{record.level}, probability {fixed(record.forecast.probability, level_of)}"
        case IncivilityRecord():
            return f"score {record.score:+.2f}"
        case EffectRecord():
            details = (_detail(*each) for each in record.details.items())
            return " ".join(
                (f"{record.status}: {record.effect}", *dict.fromkeys(filter(None, details)))
            )
        case CommandRecord():
            return f"/comity {record.name}, {'honoured' if record.honoured else 'ignored'}"
        case Dismissal():
            return f"dismissed {_words(record.flags)}"
        case ThreadRecord():
            state = "locked" if record.locked else "closed" if record.closed else "open"
            return f"{record.thread_kind.replace('_', ' ')}, {state}"
        case ConductRecord():
            return f"code of conduct: {record.status}"
        case ProposalRecord():
            state = "closed" if record.closed else "opened"
            return f"{state} #{record.subject} on the code of conduct: {record.remedy}"
    return record.subject


def _verdict(record: VerdictRecord) -> str:
    if record.deleted:
        return "the comment was deleted"
    if record.skipped:
        return f"not judged ({record.skipped})"
    return "; ".join((record.classification, *findings(record)))


def findings(record: VerdictRecord) -> tuple[str, ...]:
    """Its flags and its tones, in words."""
    flags = (f"{flag} {flag.label}" for flag in record.flags)
    tones = (tone.replace("_", " ") for tone in record.tones)
    return *flags, *tones


def _detail(name: str, value: object) -> str:
    return name if value is True else _words(value) if value else ""


def _words(value: object) -> str:
    return " ".join(map(str, value)) if isinstance(value, list | tuple) else str(value)
