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
    """For each prefix, the logarithm of how much of each sign has built up. Time is linear.

    `discord` is the lack of agreement, and `likeness` is how much the comments resemble those of
    threads that were locked. A model's forecaster weighs only some of the signals.
    """
    sums: dict[str, float] = {}
    likeness, weight = _USUAL_TURNS * _log_odds(_USUAL_LIKENESS), _USUAL_TURNS
    for turn, signs in zip(turns, _signs(turns), strict=True):
        sums = {name: _MEMORY * sums.get(name, 0.0) + value for name, value in signs.items()}
        likeness = _MEMORY * likeness + _log_odds(turn.reading["derails"])
        weight = _MEMORY * weight + 1
        built_up = {name: math.log(0.1 + total) for name, total in sums.items()}
        yield built_up | {"discord": -built_up["agreement"], "likeness": likeness / weight}


def _signs(turns: Sequence[Turn]) -> Iterator[dict[str, float]]:
    """What each turn adds. A turn answers the one before it, if someone else spoke that."""
    pairs: set[frozenset[str]] = set()
    for before, turn in zip((None, *turns), turns, strict=False):
        reading = turn.reading
        unmoderated = 1 - reading["moderates"]
        quarrel = reading["friction"] * unmoderated
        answered = before if before and before.speaker != turn.speaker else None
        pair = frozenset((turn.speaker, answered.speaker) if answered else ())
        yield {
            "sharpness": reading["edge"],
            "friction": reading["friction"],
            "agreement": reading["agrees"],
            "rudeness": reading["edge"] * unmoderated,
            "quarrel": quarrel,
            "same_pair_quarrel": quarrel * (pair in pairs),
            "suggestion": reading["suggests"],
        }
        if answered:
            pairs.add(pair)


def probabilities(turns: Sequence[Turn], weights: Mapping[str, float]) -> list[float]:
    """The probability of turning toxic after each turn."""
    return [round((1 + math.tanh(logit / 2)) / 2, 4) for logit in logits(turns, weights)]


def logits(turns: Sequence[Turn], weights: Mapping[str, float]) -> list[float]:
    return [
        weights["bias"] + sum(weights.get(name, 0.0) * value for name, value in prefix.items())
        for prefix in signals(turns)
    ]


def _log_odds(score: float) -> float:
    return math.log((score + 0.01) / (1.01 - score))
