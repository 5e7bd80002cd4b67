"""Counts by day, gathered into periods few enough to draw."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from datetime import date
from itertools import accumulate
from math import log

MOST_PERIODS = 30
ENOUGH = {"comments": 20, "threads": 5}
"""The share among fewer than this says little."""

_MOST_LEFT_OUT = 0.2
_COST_OF_LEAVING_OUT = 10
"""To leave out a tenth of the counts, the axis must become e times shorter."""

Tally = Mapping[date | None, Counter[str]]
"""Counts by name for each day. None holds what has no date."""


@dataclass(frozen=True)
class _Unit:
    name: str
    number: Callable[[date], int]
    start: Callable[[int], date]
    label: Callable[[date], str]


def day_label(day: date) -> str:
    return f"{day.day} {day:%b} {day.year}"


def _days(name: str, length: int) -> _Unit:
    """Day 1 of the calendar is a Monday, so weeks start on one."""
    return _Unit(
        name,
        lambda day: (day.toordinal() - 1) // length,
        lambda number: date.fromordinal(number * length + 1),
        day_label,
    )


def _months(name: str, length: int, label: Callable[[date], str]) -> _Unit:
    return _Unit(
        name,
        lambda day: (day.year * 12 + day.month - 1) // length,
        lambda number: date(number * length // 12, number * length % 12 + 1, 1),
        label,
    )


_UNITS = (
    _days("day", 1),
    _days("week", 7),
    _months("month", 1, lambda day: f"{day:%b} {day.year}"),
    _months("quarter", 3, lambda day: f"Q{(day.month + 2) // 3} {day.year}"),
    _months("year", 12, lambda day: str(day.year)),
)


@dataclass(frozen=True)
class Period:
    start: date
    label: str
    counts: Counter[str]
    finished: bool = True
    """False where it holds today, or where the comments on record stop before its end."""

    @property
    def caption(self) -> str:
        return self.label if self.finished else f"{self.label} (unfinished)"

    def share(self, name: str, whole: str = "comments") -> float | None:
        return self.counts[name] / self.counts[whole] if self.counts[whole] else None

    def is_sparse(self, whole: str) -> bool:
        return self.counts[whole] < ENOUGH[whole]


@dataclass(frozen=True)
class Trend:
    unit: str
    periods: tuple[Period, ...]
    """From the oldest, without gaps."""
    totals: Counter[str]
    """Of everything, dated or not."""
    undated: Counter[str]

    def unplotted(self, name: str) -> int:
        return self.totals[name] - sum(period.counts[name] for period in self.periods)


def trend_of(tally: Tally, today: date = date.max, *, whole: bool = False) -> Trend:
    """By the shortest unit that fits. Unless `whole`, a thin start is only in the totals."""
    totals: Counter[str] = sum(tally.values(), Counter())
    days = {day: counts for day, counts in tally.items() if day}
    undated = tally.get(None, Counter())
    if not days:
        return Trend("day", (), totals, undated)
    first, last = min(days) if whole else _start(days), max(days)
    fitting = (unit for unit in _UNITS if unit.number(last) - unit.number(first) < MOST_PERIODS)
    unit = next(fitting, _UNITS[-1])
    final = unit.number(last)
    shown = {unit.number(day) for day in days if day >= first}
    goes_on = last >= today or unit.number(date.fromordinal(last.toordinal() + 1)) == final
    periods = {
        number: Period(
            start := unit.start(number), unit.label(start), Counter(), number < final or not goes_on
        )
        for number in range(min(n for n in shown if final - n < MOST_PERIODS), final + 1)
    }
    for day, counts in days.items():
        if period := periods.get(unit.number(day)):
            period.counts.update(counts)
    return Trend(unit.name, tuple(periods.values()), totals, undated)


def _start(days: Mapping[date, Counter[str]]) -> date:
    """The first day, or a later one where a few old threads would take up most of the axis."""
    dates = sorted(days)
    total = sum(counts.total() for counts in days.values()) or 1
    before = accumulate((days[day].total() / total for day in dates), initial=0.0)

    def span(day: date) -> int:
        return max((dates[-1] - day).days, MOST_PERIODS)

    gains = {
        day: log(span(dates[0]) / span(day)) - _COST_OF_LEAVING_OUT * left_out
        for day, left_out in zip(dates, before, strict=False)
        if left_out <= _MOST_LEFT_OUT
    }
    best = max(gains, key=gains.__getitem__)
    return best if gains[best] > log(2) else dates[0]
