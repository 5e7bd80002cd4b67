"""Finds contact details in quotes and code, where the model would otherwise not look."""

from __future__ import annotations

import re

from comity.core.pasted import is_log_line
from comity.core.patterns import lazy_pattern
from comity.core.prose import Prose

_CONTACT = lazy_pattern(
    r"(?<![\w.+-])(?!git@|no-?reply@)[\w.+-]{1,64}@(?!users\.noreply\.)"
    r"[a-z][\w-]*(?:\.[\w-]+)*\.[a-z]{2,}(?![a-z\d_:/])"
    r"|(?<![a-z\d_.:/-])(?:\+\d{1,3}[ .-]?(?:\(?\d{1,4}\)?[ .-]?){2,4}\d{3,4}"
    r"|(?:\(\d{3}\) ?|\d{3}[ .-])?\d{3}-\d{4}|0\d{2,4} \d{3,4} ?\d{3,4})(?![a-z\d_-])"
    r"|\b\d{1,5} (?:[a-z]+ ){1,3}"
    r"(?:street|st|road|rd|avenue|ave|lane|ln|drive|boulevard|blvd|court|terrace|place|way)\b"
    r"|\b(?:home address|real name|lives (?:at|on))\b",
    re.IGNORECASE,
)
_INTRODUCTION = 2


def contact_lines(prose: Prose) -> list[str]:
    """The lines set aside that look like contact details. Whose they are is the model's to say."""
    lines = (line for line in prose.aside if not is_log_line(line) and _CONTACT.search(line))
    return list(dict.fromkeys(lines))


def without_contacts(text: str) -> str:
    """For a copy of someone's words: e-mail addresses, phone numbers and streets are left out."""
    return _CONTACT.sub("[left out]", text)


def with_introduction(prose: Prose, lines: list[str]) -> list[str]:
    """Contact lines after the author's first sentences, which tend to say whose they are."""
    return [*prose.sentences[:_INTRODUCTION], *lines] if lines else []
