"""Training examples from comments whose sentences are graded one by one.

One grade for a long comment does not say which part earned it, so the encoder learns to blame
technical sentences too. Here a rude sentence is seen in several surroundings, and the rest of its
comment is seen without it.
"""

from __future__ import annotations

import random
from collections.abc import Iterator, Sequence

from comity.core.prose import read_prose
from scripts.training.comments import hostility_targets
from scripts.training.example import Example
from scripts.training.labels import CALM, Grades, sentence_grades, sentence_key, text_key
from scripts.training.recipe import PASSAGE_CHARACTERS

Graded = Sequence[tuple[str, Grades]]
"""A comment's sentences in order, each with its grades."""

_RUDE = 3
_RUDEST_SENTENCES = 2
_MIDDLE_PASSAGES = 4


def graded_sentences(key: str, text: str) -> Graded:
    """Nothing for a comment without such grades, or one that is now cut into other sentences."""
    grades = sentence_grades().get(key)
    sentences = () if grades is None else read_prose(text).sentences
    if grades is None or not grades.keys() <= set(map(sentence_key, sentences)):
        return ()
    return [(sentence, grades.get(sentence_key(sentence), CALM)) for sentence in sentences]


def excerpts(comment: Graded, filler: Sequence[str], rng: random.Random) -> Iterator[Example]:
    """Its rudest sentences, among their neighbours or `filler`, and a passage of the rest."""
    rude = [place for place, (_, grades) in enumerate(comment) if grades.toxic >= _RUDE]
    for place in sorted(rude, key=lambda place: -comment[place][1].toxic)[:_RUDEST_SENTENCES]:
        if rng.random() < 0.4:
            yield _example(_around(comment, place, rng.randint(0, PASSAGE_CHARACTERS), rng))
        else:
            plain = [(sentence, CALM) for sentence in rng.sample(filler, rng.choice((0, 1, 1, 2)))]
            plain.insert(rng.randint(0, len(plain)), comment[place])
            yield _example(plain)
    if rest := [each for place, each in enumerate(comment) if place not in rude]:
        [place] = rng.choices(range(len(rest)), [1 + grades.friction for _, grades in rest])
        yield _example(_around(rest, place, rng.randint(0, PASSAGE_CHARACTERS), rng))


def in_parts(example: Example, graded: Grades, rng: random.Random) -> list[Example]:
    """A long comment as the passage that earned its grades. A calm one keeps its middle too."""
    comment = graded_sentences(text_key(example.text), example.text)
    if len(_text(comment)) > PASSAGE_CHARACTERS:
        place = max(range(len(comment)), key=lambda i: comment[i][1].toxic + comment[i][1].uncivil)
        return [Example(_text(_around(comment, place, PASSAGE_CHARACTERS, rng)), example.targets)]
    middle = [] if graded.sharp else passages(example.text)[1:-1][:_MIDDLE_PASSAGES]
    return [example, *(Example(passage, hostility_targets(graded)) for passage in middle)]


def passages(text: str) -> list[str]:
    """A comment's prose in parts that each fit about one window."""
    parts = [""]
    for sentence in read_prose(text).sentences:
        if parts[-1] and len(parts[-1]) + len(sentence) > PASSAGE_CHARACTERS:
            parts.append("")
        parts[-1] += f"{sentence}\n\n"
    return list(filter(None, parts))


def _around(comment: Graded, place: int, characters: int, rng: random.Random) -> Graded:
    """The sentence at `place`, and as many of its neighbours as fit."""
    first, last = place, place + 1
    while True:
        wider = [
            (start, end)
            for start, end in ((first - 1, last), (first, last + 1))
            if start >= 0 and end <= len(comment) and len(_text(comment[start:end])) <= characters
        ]
        if not wider:
            return comment[first:last]
        first, last = rng.choice(wider)


def _text(sentences: Graded) -> str:
    return "\n\n".join(sentence for sentence, _ in sentences)


def _example(sentences: Graded) -> Example:
    scales = zip(*((each.uncivil, each.toxic, each.friction) for _, each in sentences), strict=True)
    return Example(_text(sentences), hostility_targets(Grades(*map(max, scales))))
