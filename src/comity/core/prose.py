"""Markdown to prose: what the author said, apart from what they only quoted or pasted."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from comity.core import boilerplate, mail, pasted, reported
from comity.core.languages import UNSPACED
from comity.core.lines import CODE, HTML_COMMENT, QUOTATION, Line, read_lines
from comity.core.patterns import lazy_pattern
from comity.core.speech import is_remark

__all__ = ["CODE", "Prose", "is_blank", "read_prose"]

_SENTENCE_END = lazy_pattern(
    r"(?<=[.!?。！？।؟])(?<!\be\.g\.)(?<!\bi\.e\.)(?<!\bvs\.)\s+"
    r"|(?<=[。！？])(?=[\w@\[「“])"
    rf"|(?<=[{UNSPACED}][!?])(?=\w)"
)
_EMBEDDED = lazy_pattern(r"!\[|<(?:img|video)\b", re.IGNORECASE)
_STAND_INS = (CODE, QUOTATION)


@dataclass(frozen=True)
class Prose:
    """A comment split into the author's own sentences and the lines set aside."""

    sentences: tuple[str, ...]
    aside: tuple[str, ...]
    """Lines of quotes, code, logs and hidden HTML. They carry no tone, but can expose someone."""
    unclear: frozenset[str] = frozenset()
    """Those of the sentences that may be someone else's."""

    @property
    def text(self) -> str:
        return " ".join(self.sentences)


def read_prose(markdown: str) -> Prose:
    """Separate the author's own words from the rest of a GitHub comment."""
    lines = read_lines(markdown)
    for attribute in (mail.attribute, reported.attribute, pasted.attribute, boilerplate.attribute):
        lines = [line for line in attribute(lines) if line.text]
    if not any(map(_is_running_text, lines)):
        lines = list(_with_possible_remarks(lines))
    sentences = list(_sentences([line for line in lines if line.spoken]))
    return Prose(
        tuple(sentence for sentence, _ in sentences),
        tuple(line.text for line in lines if not line.spoken),
        frozenset(sentence for sentence, unclear in sentences if unclear),
    )


def is_blank(markdown: str) -> bool:
    """Whether a post shows nothing, or only a template's lines. Code or an image is something."""
    visible = HTML_COMMENT.sub("", markdown)
    lines = read_lines(visible)
    if _EMBEDDED.search(visible) or not all(line.spoken for line in lines):
        return False
    return not any(line.spoken and line.text for line in boilerplate.attribute(lines))


def _is_running_text(line: Line) -> bool:
    return line.spoken and line.markup == "text" and line.text not in _STAND_INS


def _with_possible_remarks(lines: Sequence[Line]) -> Iterator[Line]:
    """A comment that is nothing but remarks set as code is likely to be its author's."""
    for _, group in groupby(lines, key=lambda line: line.block):
        block = list(group)
        possible = [line.text for line in block if line.voice == "possible"]
        speaks = sum(map(is_remark, possible)) * 2 >= len(possible)
        for line in block:
            yield replace(line, voice="unclear") if speaks and line.voice == "possible" else line


def _sentences(lines: Sequence[Line]) -> Iterator[tuple[str, bool]]:
    """Each sentence, and whether it is unclear whose it is.

    A line break ends a sentence, unless the next line carries on in lower case.
    """
    runs: list[list[Line]] = []
    for line in lines:
        if runs and runs[-1][-1].block == line.block and line.text[0].islower():
            runs[-1].append(line)
        else:
            runs.append([line])
    for run in runs:
        unclear = any(line.voice == "unclear" for line in run)
        for sentence in _SENTENCE_END.split(" ".join(" ".join(line.text for line in run).split())):
            if sentence and sentence not in _STAND_INS:
                yield sentence, unclear
