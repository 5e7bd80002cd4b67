"""A place in a stream of text. Only what has not been consumed is kept."""

from __future__ import annotations

import re
from collections.abc import Iterable

from comity.core.errors import InputError
from comity.readers import limits

_SMALL = 64 * 1024
_TO_LINE_END = re.compile(r"[^\n]*")


class TextCursor:
    """`text[position:]` is what has arrived and is still unread. It begins on line `line`."""

    def __init__(self, pieces: Iterable[str], name: str) -> None:
        self.name = name
        self.text = ""
        self.position = 0
        self.line = 1
        self._pieces = iter(pieces)

    @property
    def unread(self) -> int:
        return len(self.text) - self.position

    def place(self, line: int | None = None) -> str:
        return f"{self.name}, line {line or self.line}"

    def extend(self) -> bool:
        """Take in more text, unless there is none. Doubling keeps a long record's cost linear."""
        wanted = self.unread if self.unread > _SMALL else 1
        more: list[str] = []
        for piece in self._pieces:
            more.append(piece)
            wanted -= len(piece)
            if wanted <= 0:
                break
        if not any(more):
            return False
        self.text, self.position = "".join([self.text[self.position :], *more]), 0
        return True

    def peek(self, length: int = 1) -> str:
        """The next characters. There are fewer only at the end."""
        while self.unread < length and self.extend():
            pass
        return self.text[self.position : self.position + length]

    def advance(self, position: int) -> None:
        self.line += self.text.count("\n", self.position, position)
        self.position = position
        if position > 4 * _SMALL:
            self.text, self.position = self.text[position:], 0

    def skip(self, run: re.Pattern[str]) -> int:
        """Pass a run of characters, however long, and return its length."""
        length = 0
        while self.peek():
            match = run.match(self.text, self.position)
            if not match or not match[0]:
                break
            length += len(match[0])
            self.advance(match.end())
        return length

    def skip_line(self) -> None:
        self.skip(_TO_LINE_END)
        self.advance(self.position + len(self.peek()))

    def read_line(self) -> str:
        """The next line with its line feed, or nothing at the end."""
        while (end := self.text.find("\n", self.position)) < 0:
            if self.unread > limits.RECORD_CHARACTERS:
                raise self.too_long()
            if not self.extend():
                end = len(self.text) - 1
                break
        line = self.text[self.position : end + 1]
        self.advance(end + 1)
        return line

    def too_long(self) -> InputError:
        limit = f"{limits.RECORD_CHARACTERS:,} characters"
        return InputError(f"{self.place()}: the record is longer than the limit of {limit}")
