"""The conversation incivility metric of Yu et al. (2025): S = αA − βP − (1 − α − β)N."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from comity.analysis.incivility.levels import PAPER, Level, settled
from comity.core.errors import InputError
from comity.core.thread import Comment, Thread
from comity.models.builtin import BuiltinModel
from comity.models.reading import LIKELY, Reading

NORM_VIOLATION = "norm_violation"
"""The one dimension that is no head of the model: a moderator hid or deleted the comment."""
ANTISOCIAL = ("offensive", "hateful", "abusive", NORM_VIOLATION)
PROSOCIAL = ("empathy", "norms", "positiveness", "politeness")

FUNCTIONS: Mapping[str, Callable[[int], float]] = {
    "sqrt": math.sqrt,
    "log": lambda count: math.log2(1 + count),
    "linear": float,
}
"""The choices of f. Each makes 1 of a single comment, so they share the levels."""

_NEUTRAL = "neutral"


def _check(setting: str, chosen: Sequence[str], known: Sequence[str]) -> None:
    for name in chosen:
        if name not in known:
            raise InputError(f"{setting}: {name[:40]!r} is not one of {', '.join(known)}")
        if chosen.count(name) > 1:
            raise InputError(f"{setting}: {name} is named twice")


@dataclass(frozen=True)
class Components:
    """A, P and N, before they are weighted."""

    antisocial: float
    prosocial: float
    neutral: float


@dataclass(frozen=True)
class Metric:
    """The metric's settings. The defaults agreed best with people in the paper."""

    alpha: float = 0.75
    beta: float = 0.15
    f: str = "sqrt"
    antisocial: tuple[str, ...] = ("offensive", "hateful", "abusive")
    prosocial: tuple[str, ...] = ("positiveness",)

    def __post_init__(self) -> None:
        if not (self.alpha >= 0 and self.beta >= 0 and self.neutral_weight >= 0):
            raise InputError(
                "alpha and beta must be 0 or more and add up to at most 1, "
                f"but they are {self.alpha:g} and {self.beta:g}"
            )
        _check("f", (self.f,), tuple(FUNCTIONS))
        _check("antisocial", self.antisocial, ANTISOCIAL)
        _check("prosocial", self.prosocial, PROSOCIAL)

    @property
    def neutral_weight(self) -> float:
        return settled(1 - self.alpha - self.beta)

    @property
    def dimensions(self) -> tuple[str, ...]:
        return (*self.antisocial, *self.prosocial)

    def score(self, components: Components) -> float:
        return settled(
            self.alpha * components.antisocial
            - self.beta * components.prosocial
            - self.neutral_weight * components.neutral
        )


DEFAULT = Metric()


@dataclass(frozen=True)
class Incivility:
    """The measure of one conversation."""

    score: float
    components: Components
    counts: Mapping[str, int]
    """How many comments show each chosen dimension, and how many are `neutral`."""
    counted: int
    skipped: int
    """Bots' comments, and those that the model could not read."""

    @property
    def level(self) -> Level:
        """By the paper's bounds."""
        return PAPER.level(self.score)

    def to_json(self) -> dict[str, Any]:
        return {
            "score": self.score,
            "components": {name: settled(value) for name, value in vars(self.components).items()},
            "counts": dict(self.counts),
            "counted": self.counted,
            "skipped": self.skipped,
        }


def measure(
    comments: Sequence[Comment], readings: Sequence[Reading], metric: Metric = DEFAULT
) -> Incivility:
    """Needs no text, only who wrote each comment. Each unknown author is a person of their own."""
    authors: dict[str, Counter[str | int]] = {
        name: Counter() for name in (*metric.dimensions, _NEUTRAL)
    }
    counted = 0
    for index, (comment, reading) in enumerate(zip(comments, readings, strict=True)):
        shown = _shown(comment, reading, metric)
        counted += bool(shown)
        for name in shown:
            authors[name][comment.author.casefold() if comment.author else index] += 1

    def component(names: Sequence[str]) -> float:
        counts = (count for name in names for count in authors[name].values())
        return math.fsum(map(FUNCTIONS[metric.f], counts)) / max(len(names), 1)

    components = Components(*map(component, (metric.antisocial, metric.prosocial, (_NEUTRAL,))))
    totals = {name: counts.total() for name, counts in authors.items()}
    return Incivility(
        metric.score(components), components, totals, counted, len(comments) - counted
    )


def measure_thread(
    thread: Thread, model: BuiltinModel, metric: Metric = DEFAULT, after: int = 0
) -> Incivility:
    """The whole thread, or what followed the comment with this number. The opening post is 1."""
    comments = thread.contributions[after:]
    readings = model.read_comments(comments)
    return measure(comments, readings, metric)


def _shown(comment: Comment, reading: Reading, metric: Metric) -> list[str]:
    """What a comment counts as. One that was not read is not known to be neutral."""
    if comment.by_bot:
        return []
    present = [
        name
        for name in metric.dimensions
        if (comment.violates_norms if name == NORM_VIOLATION else reading[name] >= LIKELY)
    ]
    return present if present or reading.skipped else [_NEUTRAL]
