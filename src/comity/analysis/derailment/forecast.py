"""What a forecaster says of a thread, and the interface that both tiers answer."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any, Literal, Protocol

from comity.analysis.contribution.verdict import Tier
from comity.core.thread import Thread

Level = Literal["calm", "tense", "hot"]

TENSE = 0.3
HOT = 0.7


def level_of(probability: float, tense: float = TENSE, hot: float = HOT) -> Level:
    """A thread is tense from one threshold, and hot above the other."""
    if probability > hot:
        return "hot"
    return "tense" if probability >= tense else "calm"


@dataclass(frozen=True)
class Forecast:
    """How likely a thread is to turn toxic."""

    id: str
    probability: float
    summary: str
    """The thread's dynamics. It names no person and no technical detail."""
    curve: tuple[float, ...]
    """The built-in tier's probability after each comment."""
    model: str
    tier: Tier = "built-in"
    turning_point: int | None = None
    """The number of the comment where the tone turned. The opening post is 1."""
    trigger: str | None = None
    """What the tension seems to come from, such as `technical disagreement`."""
    digest: str | None = None
    """Set by the chat tier: identifies the comments that the summary covers."""
    language: str | None = None
    """That of most of the comments that were read."""
    unread: tuple[int, ...] = ()
    """The numbers of the comments whose language could not be read, in whole or in part."""
    public_curve: tuple[float, ...] | None = None
    """If some comments are unread or in a private language, the curve that the rest bears out."""

    def in_public(self) -> Forecast:
        """What a label or a reminder can rest on."""
        if not (curve := self.public_curve):
            return self
        probability = min(self.probability, curve[-1])
        return replace(self, probability=probability, curve=curve, public_curve=None)

    @property
    def level(self) -> Level:
        return level_of(self.probability)

    def to_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "probability": self.probability,
            "level": self.level,
            "summary": self.summary,
            "curve": list(self.curve),
            "turning_point": self.turning_point,
            "trigger": self.trigger,
            "language": self.language,
            "unread": list(self.unread),
            "private": self.in_public().level != self.level,
            "model": self.model,
            "tier": self.tier,
        }


class Forecaster(Protocol):
    def forecast(self, thread: Thread, previous: Forecast | None = None) -> Forecast:
        """Forecast from the whole thread. A tier may update its `previous` summary instead."""
