import json
import math

import pytest

from comity.analysis.incivility.levels import PAPER, Bounds, quartiles
from comity.analysis.incivility.metric import (
    ANTISOCIAL,
    DEFAULT,
    FUNCTIONS,
    NORM_VIOLATION,
    PROSOCIAL,
    Components,
    Metric,
    measure,
)
from comity.core.errors import InputError
from comity.core.thread import Comment
from comity.models.heads import DIMENSIONS
from comity.models.reading import Reading

HATE = "offensive hateful abusive"


def post(author, shown="", skipped=None, **fields):
    scores = {} if skipped else {name: 0.9 if name in shown.split() else 0.1 for name in DIMENSIONS}
    return Comment("", "", author, **fields), Reading(scores, skipped)


def measured(posts, metric=DEFAULT):
    return measure([each for each, _ in posts], [each for _, each in posts], metric)


def test_the_formula_by_hand():
    result = measured(
        [
            *[post("ana", "offensive abusive")] * 4,
            post("bo", "abusive positiveness"),
            *[post("cy", "positiveness")] * 9,
            *[post("ana")] * 2,
            post("bo"),
        ]
    )
    antisocial = (2 + 0 + (2 + 1)) / 3
    assert result.components == Components(antisocial, 1 + 3, math.sqrt(2) + 1)
    assert result.score == pytest.approx(0.75 * antisocial - 0.15 * 4 - 0.1 * 2.41421356237)
    assert result.counts == {
        "offensive": 4,
        "hateful": 0,
        "abusive": 5,
        "positiveness": 10,
        "neutral": 3,
    }
    assert (result.counted, result.skipped) == (17, 0)


def test_ten_posts_by_ten_authors_equal_a_hundred_by_one():
    many = measured([post(f"user{number}", HATE) for number in range(10)])
    assert many.score == measured([post("ana", HATE)] * 100).score == 7.5


@pytest.mark.parametrize(("f", "score"), [("sqrt", 0.75 * 3**0.5), ("log", 1.5), ("linear", 2.25)])
def test_each_function(f, score):
    assert measured([post("ana", HATE)] * 3, Metric(f=f)).score == pytest.approx(score)


@pytest.mark.parametrize("f", FUNCTIONS)
def test_one_neutral_comment_is_exactly_the_top_of_low(f):
    score = measured([post("ana")], Metric(f=f)).score
    assert (score, PAPER.level(score)) == (-0.1, "low")


@pytest.mark.parametrize(
    "posts",
    [
        [],
        [post("ana", "abusive"), post("bo", "positiveness"), post("cy")],
        [post("ana", HATE), *(post(f"user{number}", "positiveness") for number in range(5))],
    ],
)
def test_a_balance_is_exactly_zero_and_medium(posts):
    score = measured(posts).score
    assert (json.dumps(score), PAPER.level(score)) == ("0.0", "medium")


def test_just_above_a_bound_is_the_next_level():
    assert [PAPER.level(score) for score in (-0.0999, 0.0001)] == ["medium", "high"]


def test_seven_dimensions_are_heads_of_the_model():
    assert {*ANTISOCIAL, *PROSOCIAL} == {*DIMENSIONS, NORM_VIOLATION}


@pytest.mark.parametrize("name", [*ANTISOCIAL, *PROSOCIAL])
def test_each_of_the_eight_dimensions_has_a_quarter_of_its_component(name):
    metric = Metric(antisocial=ANTISOCIAL, prosocial=PROSOCIAL)
    score = measured([post("ana", name, removed=name == NORM_VIOLATION)], metric).score
    assert score == (0.75 if name in ANTISOCIAL else -0.15) / 4


def test_a_dimension_is_present_from_a_half():
    comments = [Comment("1", "", "ana"), Comment("2", "", "bo")]
    counts = measure(comments, [Reading({"abusive": 0.5}), Reading({"abusive": 0.4999})]).counts
    assert (counts["abusive"], counts["neutral"]) == (1, 1)


def test_a_comment_that_shows_no_chosen_dimension_is_neutral():
    posts = [post("ana", "politeness", removed=True), post("bo", "positiveness")]
    assert measured(posts, Metric(prosocial=())).components == Components(0, 0, 2)


def test_bots_and_unread_comments_are_left_out():
    result = measured(
        [
            post("helper[bot]", HATE),
            post("helper", bot=True, removed=True),
            post("ana", skipped="empty"),
            post("bo", skipped="language"),
        ],
        Metric(antisocial=ANTISOCIAL),
    )
    assert (result.score, result.counted, result.skipped) == (0, 0, 4)


def test_a_removed_comment_needs_no_text_to_be_a_violation():
    posts = [post("ana", skipped="empty", removed=True)]
    assert measured(posts, Metric(antisocial=(NORM_VIOLATION,))).score == 0.75
    assert measured(posts).counted == 0


def test_each_unknown_author_is_a_person_and_a_login_has_no_case():
    assert measured([post(None)] * 4).components.neutral == 4
    assert measured([post("Ana"), post("ana")] * 2).components.neutral == 2


def test_weights_may_add_up_to_exactly_one():
    assert all(Metric(step / 20, (20 - step) / 20).neutral_weight == 0 for step in range(21))


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"alpha": 0.9}, "at most 1"),
        ({"beta": -0.1}, "0 or more"),
        ({"alpha": math.nan}, "nan"),
        ({"alpha": math.inf}, "inf"),
        ({"f": "cube"}, "'cube' is not one of sqrt"),
        ({"antisocial": ("empathy",)}, "'empathy' is not one of offensive"),
        ({"prosocial": ("norms", "norms")}, "twice"),
    ],
)
def test_bad_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        Metric(**settings)


def test_quartiles_cut_off_the_bottom_and_top_quarters():
    scores = [-0.8, -0.7, -0.6, -0.5, -0.4, -0.3, 1.0, 2.0]
    bounds = quartiles(scores[::-1])
    assert bounds == Bounds(-0.625, 0.025)
    assert list(map(bounds.level, scores)) == ["low"] * 2 + ["medium"] * 4 + ["high"] * 2


def test_equal_scores_are_all_low():
    assert quartiles([-0.1732050808] * 6).level(-0.1732050808) == "low"
