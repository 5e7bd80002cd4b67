"""Varies the written examples, so that neither their style nor their spelling gives them away."""

from __future__ import annotations

import random
import re
from collections.abc import Sequence

from comity.core.prose import read_prose
from scripts.training.example import Example

_DISGUISES = {"a": "*@4", "e": "*3", "i": "*1!", "o": "*0", "u": "*", "s": "$"}
_WORD = re.compile(r"\b[a-z]{4,9}\b")


def plain_sentences(comments: Sequence[Example]) -> list[str]:
    """Sentences of real comments that show no flag and no friction."""
    return [
        sentence
        for comment in comments
        if max(comment.targets.get(head, 1) for head in ("friction", "edge", "positive")) == 0
        for sentence in read_prose(comment.text).sentences
        if 25 < len(sentence) < 130
    ]


def varied(example: Example, filler: Sequence[str], rng: random.Random) -> Example:
    """Sometimes bury the text among plain sentences, disguise a word or drop the last stop."""
    text = example.text
    if example.targets["foreign"] or example.targets.get("junk"):
        return example
    if rng.random() < 0.1:
        text = _disguised(text, rng)
    if rng.random() < 0.25:
        text = text.rstrip(".!")
    # One warm sentence does not always make a comment positive. One breach makes it negative.
    if rng.random() < (0.1 if example.targets["positive"] else 0.15):
        parts = rng.sample(filler, rng.choice((1, 1, 2, 3)))
        parts.insert(rng.randint(0, len(parts)), text)
        text = "\n\n".join(parts)
    return Example(text, example.targets)


def _disguised(text: str, rng: random.Random) -> str:
    places = [
        place
        for word in _WORD.finditer(text)
        for place in range(word.start() + 1, word.end() - 1)
        if text[place] in _DISGUISES
    ]
    letters = list(text)
    for place in rng.sample(places, min(2, len(places))):
        letters[place] = rng.choice(_DISGUISES[text[place]])
    return "".join(letters)
