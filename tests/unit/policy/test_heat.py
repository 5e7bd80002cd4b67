"""Levels, reminders and alerts, comment by comment."""

from datetime import timedelta

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comity.models.heads import SPAM
from comity.policy.commands import Command
from tests.situations import CALM, HOT, START, TENSE, played, turn

ADVISE = {"mode": "advise"}
REMINDER = "comment reminder"


def curve(*points):
    return [turn(point=point) for point in points]


def quarrel(**last):
    sharp = {"point": TENSE, "friction": 0.6}
    return [
        turn(),
        turn("bo", **sharp),
        turn("ana", **sharp),
        turn(**{"author": "bo", **sharp, **last}),
    ]


def dismissal(number):
    return (Command("dismiss", str(number), {str(n): "" for n in range(1, number)}),)


def test_a_level_rises_at_once_and_falls_after_ten_calm_comments():
    assert played(curve(CALM, TENSE, CALM, HOT, TENSE, *[CALM] * 10)) == [
        (2, "label tense"),
        (4, "label hot"),
        (4, "unlabel tense"),
        (4, "alert hot"),
        (15, "unlabel hot"),
    ]


def test_a_level_falls_with_a_calm_comment_after_days():
    assert played([*curve(TENSE, CALM), turn(hours=72)]) == [
        (1, "label tense"),
        (3, "unlabel tense"),
    ]


_TURNS = st.builds(
    turn,
    st.sampled_from(["ana", "bo"]),
    st.sampled_from([CALM, CALM, TENSE, HOT]),
    hours=st.sampled_from([0, 1, 100]),
    friction=st.sampled_from([0.0, 0.9, 0.9]),
    breach=st.sampled_from([0.0] * 12 + [0.95]),
)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.lists(_TURNS, min_size=1, max_size=30), st.integers(1, 5), st.booleans())
def test_no_scores_cause_more_than_four_changes_or_eight_in_a_long_thread(turns, times, enforce):
    deeds = played(turns * times, {"mode": "enforce" if enforce else "assist"})
    changes = [n for n, deed in deeds if deed.split()[0] in ("label", "unlabel", "edit")]
    assert sum(number < 100 for number in changes) <= 4 and len(changes) <= 8
    assert [deed for _, deed in deeds].count(REMINDER) <= 1


def test_alerts_go_on_when_the_labels_have_stopped():
    spell = [turn(point=HOT), turn(hours=100)]
    deeds = played([*spell * 3, turn(breach=0.9)])
    assert [deed for number, deed in deeds if number > 4] == ["alert hot", "alert breach"]


def test_a_breach_label_spares_the_tense_one_and_not_the_hot_one():
    deeds = played([turn(point=TENSE, breach=1), *curve(TENSE, HOT)])
    assert [each for each in deeds if "label" in each[1]] == [(1, "label review"), (3, "label hot")]


def test_a_lasting_quarrel_gets_one_reminder_which_is_edited_once():
    deeds = played([*quarrel(), turn(hours=72), *quarrel(), turn(hours=72)])
    assert [each for each in deeds if "reminder" in each[1]] == [
        (4, REMINDER),
        (5, "edit reminder"),
    ]


@pytest.mark.parametrize(
    "last",
    [
        {"author": "cy"},
        {"author": "ana"},
        {"friction": 0.1},
        {"association": "MEMBER"},
        {"moderates": 0.9},
        {"refuses": 0.9},
        {"hours": 24 * 30},
        {"breach": 0.9},
        {"point": HOT},
    ],
    ids=str,
)
def test_what_draws_no_reminder(last):
    assert REMINDER not in dict(map(reversed, played(quarrel(**last))))


def test_spam_draws_no_reminder():
    assert (4, REMINDER) not in played(quarrel(**dict.fromkeys(SPAM, 0.9)))


def test_a_reminder_needs_a_thread_that_is_still_open():
    assert (4, REMINDER) not in played(quarrel(), closed=True)
    assert (4, REMINDER) not in played(quarrel(), closed=True, closed_at=START)
    assert (4, REMINDER) in played(quarrel(), closed=True, closed_at=START + timedelta(days=1))


def test_a_threat_gets_an_alert_and_no_reminder():
    assert played(quarrel(threat=0.9)) == [(2, "label tense"), (4, "alert tense")]


def test_advise_alerts_once_for_each_level_of_a_spell_and_does_nothing_else():
    turns = [turn(positive=1), *quarrel(), *curve(CALM, TENSE, HOT), turn(point=HOT, hours=100)]
    turns += [turn(breach=1, point=HOT), turn(hours=100), turn(point=TENSE)]
    assert played(turns, ADVISE) == [
        (3, "alert tense"),
        (8, "alert hot"),
        (10, "alert breach"),
        (12, "alert tense"),
    ]


def test_the_alert_of_a_breach_stands_for_that_of_its_threads_level():
    assert played([turn(point=HOT, breach=1), turn(point=HOT)], ADVISE) == [(1, "alert breach")]


def test_labels_that_are_off_are_not_used_and_no_alert_repeats():
    config = {"labels": {"tense": "none", "hot": False, "breach": "off"}}
    turns = [*curve(TENSE, HOT, HOT), turn(point=HOT, breach=1), turn(point=HOT)]
    assert played(turns, config) == [(2, "alert hot"), (4, "alert breach")]


def test_a_dismissal_in_a_calm_thread_silences_nothing():
    assert (3, "label tense") in played(curve(CALM, CALM, TENSE), commands=dismissal(2))


def test_a_dismissal_silences_its_level_until_the_thread_has_been_quiet():
    turns = curve(TENSE, TENSE, TENSE)
    assert played(turns, commands=dismissal(2))[1:] == [(2, "react"), (2, "unlabel tense")]
    assert (4, "alert hot") in played([*turns, turn(point=HOT)], commands=dismissal(2))
    later = [*turns, turn(hours=100), turn(point=TENSE)]
    assert (5, "label tense") in played(later, commands=dismissal(2))
