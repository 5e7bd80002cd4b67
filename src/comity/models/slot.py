"""Keeps one encoder in memory at a time. Loading one again takes about as long as a comment."""

from __future__ import annotations

from pathlib import Path

from comity.core.errors import ModelError
from comity.models import weights
from comity.models.encoder import Encoder


class EncoderSlot:
    def __init__(self) -> None:
        self._held: dict[Path, Encoder] = {}
        self._checksums: dict[Path, str] = {}

    def holding(self, path: Path) -> Encoder:
        """The encoder of a file that was verified. Keep no reference to it."""
        if path not in self._held:
            self.empty()
            checksum = weights.stated_checksum(path)
            if self._checksums.setdefault(path, checksum) != checksum:
                raise ModelError(f"{path}: the model file was replaced while it was in use")
            self._held[path] = Encoder(path)
        return self._held[path]

    def empty(self) -> None:
        self._held.clear()
