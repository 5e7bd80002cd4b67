"""Whether things are getting better: the last period's share of trouble against the one before."""

from __future__ import annotations

from math import sqrt

from comity.report.trends import Period, Trend
from comity.report.wording import counted

_CLEAR = 3
"""Standard errors. The usual 2 is too few, because one quarrel brings many uncivil comments."""


def sentence(trend: Trend) -> str:
    """An unfinished period is passed over until it has half the comments of the one before."""
    periods = [period for period in trend.periods if period.counts["comments"]]
    if len(periods) > 2 and _has_barely_begun(*periods[-2:]):
        periods.pop()
    if len(periods) < 2:
        return f"There is no earlier {trend.unit} to compare with." if periods else ""
    before, last = periods[-2:]
    new, old = _share(last), _share(before)
    same = f"{new:.1%}" == f"{old:.1%}"
    change = "the same as" if same else "up from" if new > old else "down from"
    when = _when(trend, last)
    facts = (
        f"{when[0].upper()}{when[1:]}, {new:.1%} of "
        f"{counted(last.counts['comments'], 'comment')} were uncivil or a possible breach, "
        f"{change} {old:.1%} of {before.counts['comments']:,} {_when(trend, before)}."
    )
    if same:
        return facts
    if not _is_clear(before, last):
        return f"{facts} With this many comments, that could be chance."
    return f"{facts} That is {'worse' if new > old else 'better'}."


def _has_barely_begun(before: Period, last: Period) -> bool:
    return not last.finished and 2 * last.counts["comments"] < before.counts["comments"]


def _when(trend: Trend, period: Period) -> str:
    lead = {"day": "on", "week": "in the week of"}.get(trend.unit, "in")
    return f"{lead} {period.caption}"


def _trouble(period: Period) -> int:
    return period.counts["uncivil"] + period.counts["breach"]


def _share(period: Period) -> float:
    return _trouble(period) / period.counts["comments"]


def _is_clear(before: Period, last: Period) -> bool:
    """By the two-proportion z-test, which needs enough comments on each side."""
    if before.is_sparse("comments") or last.is_sparse("comments"):
        return False
    sizes = before.counts["comments"], last.counts["comments"]
    pooled = (_trouble(before) + _trouble(last)) / sum(sizes)
    error = sqrt(pooled * (1 - pooled) * sum(1 / size for size in sizes))
    return abs(_share(last) - _share(before)) >= _CLEAR * error
