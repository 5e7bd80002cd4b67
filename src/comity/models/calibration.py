"""Turns the logits of a comment's windows into its scores. Training and the runtime share it."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence

from comity.models.heads import HEADS
from comity.models.reading import Reading

Logits = Sequence[Sequence[float]]
"""A row for each window, and a column for each of HEADS."""

_FOREIGN = HEADS.index("foreign")
_RAISED_BY_ADVERT = ("breach", "F10")


class Calibration:
    """Each calibrated head is a weighted sum of raw logits, and a `bias`. Others stay as is."""

    def __init__(self, blends: Mapping[str, Mapping[str, float]]) -> None:
        self._blends = blends

    def reading(self, windows: Logits) -> Reading:
        """An advert is a breach of F10, however polite it is."""
        if not windows:
            return Reading(skipped="empty")
        peak = english_peak(windows)
        if peak is None:
            return Reading(skipped="language")
        logits = peak | {head: blended(blend, peak) for head, blend in self._blends.items()}
        logits |= {head: max(logits[head], logits["advert"]) for head in _RAISED_BY_ADVERT}
        return Reading({head: _probability(logit) for head, logit in logits.items()})


def english_peak(windows: Logits) -> dict[str, float] | None:
    """Each head's highest logit over the English windows. Junk has to be junk in all of them."""
    english = [window for window in windows if window[_FOREIGN] < 0]
    if not english:
        return None
    columns = zip(HEADS, zip(*english, strict=True), strict=True)
    return {head: min(column) if head == "junk" else max(column) for head, column in columns}


def blended(blend: Mapping[str, float], logits: Mapping[str, float]) -> float:
    return sum(weight * (1.0 if head == "bias" else logits[head]) for head, weight in blend.items())


def _probability(logit: float) -> float:
    return round(1 / (1 + math.exp(-max(logit, -30.0))), 4)
