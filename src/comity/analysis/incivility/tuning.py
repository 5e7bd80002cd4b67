"""Finds the α and β that agree best with a person's judgements of pairs of conversations."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal

from comity.analysis.incivility.levels import settled
from comity.analysis.incivility.metric import Components, Metric
from comity.core.errors import InputError

Pair = tuple[Components, Components]
"""The conversation that the person found more uncivil, then the other."""
Outcome = Literal["agrees", "ties", "disagrees"]

_STEPS = 20
_FEWEST_PAIRS = 2


@dataclass(frozen=True)
class Tuning:
    metric: Metric
    pairs: int
    kappa: float
    """Cohen's κ of the tuned metric, on the pairs that chose it."""
    held_out_kappa: float
    """With each pair judged by weights that were tuned on all the others."""
    untuned_kappa: float


def tune(pairs: Sequence[Pair], start: Metric) -> Tuning:
    """Try every step of 0.05. Among weights that agree equally well, the nearest to `start` win."""
    if len(pairs) < _FEWEST_PAIRS:
        raise InputError(f"tuning needs at least {_FEWEST_PAIRS} judged pairs, not {len(pairs)}")
    outcomes = {metric: [_outcome(metric, pair) for pair in pairs] for metric in _grid(start)}
    tallies = {metric: Counter(each) for metric, each in outcomes.items()}
    best = max(tallies, key=lambda metric: kappa(tallies[metric]))

    def held_out(index: int) -> Outcome:
        rest = {
            metric: kappa(tally - Counter([outcomes[metric][index]]))
            for metric, tally in tallies.items()
        }
        return outcomes[max(rest, key=rest.__getitem__)][index]

    unseen = Counter(map(held_out, range(len(pairs))))
    return Tuning(best, len(pairs), kappa(tallies[best]), kappa(unseen), kappa(tallies[start]))


def kappa(tally: Mapping[Outcome, int]) -> float:
    """Cohen's κ with each pair taken in both orders, so that its order in a file cannot matter.

    The person then picks each side half the time, and a tie is a third answer that never agrees.
    """
    total = sum(tally.values())
    observed = tally.get("agrees", 0) / total
    by_chance = (1 - tally.get("ties", 0) / total) / 2
    return settled((observed - by_chance) / (1 - by_chance))


def _grid(start: Metric) -> list[Metric]:
    """`start` and the steps, the nearest to it first."""
    steps = (
        replace(start, alpha=alpha / _STEPS, beta=beta / _STEPS)
        for alpha in range(_STEPS + 1)
        for beta in range(_STEPS + 1 - alpha)
    )
    origin = (start.alpha, start.beta)
    return sorted([start, *steps], key=lambda each: math.dist((each.alpha, each.beta), origin))


def _outcome(metric: Metric, pair: Pair) -> Outcome:
    worse, better = map(metric.score, pair)
    if worse == better:
        return "ties"
    return "agrees" if worse > better else "disagrees"
