"""The comments that a project has decided on, and the file that keeps them."""

from __future__ import annotations

import json
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from comity.analysis.contribution.likeness import Wording
from comity.core.decoding import decode
from comity.core.errors import InputError
from comity.core.flags import NEGATIVE_FLAGS, Flag
from comity.readers.source import read_text

_CLASSES = ("neutral", "positive", "negative")


@dataclass(frozen=True)
class Example:
    id: str
    body: str
    confirmed: bool = False
    """People called it a breach. Otherwise they called it none."""
    flags: tuple[Flag, ...] = ()
    url: str | None = None

    @cached_property
    def wording(self) -> Wording:
        return Wording.of(self.body)


def read_examples(file: Path) -> tuple[Example, ...]:
    return _parse("".join(read_text(file, None, lambda _warning: None)), str(file))


def parse_examples(data: bytes, name: str) -> tuple[Example, ...]:
    return _parse(decode(data, name) if data else "", name)


def _parse(text: str, name: str) -> tuple[Example, ...]:
    """JSON Lines, as `comity ledger dismissals` prints them. No error repeats a line's words."""
    lines = enumerate(text.split("\n"), 1)
    return tuple(_example(line, f"{name}:{number}") for number, line in lines if line.strip())


def _example(line: str, place: str) -> Example:
    try:
        fields = json.loads(line)
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise InputError(f"{place}: an example must be one JSON object on one line")
    body, url = fields.get("body"), fields.get("url")
    if not isinstance(body, str):
        raise InputError(f'{place}: the example has no "body" with its text')
    if (classification := str(fields.get("classification")).lower()) not in _CLASSES:
        raise InputError(f'{place}: "classification" must be neutral, positive or negative')
    confirmed = classification == "negative"
    flags = _flags(fields.get("flags") or [], place) if confirmed else ()
    name = str(fields.get("id") or place)
    return Example(name, body, confirmed, flags, url if isinstance(url, str) else None)


def _flags(given: object, place: str) -> tuple[Flag, ...]:
    names: Sequence[object] = given if isinstance(given, list) else [given]
    if not all(str(name).upper() in NEGATIVE_FLAGS for name in names):
        raise InputError(f'{place}: the "flags" of a negative example must be from F6 to F10')
    return tuple(Flag(str(name).upper()) for name in names)
