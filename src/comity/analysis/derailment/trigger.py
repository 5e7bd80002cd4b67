"""What a thread's tension seems to come from, told from what its authors do."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from typing import Any

from comity.analysis.derailment.turns import Turn
from comity.models.heads import ACTS


def profile(turns: Sequence[Turn]) -> list[float]:
    """The acts of the opening turn, then those of the whole thread weighted by friction."""
    friction = sum(turn.reading["friction"] for turn in turns) or 1.0
    overall = (
        sum(turn.reading[act] * turn.reading["friction"] for turn in turns) / friction
        for act in ACTS
    )
    return [math.sqrt(share) for share in (*(turns[0].reading[act] for act in ACTS), *overall)]


def trigger_of(turns: Sequence[Turn], model: Mapping[str, Any]) -> str | None:
    """The likeliest trigger, when it is likely enough to name."""
    values = (*profile(turns), 1.0)
    odds: dict[str, float] = {
        name: math.exp(sum(weight * value for weight, value in zip(row, values, strict=True)))
        for name, row in model["weights"].items()
    }
    best = max(odds, key=odds.__getitem__)
    sure = odds[best] / sum(odds.values()) >= model["threshold"]
    return best if sure and best in model["named"] else None
