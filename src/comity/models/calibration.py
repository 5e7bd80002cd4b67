"""Turns the logits of a comment's windows into its scores. Training and the runtime share it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from comity.models.heads import HEADS
from comity.models.reading import Reading

Logits = Sequence[Sequence[float]]
"""A row for each window, and a column for each of HEADS."""

Blend = Mapping[str, float]
"""The weights of raw logits, by head, and a `bias`."""

SECOND = "second:"
"""Before a head's name in a blend, it means the multilingual file's logit for the same text."""

_WITHIN_REACH = 0.6
"""The second opinion is asked for when the first comes within so many raw logits of a breach."""
_UNCONFIRMED = 1.5
"""A second opinion that is missing counts as so much lower than the first."""
_FOREIGN = HEADS.index("foreign")


class Calibration:
    """A calibrated head is a blend, or the highest of several. Other heads stay as they are."""

    def __init__(self, blends: Mapping[str, Blend | Sequence[Blend]]) -> None:
        self._blends = {
            head: [each] if isinstance(each, Mapping) else each for head, each in blends.items()
        }

    def needs_second_opinion(self, windows: Logits) -> bool:
        """The two encoders seldom misread the same comment, so a breach rests on both."""
        if (peak := english_peak(windows)) is None:
            return False
        hopeful = {head: logit + _WITHIN_REACH for head, logit in peak.items()}
        agreeing = with_second(hopeful, hopeful)
        return any(
            blended(blend, agreeing) >= 0
            for blend in self._blends.get("breach", ())
            if any(head.startswith(SECOND) for head in blend)
        )

    def reading(self, windows: Logits, second: Logits = ()) -> Reading:
        if not windows:
            return Reading(skipped="empty")
        peak = english_peak(windows)
        if peak is None:
            return Reading(skipped="language")
        opinions = with_second(peak, english_peak(second))
        logits = peak | {
            head: max(blended(blend, opinions) for blend in blends)
            for head, blends in self._blends.items()
        }
        return Reading({head: _probability(logit) for head, logit in logits.items()})


def english_peak(windows: Logits) -> dict[str, float] | None:
    """Each head's highest logit over the English windows. Junk has to be junk in all of them."""
    english = [window for window in windows if window[_FOREIGN] < 0]
    if not english:
        return None
    columns = zip(HEADS, zip(*english, strict=True), strict=True)
    return {head: min(column) if head == "junk" else max(column) for head, column in columns}


def with_second(first: Mapping[str, float], second: Mapping[str, float] | None) -> dict[str, float]:
    """All that a blend can name."""
    second = second or {head: logit - _UNCONFIRMED for head, logit in first.items()}
    return {**first, **{SECOND + head: logit for head, logit in second.items()}}


def blended(blend: Blend, logits: Mapping[str, float]) -> float:
    return sum(weight * (1.0 if head == "bias" else logits[head]) for head, weight in blend.items())


def _probability(logit: float) -> float:
    return round(1 / (1 + math.exp(-max(logit, -30.0))), 4)
