"""When a second opinion is asked for, and what it does to a score."""

import pytest

from comity.models.calibration import Calibration
from comity.models.heads import HEADS

ON_BOTH = Calibration({"breach": [{"toxic": 0.5, "second:toxic": 0.5, "bias": -1.0}]})


def windows(toxic):
    return [[toxic if head == "toxic" else -9.0 for head in HEADS]]


@pytest.mark.parametrize(("first", "is_asked"), [(-3, False), (0.3, False), (0.5, True), (5, True)])
def test_only_a_comment_near_a_breach_needs_a_second_opinion(first, is_asked):
    assert ON_BOTH.needs_second_opinion(windows(first)) == is_asked


@pytest.mark.parametrize(
    ("first", "second", "is_breach"), [(1.5, 1.5, True), (1.5, -1, False), (0.6, 2, True)]
)
def test_a_breach_rests_on_both_opinions(first, second, is_breach):
    assert (ON_BOTH.reading(windows(first), windows(second))["breach"] >= 0.5) == is_breach


def test_without_a_second_opinion_the_first_has_to_be_surer():
    assert ON_BOTH.reading(windows(1.5))["breach"] < 0.5 < ON_BOTH.reading(windows(2))["breach"]


def test_weights_that_were_calibrated_alone_never_ask():
    assert not Calibration({"breach": {"toxic": 1.0}}).needs_second_opinion(windows(5))


def test_no_text_needs_no_second_opinion():
    assert not ON_BOTH.needs_second_opinion([])
