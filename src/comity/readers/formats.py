"""Tells a file's format. What looks like broken JSON or CSV is never taken for plain text."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from pathlib import PurePath

from comity.core.errors import InputError
from comity.readers import limits
from comity.readers.cursor import TextCursor
from comity.readers.entry import Format
from comity.readers.gh_text import gh_records, is_gh_text
from comity.readers.json_records import json_records
from comity.readers.record import InputRecord
from comity.readers.table_records import (
    HEAD_CHARACTERS,
    find_header,
    split_header,
    table_records,
)

_SUFFIXES: dict[str, Format] = {
    ".json": "json",
    ".jsonl": "json",
    ".ndjson": "json",
    ".csv": "csv",
    ".tsv": "csv",
    ".md": "text",
    ".markdown": "text",
}
_OPENS_JSON = re.compile(r"\s*(?:\{|\[\s*(?:[{\[\"]|\Z|\]\s*\Z|[\d\s,.]+\]\s*\Z))")
_JSON_RECORD = re.compile(r'^[ \t]*\{.*"(?:body|comments)"\s*:', re.IGNORECASE | re.MULTILINE)
_FENCE = re.compile(r"^ {0,3}(?:```|~~~)", re.MULTILINE)
_COLUMN_NAME = re.compile(r"[\w .#/()-]{0,40}")


def read_records(
    cursor: TextCursor, given: Format | None, warn: Callable[[str], None]
) -> Iterator[InputRecord | InputError]:
    """The file's records in the format that was given, or else the one that it seems to have."""
    if given is None and is_gh_text(cursor):
        return gh_records(cursor, warn)
    readers = {"json": json_records, "csv": table_records, "text": _text, "lines": _lines}
    return readers[given or _detect(cursor, warn)](cursor)


def _detect(cursor: TextCursor, warn: Callable[[str], None]) -> Format:
    suffix = PurePath(cursor.name.lower().removesuffix(".gz")).suffix
    if suffix in _SUFFIXES:
        return "json" if suffix == ".csv" and cursor.peek(2) == '{"' else _SUFFIXES[suffix]
    if cursor.peek() == "{":  # Decided without waiting for more, which a live pipe may not have.
        return "json"
    head = cursor.peek(HEAD_CHARACTERS)
    unfenced = _FENCE.split(head, maxsplit=1)[0]
    if _OPENS_JSON.match(head) or _JSON_RECORD.search(unfenced):
        return "json"
    if _is_table(unfenced):
        return "csv"
    if suffix != ".txt" and head.strip():
        warn(f"{cursor.name}: neither JSON nor a table, so read as one comment in plain text")
    return "text"


def _is_table(head: str) -> bool:
    """Whether there is a header, or rows that look alike. Prose has a space after its commas."""
    lines = [line for line in head.split("\n") if line.strip()]
    if not lines:
        return False
    header = find_header(head)
    if header and header.delimiter != "|" and all(map(_COLUMN_NAME.fullmatch, header.names)):
        is_first = head.split("\n")[header.lines_above] == lines[0]
        if header.known > 1 or (is_first and len(header.names) == 1 and len(lines) > 1):
            return True
    first = split_header(lines[0])
    if len(first.names) < 2 or len(lines) < 2 or first.delimiter == "|":
        return False
    tight = re.compile(rf"\S{first.delimiter}(?! )")
    return all(tight.search(line) for line in lines[:2])


def _text(cursor: TextCursor) -> Iterator[InputRecord]:
    # One character more than the limit is enough for the comment to be refused.
    body = cursor.peek(limits.COMMENT_CHARACTERS + 1)
    if body.strip():
        yield InputRecord(cursor.name, {"body": body}, tabular=True)


def _lines(cursor: TextCursor) -> Iterator[InputRecord]:
    while cursor.peek():
        number = cursor.line
        body = cursor.read_line().strip()
        if body:
            yield InputRecord(cursor.place(number), {"id": number, "body": body}, tabular=True)
