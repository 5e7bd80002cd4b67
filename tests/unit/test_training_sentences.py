"""Examples that are cut from comments with graded sentences."""

import random

import pytest

from scripts.training import sentences
from scripts.training.example import Example
from scripts.training.labels import CALM, Grades, sentence_key, text_key
from scripts.training.recipe import PASSAGE_CHARACTERS

RUDE = "Only a clown would ship this."
STEPS = [
    f"Step {number} reads the next block of the file and checks its sum." for number in range(30)
]
LONG = " ".join([*STEPS[:15], RUDE, *STEPS[15:]])
FILLER = ["The cache is warm.", "It builds here."]
HOSTILE = Grades(8, 7, 7)


@pytest.fixture(autouse=True)
def graded(monkeypatch):
    stored = {text_key(LONG): {sentence_key(RUDE): HOSTILE}}
    monkeypatch.setattr(sentences, "sentence_grades", lambda: stored)


def test_a_sentence_without_a_grade_is_calm():
    grades = dict(sentences.graded_sentences(text_key(LONG), LONG))
    assert grades == dict.fromkeys(STEPS, CALM) | {RUDE: HOSTILE}


def test_grades_are_dropped_when_their_sentence_is_no_longer_found():
    assert not sentences.graded_sentences(text_key(LONG), LONG.replace("clown", "fool"))


def test_an_excerpt_is_a_breach_exactly_when_it_holds_the_rude_sentence():
    comment, rng = sentences.graded_sentences(text_key(LONG), LONG), random.Random(0)
    drawn = [each for _ in range(40) for each in sentences.excerpts(comment, FILLER, rng)]
    assert {(RUDE in each.text, each.targets["breach"]) for each in drawn} == {
        (True, 1),
        (False, 0),
    }
    rude = " ".join(each.text for each in drawn if RUDE in each.text)
    assert FILLER[0] in rude and STEPS[14] in rude
    assert max(len(each.text) for each in drawn) <= PASSAGE_CHARACTERS


def test_a_long_comment_is_cut_to_the_passage_that_earned_its_grade():
    [part] = sentences.in_parts(Example(LONG, {"toxic": 0.9}), HOSTILE, random.Random(0))
    assert RUDE in part.text and len(part.text) <= PASSAGE_CHARACTERS
    assert part.targets == {"toxic": 0.9}


def test_the_middle_of_a_calm_comment_is_trained_on():
    whole = Example(" ".join(STEPS), {"toxic": 0.0})
    first, *middle = sentences.in_parts(whole, CALM, random.Random(0))
    assert first == whole
    assert [each.targets["toxic"] for each in middle if STEPS[15] in each.text] == [0]
