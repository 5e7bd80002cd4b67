"""The geometry of the charts, in per cent of the plot, so that each fits any width."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil, sqrt

from comity.report.trends import ENOUGH, Period, Trend

SHADES = 5
_MOST_POINTS = 120
_FEWEST_SLOTS = 6
"""Keeps a lone column from filling the plot."""


@dataclass(frozen=True)
class Bar:
    name: str
    y: float
    height: float


@dataclass(frozen=True)
class Column:
    x: float
    width: float
    bars: tuple[Bar, ...]
    title: str
    sparse: bool
    finished: bool


@dataclass(frozen=True)
class Stack:
    top: int
    """In per cent."""
    columns: tuple[Column, ...]


@dataclass(frozen=True)
class Cell:
    x: float
    width: float
    shade: int
    """From 0, for none, to `SHADES`, for the most."""
    title: str


def stack(trend: Trend, series: Mapping[str, str], whole: str) -> Stack:
    """A column of shares for each period, with the first series on the axis.

    A sparse period does not set the scale, and is cut off at the top.
    """
    scaling = [period for period in trend.periods if not period.is_sparse(whole)] or trend.periods
    tallest = max((sum(p.share(name, whole) or 0 for name in series) for p in scaling), default=0)
    top = min(_round_up(ceil(100 * tallest)), 100)
    slot = 100 / max(len(trend.periods), 1)
    width = min(slot, 100 / _FEWEST_SLOTS) * 0.76
    columns = []
    for index, period in enumerate(trend.periods):
        bars, y = [], 100.0
        for name in filter(period.counts.get, series):
            height = min(100 * 100 * (period.share(name, whole) or 0) / top, y)
            y -= height
            bars.append(Bar(name, y, height))
        parts = ", ".join(
            f"{label} {amount(period, name, whole)}" for name, label in series.items()
        )
        title = f"{period.caption}, {period.counts[whole]:,} {whole}: {parts}"
        x = (index + 0.5) * slot - width / 2
        columns.append(
            Column(x, width, tuple(bars), title, period.is_sparse(whole), period.finished)
        )
    return Stack(top, tuple(columns))


def strips(trend: Trend, names: Sequence[str]) -> dict[str, list[Cell]]:
    """A row of cells for each name, on one scale. The square root keeps rare things visible."""

    def weight(period: Period, name: str) -> float:
        """The share, where a sparse period counts as if it had enough comments."""
        return period.counts[name] / max(period.counts["comments"], ENOUGH["comments"])

    most = max((weight(period, name) for period in trend.periods for name in names), default=0)
    slot = 100 / max(len(trend.periods), 1)
    return {
        name: [
            Cell(
                index * slot,
                slot,
                ceil(SHADES * sqrt(weight(period, name) / (most or 1))),
                f"{period.caption}: {amount(period, name, 'comments')}",
            )
            for index, period in enumerate(trend.periods)
        ]
        for name in names
    }


def amount(period: Period, name: str, whole: str) -> str:
    share = period.share(name, whole)
    return "–" if share is None else f"{share:.1%} ({period.counts[name]:,})"


def line(curve: Sequence[float]) -> list[tuple[float, float]]:
    """A forecast's points. A long one keeps the peak of each stretch, and both its ends."""
    points = list(enumerate(curve))
    if len(points) == 1:
        points.append((1, curve[0]))
    step = max(ceil(len(points) / _MOST_POINTS), 1)
    stretches = (points[start : start + step] for start in range(0, len(points), step))
    peaks = (max(stretch, key=lambda point: point[1]) for stretch in stretches)
    kept = sorted({*points[:1], *peaks, *points[-1:]})
    return [(100 * index / (len(points) - 1), 100 * (1 - value)) for index, value in kept]


def _round_up(number: int) -> int:
    """To a round number whose half is whole."""
    scale = 1
    while 16 * scale < number:
        scale *= 10
    return next(step * scale for step in (2, 4, 6, 8, 10, 12, 16) if step * scale >= number)
