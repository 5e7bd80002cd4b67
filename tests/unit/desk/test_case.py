from datetime import UTC, datetime, timedelta

import pytest

from comity.core.flags import Flag
from comity.core.thread import Comment
from comity.desk.case import Case, Finding
from comity.desk.decisions import Refusal, decide, orders_in
from comity.desk.ladder import next_step

NOW = datetime(2026, 3, 1, tzinfo=UTC)
URL = "https://github.com/o/r/issues/1#issuecomment-5"
FINDING = Finding(key="k", kind="breach", at=NOW, comment="issuecomment-5", people=("cy",), url=URL)
CASE = Case(thread="o/r#1", thread_kind="issue", entries=(FINDING,))


def after(*commands):
    case = CASE
    for number, words in enumerate(commands):
        [order] = orders_in(Comment(str(number), f"/comity {words}", "chair", NOW))
        case = case.with_entries(decide(order, case))
    return case


@pytest.mark.parametrize(
    ("words", "days"),
    [("ban", None), ("BAN 7", 7), ("ban 7d.", 7), ("ban cy for 30 days", 30), (f"ban {URL} 2", 2)],
)
def test_the_length_of_a_ban(words, days):
    assert after(words).decision_against("CY").until == (days and NOW + timedelta(days=days))


@pytest.mark.parametrize(
    "words",
    [
        "ban 2 weeks",
        "ban 0",
        "ban -3",
        "ban 1.5",
        "ban 99999",
        "warn @bo",
        f"dismiss {URL}1",
        "",
        "x",
    ],
)
def test_what_is_not_understood_decides_nothing(words):
    with pytest.raises(Refusal):
        after(words)


@pytest.mark.parametrize(
    ("commands", "step"),
    [
        (["resolve"], "correction"),
        (["warn", "dismiss"], "correction"),
        (["confirm"], "warning"),
        (["ban", "dismiss", "confirm"], "warning"),
        (["warn", "confirm"], "temporary ban"),
        (["ban 7"], "permanent ban"),
        (["ban"], "permanent ban"),
    ],
)
def test_the_next_step(commands, step):
    assert next_step(filter(None, [after(*commands).decision_against("cy")]), [Flag.F7]) == step


def test_harassment_starts_at_a_warning():
    assert next_step([], [Flag.F8]) == "warning"


def test_a_marker_gives_back_its_case_and_a_damaged_one_none():
    packed = after("ban 7").packed()
    assert Case.unpacked(packed) == after("ban 7")
    assert [Case.unpacked(each) for each in (packed[:40], "", "a")] == [None] * 3
