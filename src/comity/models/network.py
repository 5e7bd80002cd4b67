"""One model file at work: its encoder, its heads and their calibration."""

from __future__ import annotations

import json
from array import array
from collections.abc import Sequence
from functools import partial
from operator import mul
from pathlib import Path
from typing import Any

from comity.core.errors import ModelError
from comity.models import weights
from comity.models.calibration import Calibration, Logits
from comity.models.heads import HEADS, SPAM
from comity.models.pieces import Pieces
from comity.models.slot import EncoderSlot

_NEVER = -30.0


class Network:
    def __init__(self, path: Path, slot: EncoderSlot) -> None:
        self._path = path
        self._encoder = partial(slot.holding, path.absolute())
        pieces = self._encoder().metadata(weights.PIECES_KEY)
        self._pieces = Pieces(pieces) if pieces else None
        stored = json.loads(self._encoder().metadata(weights.HEADS_KEY) or "{}")
        if stored.get("format") != weights.FORMAT:
            raise ModelError(
                f"{path}: the model's heads have format {stored.get('format')}, "
                f"and this Comity reads format {weights.FORMAT}"
            )
        # Weights that were trained before the heads for spam existed score 0 on them.
        rows = dict.fromkeys(SPAM, ()) | stored["weights"]
        biases = dict.fromkeys(SPAM, _NEVER) | stored["bias"]
        self._heads = [(array("d", rows[head]), biases[head]) for head in HEADS]
        self._fitted: dict[str, dict[str, Any]] = stored.get("fitted", {})
        self._tokens: dict[str, list[int]] = {}
        self._known: dict[tuple[int, ...], list[float]] = {}
        self.calibration = Calibration(stored["calibration"])
        self.languages: tuple[str, ...] = tuple(stored.get("languages", ()))
        """Those that a multilingual file reads."""
        self.public_languages: tuple[str, ...] = tuple(stored.get("public_languages", ()))

    def fitted(self, name: str) -> dict[str, Any]:
        if name not in self._fitted:
            raise ModelError(f"{self._path}: the model has no {name}")
        return self._fitted[name]

    def tokenize(self, text: str) -> list[int]:
        """A text is cut once, until `forget`."""
        if text not in self._tokens:
            self._tokens[text] = (self._pieces or self._encoder()).tokenize(text)
        return self._tokens[text]

    def logits(self, passages: Sequence[Sequence[Sequence[int]]]) -> list[Logits]:
        """For each passage of windows. A window is encoded once, until `forget`."""
        distinct = dict.fromkeys(tuple(window) for passage in passages for window in passage)
        new = [window for window in distinct if window not in self._known]
        vectors = self._encoder().embed(new) if new else []
        for window, vector in zip(new, vectors, strict=True):
            # NumPy would take longer to import than these sums take for a long thread.
            self._known[window] = [sum(map(mul, row, vector), bias) for row, bias in self._heads]
        return [[self._known[tuple(window)] for window in passage] for passage in passages]

    def forget(self) -> None:
        self._tokens.clear()
        self._known.clear()
