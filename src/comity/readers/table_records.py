"""Streams the rows of CSV and TSV as spreadsheets save them."""

from __future__ import annotations

import csv
import re
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import zip_longest

from comity.core.errors import InputError
from comity.readers import limits
from comity.readers.cursor import TextCursor
from comity.readers.entry import field_key
from comity.readers.record import BODY_COLUMN, KNOWN, InputRecord

DELIMITERS = ",;\t|"
HEAD_CHARACTERS = 16_384
_LINES_ABOVE_HEADER = 30
_EMPTY_LINES = re.compile(r"\n*")
_BLANK = re.compile(r"[\s\x1a]*")
_COUNT_OR_LIST = re.compile(r"\s*(?:\d+\s*\Z|\[\s*\{|\[\]\s*\Z)")
_NOT_TEXT = '"comments" holds a count or a list; give each comment a row, with its text as "body"'


@dataclass(frozen=True)
class Header:
    lines_above: int
    delimiter: str
    names: tuple[str, ...]

    @property
    def keys(self) -> tuple[str, ...]:
        return tuple(map(field_key, self.names))

    @property
    def known(self) -> int:
        """How many of the columns mean something to Comity."""
        return len(KNOWN.intersection(self.keys))

    @property
    def body_key(self) -> str | None:
        return next((key for key in BODY_COLUMN if key in self.keys), None)


def find_header(head: str) -> Header | None:
    """The first line that names the text's column. A title, such as `Comments`, may stand above."""
    headers = [header for header in possible_headers(head) if header.body_key]
    return next((header for header in headers if header.known > 1), None) or next(
        (header for header in headers if sum(map(bool, header.keys)) > 1),
        headers[0] if headers else None,
    )


def possible_headers(head: str) -> list[Header]:
    """Each of the first lines that is not blank, as if it were the header."""
    lines = head.split("\n")[: _LINES_ABOVE_HEADER + 1]
    return [split_header(line, above) for above, line in enumerate(lines) if line.strip()]


def split_header(line: str, lines_above: int = 0) -> Header:
    """Split a line at the delimiter that gives the most known names."""
    splits = (
        Header(lines_above, delimiter, tuple(name.strip() for name in names))
        for delimiter in DELIMITERS
        for names in csv.reader([line], delimiter=delimiter, skipinitialspace=True)
    )
    return max(splits, key=lambda header: (header.known, len(header.names)))


def table_records(cursor: TextCursor) -> Iterator[InputRecord | InputError]:
    """Each row, or why it cannot be read. The text's column is always there as `body`."""
    cursor.skip(_EMPTY_LINES)
    if not cursor.peek():
        return
    header = _read_header(cursor)
    for row in rows_under(header, cursor, header.keys.index(header.body_key or "")):
        if header.body_key == "comments" and isinstance(row, InputRecord):
            is_text = not _COUNT_OR_LIST.match(row.fields["body"])
            yield row if is_text else row.error(_NOT_TEXT)
        else:
            yield row


def rows_under(
    header: Header, cursor: TextCursor, last_needed: int
) -> Iterator[InputRecord | InputError]:
    """The rows of the table that begins here. A row may end after the column `last_needed`."""
    csv.field_size_limit(max(csv.field_size_limit(), limits.RECORD_CHARACTERS))
    for _ in range(header.lines_above + 1):
        cursor.skip_line()
    keys, body_key = header.keys, header.body_key
    for place, cells in _Rows(cursor, header):
        if isinstance(cells, InputError):
            yield cells
        elif all(map(_BLANK.fullmatch, cells)) or _repeats(header, cells):
            continue
        elif len(cells) <= last_needed or any(map(str.strip, cells[len(keys) :])):
            yield _misfit(place, len(cells), header)
        else:
            # Of two columns with one name, the first counts.
            given = dict(reversed(list(zip_longest(keys, cells[: len(keys)], fillvalue=""))))
            row = InputRecord(
                place, {key: cell.strip() for key, cell in given.items()}, tabular=True
            )
            yield row.with_body(given[body_key]) if body_key else row


def _read_header(cursor: TextCursor) -> Header:
    head = cursor.peek(HEAD_CHARACTERS)
    header = find_header(head)
    if header is None:
        found = head.partition("\n")[0][:80]
        raise InputError(
            f"{cursor.place()}: no column is called body, text or comment in {found!r};"
            " add a header, or give --input-format text if this is no table"
        )
    if header.keys.count(header.body_key or "") > 1:
        place = cursor.place(cursor.line + header.lines_above)
        raise InputError(f"{place}: two columns are called {header.body_key}; rename one")
    return header


def _repeats(header: Header, cells: list[str]) -> bool:
    """Tables that were joined keep their headers."""
    names = tuple(cell.strip("\ufeff ") for cell in cells)
    return len(names) > 1 and names == header.names


def _misfit(place: str, cells: int, header: Header) -> InputError:
    columns = len(header.names)
    advice = f"; put quotes round text that holds {header.delimiter!r}" if cells > columns else ""
    return InputError(f"{place}: the header has {columns} columns and this row {cells}{advice}")


class _Rows:
    """Splits rows into cells. A quote left open swallows lines, which are then read again."""

    def __init__(self, cursor: TextCursor, header: Header) -> None:
        self._cursor = cursor
        # A lone column has no delimiter, so its commas are text.
        self._delimiter = header.delimiter if len(header.names) > 1 else "\x1f"
        self._taken: list[str] = []
        self._again: deque[str] = deque()

    def __iter__(self) -> Iterator[tuple[str, list[str] | InputError]]:
        while self._again or self._cursor.peek():
            line = self._cursor.line - len(self._again)
            if self._again and not self._again[-1].endswith("\n"):
                line += 1
            place = self._cursor.place(line)
            yield place, self._next_row(place)
            if not self._again:
                self._cursor.skip(_EMPTY_LINES)

    def _next_row(self, place: str) -> list[str] | InputError:
        second_reading = bool(self._again)
        self._taken = []
        rows = csv.reader(
            self._lines(), delimiter=self._delimiter, skipinitialspace=True, strict=True
        )
        try:
            return next(rows)
        except csv.Error:
            first, *swallowed = self._taken
        if swallowed and second_reading:
            # Reading lines a third time, and a fourth, would take quadratic time.
            return InputError(f"{place}: a quote is not closed; {len(self._taken)} lines skipped")
        self._again.extend(swallowed)
        if self._delimiter in "\t\x1f" and first.count('"') % 2 == 0:
            # Many programs write these without quoting, so the quotes are the author's.
            return first.removesuffix("\n").split(self._delimiter)
        return InputError(f"{place}: a quote is not closed, or one inside quotes is not doubled")

    def _lines(self) -> Iterator[str]:
        length = 0
        while line := self._again.popleft() if self._again else self._cursor.read_line():
            self._taken.append(line)
            length += len(line)
            if length > limits.RECORD_CHARACTERS:
                return
            yield line
