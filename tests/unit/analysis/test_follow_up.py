import json
import math
import random

import pytest
from sklearn.metrics import f1_score

from comity.analysis.incivility.draft import Passage, carriers
from comity.analysis.incivility.follow_up import Exchange, escalation_risk, exchanges, probabilities
from comity.analysis.incivility.levels import LEVELS
from comity.core.thread import Comment, Thread
from comity.models.reading import Reading
from scripts.training.case import Case
from scripts.training.replies import Triple, compare, fit_replies, fold_of, triples_of

HOSTILE = Reading({"uncivil": 0.9, "toxic": 0.8, "abusive": 0.9, "offensive": 0.9})
WARM = Reading({"positive": 0.9, "positiveness": 0.9})
CLOSING = Reading({"moderates": 0.9})
PLAIN = Reading({"uncivil": 0.1})
UNREAD = Reading(skipped="empty")
REPLIES = {"high": HOSTILE, "medium": CLOSING, "low": WARM}
FOLLOW_UPS = {"high": [("bo", HOSTILE)], "medium": [], "low": [("bo", PLAIN)]}


def spoken(turns, id="t"):
    comments = [Comment(f"{id}-{n}", "", author) for n, (author, _) in enumerate(turns)]
    return comments, [reading for _, reading in turns]


def corpus(threads):
    cases, readings = [], {}
    for number, turns in enumerate(threads):
        comments, read = spoken(turns, number)
        thread = Thread(str(number), "", tuple(comments))
        cases.append(Case(thread, "github", "train", "heated"))
        readings.update(zip((each.id for each in comments), read, strict=True))
    return cases, readings


def story(reply, level):
    return [("ana", HOSTILE), ("bo", REPLIES[reply]), *FOLLOW_UPS[level]]


@pytest.fixture(scope="module")
def fitted():
    levels = ["low"] * 30 + ["medium"] * 15 + ["high"] * 15
    return json.loads(json.dumps(fit_replies(*corpus(story(each, each) for each in levels))))


@pytest.mark.parametrize(
    ("turns", "numbers"),
    [
        ([("ana", HOSTILE), ("bo", HOSTILE), ("cy", PLAIN), ("ana", PLAIN)], [2, 3]),
        ([("ana", HOSTILE), ("ci[bot]", PLAIN), ("cy", UNREAD), ("bo", PLAIN)], [4]),
        ([("ana", HOSTILE), ("Ana", PLAIN), ("bo", PLAIN)], []),
        ([(None, HOSTILE), (None, PLAIN)], [2]),
        ([("ana", PLAIN), ("bo", HOSTILE)], []),
    ],
)
def test_a_reply_is_the_next_turn_by_someone_else(turns, numbers):
    assert [each.number for each in exchanges(*spoken(turns))] == numbers


def test_features_know_nothing_of_later_comments_or_of_authors():
    start = [("cy", PLAIN), ("ana", HOSTILE), ("bo", WARM)]
    (expected,) = exchanges(*spoken(start))
    longer = [(None, reading) for _, reading in [*start, ("cy", HOSTILE), ("bo", HOSTILE)]]
    assert next(exchanges(*spoken(longer))) == expected


def test_probabilities_by_hand():
    weights = {
        "low": {"bias": 0.0},
        "medium": {"bias": math.log(2)},
        "high": {"x": math.log(5) / 2},
    }
    assert probabilities(Exchange(2, {"x": 2}), weights) == {
        "low": 0.125,
        "medium": 0.25,
        "high": 0.625,
    }


def test_a_label_is_the_level_of_what_came_after_the_reply():
    cases, readings = corpus(story("high", level) for level in LEVELS)
    assert [each.level for case in cases for each in triples_of(case, readings)] == list(LEVELS)


def test_a_rule_is_learnt_and_beats_the_baseline(fitted):
    assert (fitted["triples"], fitted["threads"], fitted["anonymous_triples"]) == (60, 60, 0)
    assert fitted["shares"] == {"low": 0.5, "medium": 0.25, "high": 0.25}
    assert (fitted["weighted_f1"], fitted["baseline_f1"]) == (1, 0.3333)
    assert fitted["beats_baseline"] is True


def test_a_rule_that_differs_in_each_fold_earns_nothing():
    threads = (
        story(LEVELS[number % 3], LEVELS[(number + fold_of(str(number))) % 3])
        for number in range(90)
    )
    result = fit_replies(*corpus(threads))
    assert (result["weighted_f1"], result["beats_baseline"]) == (0, False)


def test_a_level_without_examples_is_named():
    with pytest.raises(ValueError, match="medium or high"):
        fit_replies(*corpus([story("low", "low")] * 3))


def test_weighted_f1_agrees_with_scikit_learn():
    rng = random.Random(0)
    truth, answers = rng.choices(LEVELS, (5, 1, 2), k=200), rng.choices(LEVELS, k=200)
    triples = [Triple(str(n % 40), 0, None, level, False) for n, level in enumerate(truth)]
    result = compare(triples, answers)
    for name, given in (("weighted_f1", answers), ("baseline_f1", ["low"] * 200)):
        assert result[name] == pytest.approx(f1_score(truth, given, average="weighted"), abs=1e-4)


def test_a_gain_that_rests_on_one_thread_does_not_beat_the_baseline():
    def compared(threads):
        triples = [Triple(f"calm {n}", 0, None, "low", False) for n in range(40)]
        triples += [Triple(f"hot {n % threads}", 0, None, "high", False) for n in range(20)]
        return compare(triples, [each.level for each in triples])

    assert [compared(threads)["beats_baseline"] for threads in (1, 20)] == [False, True]


def test_threads_rank_by_their_latest_exchange(fitted):
    soothed = spoken([("ana", HOSTILE), ("bo", HOSTILE), ("cy", WARM)])
    inflamed = spoken([("ana", HOSTILE), ("bo", WARM), ("ana", HOSTILE), ("bo", HOSTILE)])
    assert escalation_risk(*soothed, fitted) < 0.5 < escalation_risk(*inflamed, fitted)


def test_there_is_no_ranking_without_an_exchange_or_a_model_that_beats_the_baseline(fitted):
    assert escalation_risk(*spoken([("ana", HOSTILE)]), fitted) is None
    weak = {**fitted, "beats_baseline": False}
    assert escalation_risk(*spoken(story("high", "high")), weak) is None


def test_every_sentence_with_a_tone_is_shown():
    sentences = [("a", WARM), ("b", PLAIN), ("c", HOSTILE), ("d", HOSTILE)]
    shown = [(each.text, each.tone) for each in carriers(Passage.of("", HOSTILE), sentences)]
    assert shown == [("a", "positive"), ("c", "uncivil"), ("d", "uncivil")]


def test_the_nearest_sentence_stands_for_a_tone_that_none_has_alone():
    sentences = [("a", PLAIN), ("b", Reading({"uncivil": 0.4}))]
    assert [each.text for each in carriers(Passage.of("", HOSTILE), sentences)] == ["b"]
    assert carriers(Passage.of("", PLAIN), sentences) == ()
