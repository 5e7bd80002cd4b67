"""Whether a score is low, medium or high."""

from __future__ import annotations

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal, get_args

from comity.core.errors import InputError

Level = Literal["low", "medium", "high"]
LEVELS: tuple[Level, ...] = get_args(Level)

FEWEST_FOR_QUARTILES = 4


@dataclass(frozen=True)
class Bounds:
    """The highest score that is still low, and the highest that is still medium."""

    low: float
    medium: float

    def __post_init__(self) -> None:
        if not -math.inf < self.low <= self.medium < math.inf:
            raise InputError(
                "the bounds of low and medium must be finite and in that order, "
                f"but they are {self.low:g} and {self.medium:g}"
            )

    def level(self, score: float) -> Level:
        if score > self.medium:
            return "high"
        return "medium" if score > self.low else "low"


PAPER = Bounds(-0.1, 0.0)
"""The quartiles of the paper's Reddit conversations."""


def quartiles(scores: Sequence[float]) -> Bounds:
    """Bounds that make the bottom quarter of these scores low, and the top quarter high."""
    if len(scores) < FEWEST_FOR_QUARTILES:
        raise InputError(
            f"quartiles need at least {FEWEST_FOR_QUARTILES} threads with a comment that counts, "
            f"not {len(scores)}"
        )
    first, _, third = statistics.quantiles(scores, method="inclusive")
    return Bounds(settled(first), settled(third))


def settled(number: float) -> float:
    """Without floating-point noise, which would tip a score over a boundary, and never -0.0."""
    return round(number, 10) + 0.0
