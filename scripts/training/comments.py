"""Training examples from real comments: people's labels, joined with the model-labelled ones."""

from __future__ import annotations

import html
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path

from comity.core.flags import ALL_FLAGS, NEGATIVE_FLAGS, POSITIVE_FLAGS
from comity.models.heads import ACTS, TONES
from scripts.training.example import MODEL_LABELLED, Example, read_rows
from scripts.training.github import Case

_ACT_LETTERS = dict(zip("pqseadrumcib", ACTS, strict=True))
_THREAD_TURNS = 14
_PEOPLES_SHARE = 0.7
"""The weight of people's label in `uncivil`. The rest is the model's grade, to even out noise."""


@dataclass(frozen=True)
class Grades:
    """One line of data/labels. The scales run from 0 to 9."""

    uncivil: int
    toxic: int
    friction: int
    flags: frozenset[str]
    acts: frozenset[str]

    @classmethod
    def parse(cls, uncivil: str, toxic: str, friction: str, flags: str, acts: str) -> Grades:
        return cls(
            int(uncivil),
            int(toxic),
            int(friction),
            frozenset(f"F{number}" for number in flags.split(",") if number != "-"),
            frozenset(_ACT_LETTERS[letter] for letter in acts if letter != "-"),
        )


@cache
def grades(pattern: str = "github-comments") -> dict[str, Grades]:
    """By comment id, or by `corpus:row`."""
    paths = sorted((MODEL_LABELLED / "labels").glob(f"{pattern}.txt"))
    lines = (line for path in paths for line in path.read_text().splitlines())
    return {comment: Grades.parse(*fields) for comment, *fields in map(str.split, lines)}


def comment_examples(cases: Sequence[Case]) -> Iterator[Example]:
    for case in cases:
        for position, comment in enumerate(case.thread.comments):
            if graded := grades().get(comment.id):
                targets = _graded_targets(graded) | _peoples_targets(case, position, graded)
                if comment.body.isascii():
                    targets["foreign"] = 0.0
                yield Example(comment.body, targets)


def graded_examples(corpora: Path) -> Iterator[Example]:
    """Rows of the public corpora graded by the guide, and written examples of mild friction."""
    yield from graded_rows(corpora, "corpus-rows")
    written = MODEL_LABELLED / "examples" / "graded" / "friction.tsv"
    for line in written.read_text("utf-8").splitlines():
        fields, text = line.split("\t")
        yield _graded_example(text.replace("\\n", "\n"), Grades.parse(*fields.split()))


def graded_rows(corpora: Path, pattern: str) -> Iterator[Example]:
    """The corpora's rows that the matching files of data/labels grade."""
    rows = cache(lambda corpus: read_rows(corpora / f"{corpus}.csv.gz"))
    for place, graded in grades(pattern).items():
        corpus, row = place.split(":")
        yield _graded_example(html.unescape(rows(corpus)[int(row)]["text"]), graded)


def _graded_example(text: str, graded: Grades) -> Example:
    known = {"uncivil": _ramp(graded.uncivil, 0, 7), "foreign": 0.0}
    return Example(text, _graded_targets(graded) | known)


def _graded_targets(graded: Grades) -> dict[str, float]:
    breach = not graded.flags.isdisjoint(NEGATIVE_FLAGS)
    targets = {flag.value: float(flag in graded.flags) for flag in ALL_FLAGS}
    targets |= {act: float(act in graded.acts) for act in ACTS}
    targets |= {
        "edge": graded.uncivil / 9,
        "friction": graded.friction / 9,
        "toxic": _ramp(graded.toxic, 0.5, 8),
        # Either side of the line is doubtful, so the grade of toxicity softens the flag.
        "breach": 0.6 * breach + 0.4 * _ramp(graded.toxic, 3, 7),
        "positive": float(not breach and not graded.flags.isdisjoint(POSITIVE_FLAGS)),
        "abusive": _ramp(graded.toxic, 2, 7),
        "empathy": float("F1" in graded.flags),
        "norms": float(not graded.flags.isdisjoint(POSITIVE_FLAGS[1:])),
    }
    if graded.toxic <= 2:
        targets |= {"offensive": 0.0, "hateful": 0.0}
    if graded.uncivil >= 3:
        targets |= {"positiveness": 0.0, "politeness": 0.0}
    return targets


def _peoples_targets(case: Case, position: int, graded: Grades) -> dict[str, float]:
    """Nobody labelled the tones of ordinary threads, which are civil where the grade agrees."""
    tone = case.tones.get(case.thread.comments[position].id)
    suspected = _ramp(graded.uncivil, 0, 7)
    if case.tones:
        uncivil = _PEOPLES_SHARE * bool(tone) + (1 - _PEOPLES_SHARE) * suspected
    else:
        uncivil = 0.7 * suspected
    targets = {"uncivil": uncivil}
    if case.tones or graded.uncivil <= 2:
        targets |= {name: float(name == tone) for name in TONES}
    if position == case.first_toxic:
        targets["toxic"] = 0.4 + 0.6 * _ramp(graded.toxic, 0.5, 8)
    # A few very long threads would otherwise supply most of this head's examples.
    if position < _THREAD_TURNS or 0 <= (case.first_toxic or 0) - position < _THREAD_TURNS:
        targets["derails"] = float(case.outcome != "ordinary")
    return targets


def _ramp(value: float, low: float, high: float) -> float:
    return min(1.0, max(0.0, (value - low) / (high - low)))
