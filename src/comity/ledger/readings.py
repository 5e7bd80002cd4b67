"""Keeps the model's scores in the ledger, so that an unchanged comment is not scored again."""

from __future__ import annotations

import base64
import hashlib
import struct
from collections.abc import Iterator, Mapping, MutableMapping, Sequence
from typing import Any

from comity.ledger.records import Heads, ReadingRecord, Record
from comity.ledger.store import Ledger
from comity.models.reading import Reading


class Readings(MutableMapping[str, Reading]):
    """The `readings` that `load_analysts` takes. Each is fetched from the file when asked for."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        self._names: dict[str, tuple[str, ...]] = {}

    def __getitem__(self, key: str) -> Reading:
        record = self._ledger.latest(ReadingRecord, subject=key)
        if record is None or (names := self._heads(record.heads)) is None:
            raise KeyError(key)
        try:
            scores = _unpacked(names, record.packed)
            public = None if record.public is None else _unpacked(names, record.public)
        except (struct.error, ValueError):
            raise KeyError(key) from None
        return Reading(scores, record.skipped, record.languages, record.unread, public)

    def __setitem__(self, key: str, reading: Reading) -> None:
        self.update({key: reading})

    def update(self, other: Any = (), /, **more: Reading) -> None:
        """In one transaction."""
        pairs = dict(other, **more).items()
        self._ledger.note(*(record for pair in pairs for record in self._records(*pair)))

    def __delitem__(self, key: str) -> None:
        raise TypeError("the ledger only grows")

    def __iter__(self) -> Iterator[str]:
        return (record.subject for record in self._ledger.current(ReadingRecord))

    def __len__(self) -> int:
        return sum(1 for _ in self)

    def _heads(self, subject: str) -> tuple[str, ...] | None:
        if subject not in self._names and (heads := self._ledger.latest(Heads, subject=subject)):
            self._names[subject] = heads.names
        return self._names.get(subject)

    def _records(self, key: str, reading: Reading) -> Iterator[Record]:
        names = tuple(reading.scores)
        heads = hashlib.sha256(" ".join(names).encode()).hexdigest()[:8]
        if self._heads(heads) is None:
            yield Heads(subject=heads, names=names)
        public = reading.public_scores
        yield ReadingRecord(
            subject=key,
            heads=heads,
            packed=_packed(names, reading.scores),
            skipped=reading.skipped,
            languages=reading.languages,
            unread=reading.unread,
            public=None if public is None else _packed(names if public else (), public),
        )


def _packed(names: Sequence[str], scores: Mapping[str, float]) -> str:
    values = (scores.get(name, 0.0) for name in names)
    return base64.b64encode(struct.pack(f"<{len(names)}f", *values)).decode()


def _unpacked(names: Sequence[str], packed: str) -> dict[str, float]:
    names = names if packed else ()
    return dict(zip(names, struct.unpack(f"<{len(names)}f", base64.b64decode(packed)), strict=True))
