"""Reads a person's judgements of which thread in a pair is the more uncivil."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from comity.readers.entry import id_text
from comity.readers.listings import read_listing
from comity.readers.record import InputRecord


@dataclass(frozen=True)
class Judgement:
    """The ids of two threads."""

    worse: str
    better: str
    place: str


def read_judgements(
    file: str | Path, encoding: str | None, warn: Callable[[str], None]
) -> list[Judgement]:
    """From JSON or a table. A bad record raises."""
    return list(map(_judgement, read_listing(file, ("worse", "better"), encoding, warn)))


def _judgement(record: InputRecord) -> Judgement:
    worse, better = record.id("worse"), record.id("better")
    if worse is None or better is None:
        raise record.error('a pair needs the ids of two threads, as "worse" and "better"')
    if id_text(worse) == id_text(better):
        raise record.error("a thread cannot be worse than itself")
    return Judgement(id_text(worse), id_text(better), record.place)
