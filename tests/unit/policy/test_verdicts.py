"""What follows one comment's verdict: thanks, hiding and locking."""

import pytest

from comity.core.flags import POSITIVE_FLAGS
from tests.situations import TENSE, played, turn

STRICT = {"mode": "enforce", "enforce": {"lock-after": 1}}
REPORTED = [(1, "label review"), (1, "alert breach")]


def test_only_the_most_heartfelt_is_thanked():
    assert played([turn(positive=0.95)]) == [(1, "comment thanks"), (1, "react")]
    assert played([turn(positive=0.8)]) == []
    assert played([turn(positive=0.8)], {"thresholds": {"thanks": 0.7}})


@pytest.mark.parametrize(
    "doubt",
    [{"spam": 0.5}, {"irony": 0.3}, {"F1": 0.6}, {"point": TENSE}, {"verdict": {"has_link": True}}],
    ids=str,
)
def test_what_is_not_thanked(doubt):
    assert played([turn(positive=1, **doubt)], {"labels": {"tense": "none"}}) == []


def test_no_thank_you_is_posted_in_a_lull_of_a_tense_thread():
    assert played([turn(point=TENSE), turn("bo", positive=1)]) == [(1, "label tense"), (2, "react")]


def test_a_members_link_is_no_bar():
    assert (1, "react") in played(
        [turn(positive=1, association="MEMBER", verdict={"has_link": True})]
    )


def test_a_sure_breach_is_hidden_and_locks():
    assert {(1, "hide abuse"), (1, "lock")} < set(played([turn(breach=1)], STRICT))


def test_spam_is_hidden_as_spam_in_enforce_alone_and_locks_nothing():
    assert played([turn(breach=0.9, spam=0.9)], STRICT) == [(1, "hide spam"), *REPORTED]
    assert played([turn(breach=0.6, spam=0.6)], STRICT) == REPORTED
    assert played([turn(breach=1, spam=1)]) == REPORTED
    assert played([turn(spam=1)], STRICT) == []


def test_words_that_may_be_someone_elses_are_only_reported():
    assert played([turn(breach=1, verdict={"attribution_unclear": True})], STRICT) == REPORTED


def test_a_breach_that_the_code_does_not_cover_is_only_reported():
    assert played([turn(breach=1)], STRICT, covered=POSITIVE_FLAGS) == REPORTED
