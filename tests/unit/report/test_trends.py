from collections import Counter
from datetime import date, timedelta

import pytest

from comity.report import charts
from comity.report.comparison import sentence
from comity.report.trends import MOST_PERIODS, trend_of


def daily(first, days):
    return {first + timedelta(n): Counter(comments=1) for n in range(days)}


def monthly(*months, last_day=28):
    """From January 2024 to February 2025, where the last months are (comments, uncivil)."""
    tally = {date(2024, month, 1): Counter(comments=500) for month in range(1, 7)}
    days = (date(2024, 12, 1), date(2025, 1, 1), date(2025, 2, last_day))[-len(months) :]
    for day, (comments, uncivil) in zip(days, months, strict=True):
        tally[day] = Counter(comments=comments, uncivil=uncivil)
    return trend_of(tally)


@pytest.mark.parametrize(
    ("days", "unit"), [(0, "day"), (29, "day"), (30, "week"), (400, "month"), (2000, "quarter")]
)
def test_periods_are_few_and_lose_no_count(days, unit):
    trend = trend_of(daily(date(2020, 1, 1), days + 1))
    assert (trend.unit, trend.totals["comments"], trend.unplotted("comments")) == (
        unit,
        days + 1,
        0,
    )
    assert len(trend.periods) <= MOST_PERIODS


def test_a_placeholder_date_stays_out_of_the_charts():
    trend = trend_of({date.min: Counter(a=1), date(2026, 1, 1): Counter(a=1)})
    assert (len(trend.periods), trend.unplotted("a")) == (1, 1)


def test_a_few_old_threads_do_not_stretch_the_axis():
    tally = daily(date(2025, 1, 6), 100) | daily(date(2015, 1, 1), 4) | daily(date(2022, 1, 1), 2)
    trend = trend_of(tally)
    assert (trend.unit, trend.periods[0].start) == ("week", date(2025, 1, 6))
    assert (trend.unplotted("comments"), trend.totals["comments"]) == (6, 106)
    assert trend_of(tally, whole=True).unplotted("comments") == 0


@pytest.mark.parametrize(
    ("days", "today", "finished"),
    [(70, date(2026, 1, 1), True), (69, date(2026, 1, 1), False), (70, date(2025, 3, 16), False)],
)
def test_only_the_last_period_can_be_unfinished(days, today, finished):
    *earlier, last = trend_of(daily(date(2025, 1, 6), days), today).periods
    assert all(period.finished for period in earlier) and last.finished == finished
    assert ("unfinished" in last.caption) != finished


def test_more_traffic_with_the_same_share_is_no_worse():
    trend = monthly((100, 10), (1000, 100))
    assert sentence(trend) == (
        "In Feb 2025, 10.0% of 1,000 comments were uncivil or a possible breach, "
        "the same as 10.0% of 100 in Jan 2025."
    )
    *_, before, last = charts.stack(trend, {"uncivil": "uncivil"}, "comments").columns
    assert before.bars == last.bars != ()


@pytest.mark.parametrize(
    ("before", "last", "change", "ending"),
    [
        ((400, 80), (900, 90), "down from 20.0%", "That is better."),
        ((400, 20), (400, 80), "up from 5.0%", "That is worse."),
        ((400, 20), (400, 24), "up from 5.0%", "could be chance."),
        ((400, 0), (3, 3), "up from 0.0%", "could be chance."),
    ],
)
def test_only_a_clear_change_is_called_better_or_worse(before, last, change, ending):
    said = sentence(monthly(before, last))
    assert change in said and said.endswith(ending)


@pytest.mark.parametrize(("comments", "start"), [(30, "In Jan 2025,"), (300, "In Feb 2025 (unf")])
def test_a_period_that_has_barely_begun_is_passed_over(comments, start):
    assert sentence(monthly((400, 8), (400, 8), (comments, 9), last_day=9)).startswith(start)


def test_one_period_is_compared_with_nothing():
    assert sentence(trend_of(daily(date(2025, 1, 6), 1))).startswith("There is no earlier day")
    assert sentence(trend_of({})) == ""


def test_a_sparse_period_does_not_set_the_scale():
    chart = charts.stack(monthly((400, 20), (1, 1)), {"uncivil": "uncivil"}, "comments")
    assert (chart.top, chart.columns[-1].sparse, chart.columns[-1].bars[0].y) == (6, True, 0)
