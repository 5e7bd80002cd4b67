"""Markdown in, scores out: prose, windows, the encoder and its heads."""

from __future__ import annotations

import json
from collections.abc import Sequence
from operator import mul
from pathlib import Path
from typing import Any

from comity.core.contacts import contact_lines, with_introduction
from comity.core.errors import ModelError
from comity.core.flags import NEGATIVE_FLAGS, Flag
from comity.core.prose import read_prose
from comity.models import weights
from comity.models.calibration import Calibration, Logits
from comity.models.encoder import Encoder
from comity.models.heads import HEADS, SPAM
from comity.models.reading import Reading
from comity.models.windows import cut

_NEVER = -30.0
_SURE_EXPOSURE = 0.8
"""Code and quotes are full of harmless addresses, so F9 needs this score there."""


class Scorer:
    def __init__(self, path: Path) -> None:
        self._path = path
        self._encoder = Encoder(path)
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
        self._calibration = Calibration(stored["calibration"])
        self._fitted: dict[str, dict[str, Any]] = stored["fitted"]

    def fitted(self, name: str) -> dict[str, Any]:
        if name not in self._fitted:
            raise ModelError(f"{self._path}: the model has no {name}")
        return self._fitted[name]

    def read(self, bodies: Sequence[str]) -> list[Reading]:
        proses = [read_prose(body) for body in bodies]
        spoken = self._read([prose.sentences for prose in proses])
        pasted = self._read([with_introduction(prose, contact_lines(prose)) for prose in proses])
        return [_with_exposure(*pair) for pair in zip(spoken, pasted, strict=True)]

    def sentences(self, body: str) -> list[tuple[str, Reading]]:
        prose = read_prose(body)
        lines = contact_lines(prose)
        spoken = self._read([[sentence] for sentence in prose.sentences])
        pasted = self._read([with_introduction(prose, [line]) for line in lines])
        exposed = [_with_exposure(Reading(skipped="empty"), reading) for reading in pasted]
        pairs = zip((*prose.sentences, *lines), (*spoken, *exposed), strict=True)
        return [(sentence, reading) for sentence, reading in pairs if not reading.skipped]

    def _window_logits(self, windows: Sequence[Sequence[int]]) -> Logits:
        """NumPy would take longer to import than these sums take for a long thread."""
        return [
            [sum(map(mul, row, vector), bias) for row, bias in self._heads]
            for vector in self._encoder.embed(windows)
        ]

    def _read(self, passages: Sequence[Sequence[str]]) -> list[Reading]:
        """One reading for each passage of sentences. A window that recurs is encoded once."""
        distinct: dict[tuple[int, ...], int] = {}
        rows, other_script = [], []
        for sentences in passages:
            windows, unreadable = cut(sentences, self._encoder.tokenize)
            rows.append([distinct.setdefault(tuple(each), len(distinct)) for each in windows])
            other_script.append(unreadable)
        logits = self._window_logits(list(distinct))
        readings = [self._calibration.reading([logits[row] for row in each]) for each in rows]
        return [
            Reading(skipped="language") if foreign and reading["breach"] < 0.5 else reading
            for reading, foreign in zip(readings, other_script, strict=True)
        ]


def _with_exposure(spoken: Reading, pasted: Reading) -> Reading:
    """Private information counts wherever it stands. Nothing else that was pasted does."""
    exposure = min(pasted["breach"], pasted[Flag.F9])
    if exposure < _SURE_EXPOSURE or max(NEGATIVE_FLAGS, key=pasted.__getitem__) != Flag.F9:
        return spoken
    raised = {head: max(spoken[head], pasted[head]) for head in ("breach", "toxic", Flag.F9.value)}
    return Reading({head: raised.get(head, spoken[head]) for head in HEADS})
