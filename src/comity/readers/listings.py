"""Reads files that are about comments and threads but hold none, such as recorded answers."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from pathlib import Path

from comity.core.errors import InputError
from comity.readers.cursor import TextCursor
from comity.readers.json_records import json_records
from comity.readers.record import InputRecord
from comity.readers.source import name_of, read_text
from comity.readers.table_records import HEAD_CHARACTERS, possible_headers, rows_under


def read_listing(
    file: str | Path, columns: Collection[str], encoding: str | None, warn: Callable[[str], None]
) -> Iterator[InputRecord]:
    """JSON, or a table whose header has some of these columns.

    A bad record raises, because figures that were worked out without it would mislead.
    """
    cursor = TextCursor(read_text(file, encoding, warn), name_of(file))
    is_json = cursor.peek(HEAD_CHARACTERS).lstrip().startswith(("{", "["))
    for record in json_records(cursor) if is_json else _rows(cursor, columns):
        if isinstance(record, InputError):
            raise record
        yield record


def _rows(cursor: TextCursor, columns: Collection[str]) -> Iterator[InputRecord | InputError]:
    if headers := possible_headers(cursor.peek(HEAD_CHARACTERS)):
        header = max(headers, key=lambda each: sum(key in columns for key in each.keys))
        needed = (index for index, key in enumerate(header.keys) if key in columns)
        yield from rows_under(header, cursor, max(needed, default=0))
