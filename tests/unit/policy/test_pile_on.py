from datetime import UTC, datetime, timedelta

import pytest

from comity.core.thread import Comment
from comity.policy.pile_on import latest_pile_on
from tests.situations import played, turn

START = datetime(2026, 1, 1, tzinfo=UTC)


def replies(count, minutes=10, association="NONE", name="visitor{}", day=0):
    times = (START + timedelta(days=day, minutes=minutes * n) for n in range(count))
    return [
        Comment(f"{day}-{n}", "-1", name.format(n), at, association=association)
        for n, at in enumerate(times)
    ]


@pytest.mark.parametrize(
    "comments",
    [
        replies(7),
        replies(40, minutes=60),
        replies(20, association="MEMBER"),
        replies(20, association="CONTRIBUTOR"),
        replies(20, name="one"),
        replies(20, name="helper{}[bot]"),
    ],
)
def test_no_pile_on(comments):
    assert latest_pile_on(comments) is None


def test_the_trigger_stays_until_a_new_wave():
    first = replies(30)
    assert [latest_pile_on(first[:count]).trigger.id for count in (8, 30)] == ["0-7", "0-7"]
    assert latest_pile_on(first + replies(8, name="other{}", day=9)).trigger.id == "9-7"


@pytest.mark.parametrize(
    ("scores", "acts"), [({}, [(9, "alert pile-on")]), ({"positive": 0.6}, [])]
)
def test_one_alert_unless_they_come_to_say_thanks(scores, acts):
    assert played([turn(f"visitor{n}", hours=0.1, **scores) for n in range(20)]) == acts
