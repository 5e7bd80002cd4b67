from datetime import UTC, datetime, timedelta

import pytest

from comity.ledger.records import EffectRecord, ForecastRecord, Outline, VerdictRecord
from comity.ledger.store import Ledger
from comity.policy.config import Config
from comity.report import charts, digest
from comity.report.overview import overview_of
from tests import made_up_ledger as made
from tests.made_up_ledger import HOUR, START

NOW = datetime(2026, 6, 1, tzinfo=UTC)
HOT, TENSE = [0.1, 0.9], [0.1, 0.5]


def overview(*records, **settings):
    with Ledger() as ledger:
        ledger.add(*records)
        return overview_of(ledger, Config.model_validate(settings), NOW)


def numbers(cases):
    return [int(case.id.partition("#")[2]) for case in cases]


def test_the_gravest_threads_come_first():
    shapes = [("..", None), ("..", TENSE), ("..", [0, 0.8]), ("..", HOT), (".!", None), (".!", HOT)]
    records = [r for number, shape in enumerate(shapes, 1) for r in made.thread(number, *shape)]
    assert numbers(overview(*records).urgent) == [6, 5, 4, 3, 2]
    assert numbers(overview(*records, thresholds={"tense": 0.85, "hot": 1}).urgent) == [6, 5, 4]


@pytest.mark.parametrize(("risk", "order"), [(0.1, [2, 1]), (None, [1, 2])])
def test_the_reply_forecast_ranks_only_threads_that_all_have_one(risk, order):
    records = (*made.thread(1, "..", HOT, risk=risk), *made.thread(2, "..", [0, 0.8], risk=0.6))
    assert numbers(overview(*records).urgent) == order


@pytest.mark.parametrize(
    "records",
    [
        [*made.thread(1, ".!.", [0, 0.9, 0.9]), made.command(1, "dismiss", 2, [0, 1])],
        [*made.thread(1, ".!.", [0, 0.9, 0.9]), made.command(1, "mute", 2)],
        made.thread(1, ".!", HOT, state={"locked": True}),
        made.thread(1, ".!", HOT, outline={"labels": ("Wontfix",)}),
        made.thread(1, ".!", outline={"hidden": (made.comment(1),)}),
        made.thread(1, "..", TENSE, state={"closed": True}),
    ],
)
def test_what_a_maintainer_has_dealt_with_needs_nobody(records):
    found = overview(*records, ignore={"labels": ["wontfix"]})
    assert (len(found.cases), found.urgent, found.quiet) == (1, [], [])


def test_what_comity_hid_by_itself_still_needs_a_person():
    place = {"thread": made.name(1), "comment": made.comment(1), "subject": "visibility"}
    records = made.thread(1, ".!", outline={"hidden": (made.comment(1),)})
    assert overview(*records, EffectRecord(**place, effect="hide", status="done")).urgent


def test_deleted_comments_and_threads_drop_out():
    first, second = made.thread(1, ".!"), made.thread(2, ".!", HOT)
    gone = [r for r in (first[-1], *second) if isinstance(r, VerdictRecord)]
    found = overview(*first, *second, *(record.revised(deleted=True) for record in gone))
    assert (numbers(found.cases), found.urgent, found.trend.totals["comments"]) == ([1], [], 1)


@pytest.mark.parametrize("kinds", [(ForecastRecord,), (VerdictRecord,), (ForecastRecord, Outline)])
def test_a_ledger_of_one_role_is_enough(kinds):
    assert overview(*(r for r in made.thread(1, ".!", HOT) if isinstance(r, kinds))).urgent


def test_old_trouble_is_set_apart_while_it_is_open():
    found = overview(
        *made.thread(1, "..", HOT),
        *made.thread(2, "..", HOT, state={"closed": True}),
        *made.thread(3, "..", HOT, at=START + timedelta(days=31), state={"closed": True}),
        *made.thread(4, at=NOW + timedelta(days=9000)),
    )
    assert (numbers(found.urgent), numbers(found.quiet)) == ([3], [1])
    assert found.trend.unplotted("comments") == 2


def test_comments_are_counted_once_and_a_dismissed_breach_is_none():
    dismissed = (*made.thread(2, ".!.", score=0.5), made.command(2, "dismiss", 2, [1]))
    totals = overview(*made.thread(1, ".+~!"), *dismissed).trend.totals
    moods = {"comments": 7, "neutral": 3, "positive": 1, "uncivil": 2, "breach": 1}
    found = {"F1": 1, "F7": 1, "frustration": 1, "insulting": 2}
    assert totals == {**moods, **found, "threads": 2, "low": 1, "high": 1}


@pytest.mark.parametrize(
    ("moods", "curve", "expected"),
    [
        (".~", [0, 0.5], ("silent", 0, 0)),
        (".~", [0, 0.9], ("silent", 0, 0)),
        (".~..", [0, 0.5, 0.4, 0.1], ("cooled", 2, 0)),
        (".~~", [0, 0.5, 0.6], ("tense", 1, 1)),
        (".~~", [0, 0.5, 0.9], ("escalated", 1, 1)),
        (".~!.", [0, 0.5, 0.6, 0.1], ("escalated", 2, 1)),
    ],
)
def test_what_followed_a_reminder(moods, curve, expected):
    [found] = overview(
        *made.thread(1, moods, curve), made.reminder(1, START + 1.5 * HOUR)
    ).reminders
    assert (found.sequel, found.comments, found.uncivil) == expected


def test_a_long_curve_is_thinned_and_keeps_its_peak():
    points = charts.line([0.0] * 5001 + [1.0] + [0.0] * 4998)
    assert len(points) < 130 and min(y for _, y in points) == 0
    assert (points[0], points[-1]) == ((0, 100), (100, 100))


@pytest.mark.parametrize("private", [False, True])
def test_the_digest_names_nobody_and_the_page_is_only_for_private_repositories(tmp_path, private):
    with Ledger() as ledger:
        ledger.add(*made.thread(1, ".!", HOT, title="Secret title", authors=["zed-1", "zed-2"]))
        published = digest.publish(ledger, Config(), NOW, tmp_path, private=private)
    assert "1 thread needs a person" in published.markdown
    assert "(https://github.com/acme/widgets/issues/1) | possible breach, hot" in published.markdown
    assert "Secret" not in published.markdown and "zed-" not in published.markdown
    assert list(tmp_path.iterdir()) == ([published.page] if private else [])
    assert ("not attached" in published.markdown) != private
