"""The rows of the page's two long tables, which its script searches, filters and pages."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from datetime import UTC, datetime
from typing import Any

from comity.core.flags import ALL_FLAGS
from comity.ledger.records import EffectRecord, IncivilityRecord, Record, VerdictRecord
from comity.models.heads import TONES
from comity.policy.effects import REMINDER
from comity.report import audit, rounding, tables, wording
from comity.report.overview import Overview

THREAD_FILTERS = {
    "Attention": {"now": "Needs a person", "quiet": "Went quiet unresolved", "open": "Open"},
    "Finding": {"breach": "Possible breach", "hot": "Hot", "tense": "Tense"},
    "Incivility": {
        level: f"{level.capitalize()} incivility" for level in ("high", "medium", "low")
    },
    "After a reminder": {
        "reminded": "Got a reminder",
        **{f"after-{name}": words.capitalize() for name, words in wording.SEQUELS.items()},
    },
}
AUDIT_FILTERS = {
    "Record": {
        "effect": "Effects",
        "reminder": "Reminders",
        "verdict": "Verdicts",
        "forecast": "Forecasts",
        "incivility": "Incivility",
        "command": "Commands",
        "dismissal": "Dismissals",
    },
    "Comments as they stand": {
        "comments": "Every comment judged",
        **{name: words.capitalize() for name, words in wording.CATEGORIES.items()},
    },
    "Flag": {flag.value: f"{flag} {flag.label}" for flag in ALL_FLAGS},
    "Tone": {tone: tone.replace("_", " ").capitalize() for tone in TONES},
}
"""In groups. A row fits a filter if it has that tag."""

_LINK = re.compile(r"https?://[^\s/\\\x00-\x1f][^\s\x00-\x1f]*", re.IGNORECASE | re.ASCII)


def link(url: str | None) -> str | None:
    """An address from a file can be anything, so only http and https become links."""
    return url if url and _LINK.fullmatch(url) else None


def data_of(overview: Overview, trail: Iterable[Record], most_records: int) -> dict[str, Any]:
    """A text that recurs is held once, by number."""
    texts: dict[str, int] = {}

    def number(text: str | None) -> int:
        return texts.setdefault(text or "", len(texts))

    threads = list(_threads(overview, number))
    newest: deque[Record] = deque(maxlen=most_records)
    total = 0
    for record in trail:
        total += 1
        newest.append(record)
    records = [list(map(number, fields)) for fields in _records(overview, reversed(newest))]
    return {"texts": list(texts), "threads": threads, "records": records, "total": total}


def _threads(overview: Overview, number: Callable[[str | None], int]) -> Iterator[list[Any]]:
    sequels = {each.thread: each.sequel for each in overview.reminders}
    for row in tables.thread_rows(overview):
        probability, score = row["probability"], row["incivility"]
        sequel = sequels.get(row["id"])
        tags = (
            *(row[name] for name in ("attention", "state", "level", "incivility_level")),
            row["breaches"] and "breach",
            sequel and f"reminded after-{sequel}",
        )
        words = (
            *(row[name] for name in ("id", "title", "state", "level", "incivility_level")),
            *(link(row["url"]), row["summary"], " ".join(filter(None, tags))),
            None if probability is None else rounding.percent(probability, overview.level_of),
            None if score is None else rounding.fixed(score, overview.bounds.level),
            (row["active_at"] or "")[:10],
        )
        yield [*map(number, words), row["comments"], row["breaches"], probability, score]


def _records(overview: Overview, newest_first: Iterable[Record]) -> Iterator[tuple[str, ...]]:
    """Only a comment's newest verdict has the tags that the charts count."""
    sequels = {each.thread: wording.SEQUELS[each.sequel] for each in overview.reminders}
    unseen = dict(overview.counted_as)
    for record in newest_first:
        detail, tags = audit.describe(record), [record.kind]
        match record:
            case VerdictRecord() if not record.deleted:
                names = unseen.pop((record.thread, record.comment), ())
                tags += names
                detail = detail if record.skipped else _verdict(record, names)
            case EffectRecord(effect="comment", status="done") if record.subject == REMINDER:
                tags.append("reminder")
                detail += (
                    f"; the thread {sequels[record.thread]}" if record.thread in sequels else ""
                )
            case IncivilityRecord() if record.counted:
                level = overview.bounds.level
                detail = f"{level(record.score)}, score {rounding.fixed(record.score, level)}"
        place = (record.kind, record.thread, record.comment)
        yield _minute(record.at), *place, detail, " ".join(tags)


def _verdict(record: VerdictRecord, counted_as: tuple[str, ...]) -> str:
    """In the page's own words, where the ledger says `negative` and `neutral`."""
    if record.classification != "negative":
        tone = "uncivil" if record.tones else ""
        kinds = ("positive", tone) if record.classification == "positive" else (tone or "neutral",)
        return "; ".join(filter(None, (*kinds, *audit.findings(record))))
    if not counted_as:
        name = "earlier verdict, possible breach"
    elif "breach" in counted_as:
        name = "possible breach"
    else:
        name = "dismissed or under the threshold" + ", uncivil" * bool(record.tones)
    return "; ".join(
        (f"{name}, score {record.scores.get('breach', 0):.2f}", *audit.findings(record))
    )


def _minute(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(" ", "minutes")[:16]
