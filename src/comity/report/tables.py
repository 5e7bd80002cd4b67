"""A report as rows, for programs and spreadsheets."""

from __future__ import annotations

import csv
import json
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from datetime import datetime
from typing import IO, Any

from comity.analysis.incivility.levels import LEVELS
from comity.core.flags import ALL_FLAGS
from comity.ledger.records import Record
from comity.models.heads import TONES
from comity.report import audit
from comity.report.overview import CATEGORIES, Overview

Row = Mapping[str, Any]

AUDIT_COLUMNS = ("at", "record", "thread", "comment", "detail", "model", "url")
THREAD_COLUMNS = (
    *("id", "title", "url", "kind", "state", "comments", "opened_at", "active_at", "attention"),
    *("level", "probability", "breaches", "flags", "incivility", "incivility_level", "summary"),
)
_COUNTS = ("threads", *LEVELS, "comments", *CATEGORIES, *map(str, ALL_FLAGS), *TONES)
PERIOD_COLUMNS = ("start", "unit", *_COUNTS, "finished", *(f"{name}_share" for name in CATEGORIES))


def audit_row(record: Record) -> Row:
    """The flat form of a record. `Record.to_json` is the whole of it."""
    return {
        "at": record.at.isoformat(timespec="seconds"),
        "record": record.kind,
        "thread": record.thread,
        "comment": record.comment,
        "detail": audit.describe(record),
        "model": getattr(getattr(record, "forecast", record), "model", None),
        "url": getattr(record, "url", None),
    }


def thread_rows(overview: Overview) -> Iterator[Row]:
    """Those that need a person come first."""
    attention = {case.id: "now" for case in overview.urgent}
    attention |= {case.id: "quiet" for case in overview.quiet}
    others = (case for case in overview.cases if case.id not in attention)
    for case in (*overview.urgent, *overview.quiet, *others):
        score = case.incivility
        yield {
            "id": case.id,
            "title": case.title,
            "url": case.url,
            "kind": case.kind,
            "state": case.state,
            "comments": case.comments,
            "opened_at": _stamp(case.opened_at),
            "active_at": _stamp(case.active_at),
            "attention": attention.get(case.id),
            "level": case.level,
            "probability": case.probability,
            "breaches": len(case.findings),
            "flags": [f.value for f in ALL_FLAGS if any(f in each.flags for each in case.findings)],
            "incivility": score,
            "incivility_level": None if score is None else overview.bounds.level(score),
            "summary": case.forecast.summary if case.forecast else None,
            "curve": list(case.forecast.curve) if case.forecast else [],
        }


def period_rows(overview: Overview) -> Iterator[Row]:
    for period in overview.trend.periods:
        counts = {name: period.counts[name] for name in _COUNTS}
        shares = {f"{name}_share": period.share(name) for name in CATEGORIES}
        when = {"start": period.start.isoformat(), "unit": overview.trend.unit}
        yield {**when, **counts, "finished": period.finished, **shares}


def write_csv(
    file: IO[str], columns: Sequence[str], rows: Iterable[Row], clean: Callable[[str], str]
) -> None:
    """`clean` makes a text safe for where the file goes. No cell can be taken for a formula."""
    writer = csv.writer(file, quoting=csv.QUOTE_NONNUMERIC, lineterminator="\n")
    writer.writerow(columns)
    writer.writerows([_cell(row[column], clean) for column in columns] for row in rows)


def write_json_list(file: IO[str], rows: Iterable[Row]) -> None:
    file.write("[")
    for number, row in enumerate(rows):
        file.write(f"{',' if number else ''}\n{json.dumps(row)}")
    file.write("\n]\n")


def _cell(value: object, clean: Callable[[str], str]) -> object:
    if isinstance(value, list):
        value = " ".join(value)
    if not isinstance(value, str):
        return value
    text = clean(value)
    # Spreadsheets skip blanks before a sign, and some read a full-width sign as the plain one.
    start = next((each for each in text if unicodedata.category(each)[0] not in "CZ"), "")
    return f"'{text}" if unicodedata.normalize("NFKC", start) in ("=", "+", "-", "@") else text


def _stamp(moment: datetime | None) -> str | None:
    return moment.isoformat(timespec="seconds") if moment else None
