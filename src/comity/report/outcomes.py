"""Counts of the desk's cases and their outcomes, for a transparency report. They name nobody."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from datetime import date
from typing import get_args

from comity.desk.case import FindingKind
from comity.desk.cases import CaseFile
from comity.desk.ladder import STEPS, step_of

_OUTCOMES = ("undecided", "no action", "dismissed", "confirmed", *STEPS)


def _column(name: str) -> str:
    return name.replace(" ", "_").replace("-", "_")


COLUMNS = ("quarter", "cases", "open", *map(_column, (*get_args(FindingKind), *_OUTCOMES)))


def outcome_of(file: CaseFile) -> str:
    """The highest step that stands against anyone, or else what was decided of the findings."""
    case = file.case
    people = {person for decision in case.decisions for person in decision.people}
    steps = set(map(step_of, filter(None, map(case.decision_against, people))))
    if taken := [step for step in STEPS if step in steps]:
        return taken[-1]
    if any(map(case.is_confirmed, case.findings)):
        return "confirmed"
    if all(map(case.is_dismissed, case.findings)):
        return "dismissed"
    return "no action" if file.issue.closed else "undecided"


def rows(files: Iterable[CaseFile], since: date | None = None) -> Iterator[dict[str, str | int]]:
    """A case counts in the quarter in which it was opened, under its first finding's kind."""
    quarters: dict[str, Counter[str]] = defaultdict(Counter)
    for file in files:
        first = file.case.findings[0]
        if not since or first.at.date() >= since:
            counts = quarters[f"{first.at.year}-Q{(first.at.month + 2) // 3}"]
            counts.update(("cases", _column(first.kind), _column(outcome_of(file))))
            counts["open"] += not file.issue.closed
    for quarter, counts in sorted(quarters.items()):
        yield {"quarter": quarter, **{name: counts[name] for name in COLUMNS[1:]}}
