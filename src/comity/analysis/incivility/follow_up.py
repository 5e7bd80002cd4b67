"""Forecasts the level of the conversation that follows a reply to a hostile post."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from comity.analysis.derailment.turns import turns_of
from comity.analysis.incivility.levels import LEVELS, Level
from comity.core.thread import Comment
from comity.models.reading import LIKELY, Reading

FITTED = "reply"
"""The name of the parameters in the model file, for `BuiltinModel.fitted`."""

_POST_HEADS = ("uncivil", "toxic")
_REPLY_HEADS = ("uncivil", "toxic", "positive", "asks", "moderates")
"""A reply's tone, and whether it invites an answer or closes the matter."""


@dataclass(frozen=True)
class Exchange:
    """A hostile post, and the reply that someone else gave straight after it."""

    number: int
    """The reply's place in the thread. The opening post is 1."""
    features: Mapping[str, float]
    """Only what is known before the reply is posted.

    None tells of authors or dates, whose absence from the training data marks the heated threads.
    """


@dataclass(frozen=True)
class FollowUp:
    """The forecast after one reply, with how far its model can be trusted."""

    probabilities: Mapping[Level, float]
    usual: Mapping[Level, float]
    """Each level's share among the replies that the model learnt from."""
    weighted_f1: float
    baseline_f1: float
    beats_baseline: bool

    @property
    def level(self) -> Level:
        return likeliest(self.probabilities)

    def to_json(self) -> dict[str, Any]:
        return {"level": self.level, **vars(self)}


def is_hostile(reading: Reading) -> bool:
    return any(reading[head] >= LIKELY for head in _POST_HEADS)


def exchanges(comments: Sequence[Comment], readings: Sequence[Reading]) -> Iterator[Exchange]:
    """Each exchange in a thread. Bots and what could not be read do not come between its two."""
    toxic = 0.0
    for length, (post, reply) in enumerate(pairwise(turns_of(comments, readings)), 1):
        toxic += post.reading["toxic"]
        if is_hostile(post.reading) and post.speaker.casefold() != reply.speaker.casefold():
            features = {
                **{f"post_{head}": post.reading[head] for head in _POST_HEADS},
                **{f"reply_{head}": reply.reading[head] for head in _REPLY_HEADS},
                "thread_toxic": toxic / length,
                "thread_length": math.log(length),
            }
            yield Exchange(reply.number, features)


def probabilities(
    exchange: Exchange, weights: Mapping[Level, Mapping[str, float]]
) -> dict[Level, float]:
    """A multinomial logistic model, with a `bias` and a weight a feature for each level."""
    values = {**exchange.features, "bias": 1.0}
    odds = {
        level: math.exp(sum(weight * values[name] for name, weight in weights[level].items()))
        for level in LEVELS
    }
    return {level: round(odds[level] / sum(odds.values()), 4) for level in LEVELS}


def likeliest(shares: Mapping[Level, float]) -> Level:
    return max(LEVELS, key=shares.__getitem__)


def forecast_follow_up(exchange: Exchange, fitted: Mapping[str, Any]) -> FollowUp:
    return FollowUp(
        probabilities(exchange, fitted["weights"]),
        fitted["shares"],
        fitted["weighted_f1"],
        fitted["baseline_f1"],
        fitted["beats_baseline"],
    )


def escalation_risk(
    comments: Sequence[Comment], readings: Sequence[Reading], fitted: Mapping[str, Any]
) -> float | None:
    """The probability of a high follow-up to the thread's latest exchange, to rank threads by.

    None unless the model beats the baseline and someone has replied to a hostile post.
    """
    found = list(exchanges(comments, readings)) if fitted["beats_baseline"] else []
    return probabilities(found[-1], fitted["weights"])["high"] if found else None
