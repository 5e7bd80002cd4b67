"""One model file at work: its encoder, its heads and their calibration."""

from __future__ import annotations

import json
from collections.abc import Sequence
from operator import mul
from pathlib import Path
from typing import Any

from comity.core.errors import ModelError
from comity.models import weights
from comity.models.calibration import Calibration, Logits
from comity.models.encoder import Encoder
from comity.models.heads import HEADS, SPAM

_NEVER = -30.0


class Network:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._encoder = Encoder(path)
        self.tokenize = self._encoder.tokenize
        stored = json.loads(self._encoder.metadata(weights.HEADS_KEY) or "{}")
        if stored.get("format") != weights.FORMAT:
            raise ModelError(
                f"{path}: the model's heads have format {stored.get('format')}, "
                f"and this Comity reads format {weights.FORMAT}"
            )
        # Weights that were trained before the heads for spam existed score 0 on them.
        rows = dict.fromkeys(SPAM, ()) | stored["weights"]
        biases = dict.fromkeys(SPAM, _NEVER) | stored["bias"]
        self._heads = [(rows[head], biases[head]) for head in HEADS]
        self._fitted: dict[str, dict[str, Any]] = stored.get("fitted", {})
        self._known: dict[tuple[int, ...], list[float]] = {}
        self.calibration = Calibration(stored["calibration"])
        self.languages: tuple[str, ...] = tuple(stored.get("languages", ()))
        """Those that a multilingual file reads."""
        self.public_languages: tuple[str, ...] = tuple(stored.get("public_languages", ()))

    def fitted(self, name: str) -> dict[str, Any]:
        if name not in self._fitted:
            raise ModelError(f"{self._path}: the model has no {name}")
        return self._fitted[name]

    def logits(self, passages: Sequence[Sequence[Sequence[int]]]) -> list[Logits]:
        """For each passage of windows. A window is encoded once, until `forget`."""
        distinct = dict.fromkeys(tuple(window) for passage in passages for window in passage)
        new = [window for window in distinct if window not in self._known]
        for window, vector in zip(new, self._encoder.embed(new), strict=True):
            # NumPy would take longer to import than these sums take for a long thread.
            self._known[window] = [sum(map(mul, row, vector), bias) for row, bias in self._heads]
        return [[self._known[tuple(window)] for window in passage] for passage in passages]

    def forget(self) -> None:
        self._known.clear()
