"""Turns the logits of a comment's windows into its scores. Training and the runtime share it."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
from numpy.typing import NDArray

from comity.models.heads import HEADS
from comity.models.reading import Reading

Logits = NDArray[np.float32]
"""A row for each window, and a column for each of HEADS."""

_FOREIGN, _JUNK = HEADS.index("foreign"), HEADS.index("junk")
_BY_ADVERT = ("breach", "F10")


class Calibration:
    """Each calibrated head is a weighted sum of raw logits, and a `bias`. Others stay as is."""

    def __init__(self, blends: Mapping[str, Mapping[str, float]]) -> None:
        self._matrix = np.eye(len(HEADS))
        self._bias = np.zeros(len(HEADS))
        for head, blend in blends.items():
            self._matrix[HEADS.index(head)] = [blend.get(source, 0.0) for source in HEADS]
            self._bias[HEADS.index(head)] = blend.get("bias", 0.0)

    def reading(self, windows: Logits) -> Reading:
        """An advert is a breach of F10, however polite it is."""
        if not len(windows):
            return Reading(skipped="empty")
        highest = english_peak(windows)
        if highest is None:
            return Reading(skipped="language")
        logits = np.clip(self._matrix @ highest + self._bias, -30, 30)
        scores = dict(zip(HEADS, (1 / (1 + np.exp(-logits))).round(4).tolist(), strict=True))
        return Reading(scores | {head: max(scores[head], scores["advert"]) for head in _BY_ADVERT})


def english_peak(windows: Logits) -> Logits | None:
    """Each head's highest logit over the English windows. Junk has to be junk in all of them."""
    english = windows[windows[:, _FOREIGN] < 0]
    if not len(english):
        return None
    peak: Logits = english.max(axis=0)
    peak[_JUNK] = english[:, _JUNK].min()
    return peak
