"""What a forecaster says of a thread, and the interface that both tiers answer."""

from __future__ import annotations

from dataclasses import dataclass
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
            "model": self.model,
            "tier": self.tier,
        }


class Forecaster(Protocol):
    def forecast(self, thread: Thread, previous: Forecast | None = None) -> Forecast:
        """Forecast from the whole thread. A tier may update its `previous` summary instead."""
