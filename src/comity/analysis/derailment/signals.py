"""What the forecaster knows of a thread after each turn."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence

from comity.analysis.derailment.turns import Turn

_MEMORY = 0.8
"""The share of a turn's weight that is left one turn later, which lets a thread cool."""

_USUAL_LIKENESS = 0.3
_USUAL_TURNS = 1.5
"""A thread starts as if this many usual turns came before it, so that one post cannot decide."""


def signals(turns: Sequence[Turn]) -> Iterator[dict[str, float]]:
    """For each prefix, four signs that rise with the risk. Time is linear in the thread.

    They are the sharpness and the friction that have built up, the lack of agreement, and how
    much the comments resemble those of threads that were locked.
    """
    sums = dict.fromkeys(("edge", "friction", "agrees"), 0.0)
    likeness, weight = _USUAL_TURNS * _log_odds(_USUAL_LIKENESS), _USUAL_TURNS
    for turn in turns:
        sums = {head: _MEMORY * total + turn.reading[head] for head, total in sums.items()}
        likeness = _MEMORY * likeness + _log_odds(turn.reading["derails"])
        weight = _MEMORY * weight + 1
        yield {
            "sharpness": math.log(0.1 + sums["edge"]),
            "friction": math.log(0.1 + sums["friction"]),
            "discord": -math.log(0.1 + sums["agrees"]),
            "likeness": likeness / weight,
        }


def probabilities(turns: Sequence[Turn], weights: Mapping[str, float]) -> list[float]:
    """The probability of turning toxic after each turn."""
    return [round(1 / (1 + math.exp(-logit)), 4) for logit in logits(turns, weights)]


def logits(turns: Sequence[Turn], weights: Mapping[str, float]) -> list[float]:
    return [
        weights["bias"] + sum(weights[name] * value for name, value in prefix.items())
        for prefix in signals(turns)
    ]


def _log_odds(score: float) -> float:
    return math.log((score + 0.01) / (1.01 - score))
