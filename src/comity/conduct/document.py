"""A code of conduct as sentences of words, each of which knows its place in the file.

Markdown, reStructuredText, AsciiDoc and plain text are read alike, because their markup is
nearly all punctuation. What is not wording is overwritten with spaces, so no place moves.
"""

from __future__ import annotations

import re
import unicodedata
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache

from comity.core.languages import UNSPACED

URL = re.compile(
    r"(?:https?://|(?<![\w@.])www\.|(?<![\w@./])github\.com/)[^\s<>()\[\]\"'`，。）]{1,2000}", re.I
)
EMAIL = re.compile(r"(?<![\w.+-])[\w.+-]{1,64}@[a-z0-9-]{1,63}(?:\.[a-z0-9-]{1,63})+", re.I | re.A)
FRONT_MATTER = re.compile(r"\A(\+\+\+|---)[ \t]*\n(?=[\w-]+ *[:=]).*?\n\1[ \t]*$", re.S | re.M)
COMMENT = re.compile(r"<!--.*?(?:-->|\Z)|^//(?: [^\n]*)?$", re.S | re.M)
DEFINITION = re.compile(
    r"^ {0,3}(?:\[(?!\^)([^\]\n]{1,200})\]|\.\. _`?([^:`\n]{1,200})`?):"
    r"[ \t]*<?([^\s<>]+)>?(?:[ \t]+[\"'(].*)?[ \t]*$",
    re.M,
)
"""A link's target on a line of its own: a Markdown label or a reStructuredText one, then where."""

_NOT_WORDING = re.compile(
    "|".join(
        (
            r"(?<=\])\([^()\s]{0,500}\)",
            r"(?<=\])\[[^\[\]\n]{0,100}\]",
            r"</?[a-z][a-z0-9]{0,10}(?:\s[^<>]{0,500})?/?>",
            r"&#?\w{1,8};",
            URL.pattern,
        )
    ),
    re.I,
)
_WORD = re.compile(rf"[{UNSPACED}]|(?:[^\W\d_{UNSPACED}][\u0300-\u036f]*)+")
"""Where no space stands between words, each character counts as one."""
_SENTENCE_END = re.compile(
    r"[.!?][*_\"')]{0,3}(?=\s)|[。！？]|\n(?=[ \t]*(?:\n|[-*+•#=]|\d{1,3}[.)] ))"
)
_HEADING = re.compile(r"^ {0,3}(?:#{1,6}|={1,6}) .*$|^.+\n([=~^*#-])\1{2,}[ \t]*$", re.M)


@dataclass(frozen=True)
class Sentence:
    """A sentence, a heading or an item of a list."""

    start: int
    end: int
    words: tuple[str, ...]
    offsets: tuple[int, ...]
    """Where each word starts in the document's text."""


class Document:
    """The views of one text that the analysis needs, each worked out once."""

    def __init__(self, text: str) -> None:
        self.text = unix_lines(text)
        self.visible = blank(COMMENT, blank(FRONT_MATTER, self.text))
        """The text that a reader is shown, with its links."""

    @cached_property
    def wording(self) -> str:
        """The visible text without addresses and tags."""
        return blank(EMAIL, blank(_NOT_WORDING, blank(DEFINITION, self.visible)))

    @cached_property
    def sentences(self) -> tuple[Sentence, ...]:
        return tuple(self._sentences())

    @cached_property
    def words(self) -> tuple[str, ...]:
        return tuple(word for sentence in self.sentences for word in sentence.words)

    @cached_property
    def offsets(self) -> tuple[int, ...]:
        return tuple(offset for sentence in self.sentences for offset in sentence.offsets)

    @property
    def length(self) -> int:
        """The number of words, where two unspaced characters make one."""
        return len(self.words) - len(re.findall(f"[{UNSPACED}]", self.wording)) // 2

    @property
    def lines(self) -> int:
        """The number of lines that are not blank."""
        return sum(1 for line in self.text.split("\n") if line.strip())

    @property
    def is_empty(self) -> bool:
        """Whether there is nothing here but, at most, a title."""
        return not re.search(r"\w", _HEADING.sub("", self.visible, count=1)) and self.length < 12

    def source(self, sentence: Sentence) -> str:
        """The sentence as it was written, on one line."""
        return " ".join(self.visible[sentence.start : sentence.end].split())

    def place(self, offset: int) -> tuple[int, int]:
        """The line and the column of an offset, both counted from 1."""
        line = bisect_right(self._line_starts, offset)
        return line, offset - self._line_starts[line - 1] + 1

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(newline.end() for newline in re.finditer("\n", self.text))]

    def _sentences(self) -> Iterator[Sentence]:
        start = 0
        ends = [end.end() for end in _SENTENCE_END.finditer(self.visible)]
        for end in (*ends, len(self.text)):
            found = list(_WORD.finditer(self.wording, start, end))
            if self.visible[start:end].strip():
                words = tuple(_fold(word[0]) for word in found)
                yield Sentence(start, end, words, tuple(word.start() for word in found))
            start = end


def unix_lines(text: str) -> str:
    return text.replace("\r\n", "\n").replace("\r", "\n")


def blank(pattern: re.Pattern[str], text: str) -> str:
    """Overwrite every match with spaces, and keep its line breaks."""
    return pattern.sub(lambda match: re.sub(".", " ", match[0]), text)


@lru_cache(maxsize=20_000)
def _fold(word: str) -> str:
    """One spelling for a word, whatever its case and however its accents are encoded."""
    return unicodedata.normalize("NFKC", word).casefold()
