"""Reads the values that labels and recorded answers share."""

from __future__ import annotations

import re
from typing import Literal, get_args

from comity.analysis.contribution.verdict import Classification
from comity.core.flags import NEGATIVE_FLAGS, Flag
from comity.models.heads import TONES
from comity.readers.record import InputRecord

Target = Literal["breach", "toxic", "uncivil", "positive"]
"""What a comment is scored on. Each is also the name of one of a verdict's scores."""

CLASS_OF: dict[str, Classification] = {"breach": "negative", "positive": "positive"}
"""The targets that follow from a comment's class."""

_TRUTHS = {
    **dict.fromkeys(("1", "1.0", "true", "yes"), True),
    **dict.fromkeys(("0", "0.0", "false", "no"), False),
}
_CLASSES: dict[str, Classification] = {name: name for name in get_args(Classification)}
_FLAGS = {flag.lower(): flag for flag in Flag}
_JUDGEMENT_FIELDS = ("classification", "label", "labels", "flag", "flags")


def read_truth(record: InputRecord, *names: str) -> bool | None:
    """The yes or no in the first of these fields that has a value."""
    for name in names:
        if (value := record.value(name)) is not None:
            given = str(value).strip().lower()
            if given not in _TRUTHS:
                raise record.error(f'"{name}" must be 1, 0, true or false, not {given[:40]!r}')
            return _TRUTHS[given]
    return None


def read_words(record: InputRecord) -> list[str]:
    """Classes, flags and tones, from a list or from text such as `F7,insulting`."""
    names = [name for name in _JUDGEMENT_FIELDS if name != "label" or bare_truth(record) is None]
    values = (record.value(name) for name in names)
    text = " ".join(str(value) for value in values if value is not None)
    words = re.findall(r"\w+", text.lower())
    for word in words:
        if not (word in _CLASSES or word in _FLAGS or word in TONES):
            raise record.error(f"{word[:40]!r} is not a class, a flag from F1 to F10 or a tone")
    return words


def read_judgement(record: InputRecord) -> tuple[Classification | None, tuple[Flag, ...]]:
    """A comment's class and flags, the main one first. The flags imply a class that is missing."""
    words = read_words(record)
    flags = tuple(dict.fromkeys(_FLAGS[word] for word in words if word in _FLAGS))
    stated = next((_CLASSES[word] for word in words if word in _CLASSES), None)
    if stated:
        return stated, flags
    if flags:
        return ("negative" if set(flags) & set(NEGATIVE_FLAGS) else "positive"), flags
    is_judged = record.has("flag", "flags") or any(word in TONES for word in words)
    return ("neutral" if is_judged else None), ()


def bare_truth(record: InputRecord) -> bool | None:
    """The yes or no of a label that names no class, flag or tone."""
    return _TRUTHS.get((record.text("label") or "").lower())
