"""Streams the objects of JSON Lines, of arrays, and of indented JSON, one after another."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from typing import Any

from comity.core.errors import InputError
from comity.readers import limits, nesting
from comity.readers.cursor import TextCursor
from comity.readers.record import BODY, InputRecord, listed

_DECODER = json.JSONDecoder()
# Files that were joined keep their byte-order marks, and DOS ends a file with Ctrl-Z.
_BETWEEN = re.compile(r"[\s,\ufeff\x1a\x1e]*")
_INDENT = re.compile(r"[ \t]*")
_OPENS_BLOCK = re.compile(r"[^\n]*[{\[,][ \t]*\n[ \t]+[\"{]")
_LIST_KEYS = ("items", "threads", "issues", "data", "nodes", "records", "results")
_OUTER_ARRAYS = 2
"""`gh api --slurp` writes an array of pages, each an array."""


def json_records(cursor: TextCursor) -> Iterator[InputRecord | InputError]:
    """Each object, or why it cannot be read. After a fault, reading goes on at the next line."""
    cursor.skip(_BETWEEN)
    outer_arrays = _OUTER_ARRAYS if cursor.peek() == "[" else 0
    depth = items = 0
    while character := cursor.peek():
        if character == "[" and depth < outer_arrays:
            depth += 1
            cursor.advance(cursor.position + 1)
        elif character == "]" and depth:
            depth -= 1
            cursor.advance(cursor.position + 1)
        else:
            items += bool(depth)
            yield from _next_records(cursor, f", item {items}" if depth else "")
        cursor.skip(_BETWEEN)
    if depth:
        yield InputError(f"{cursor.place()}: the JSON array is not closed; is the file cut short?")


def _next_records(cursor: TextCursor, item: str) -> Iterator[InputRecord | InputError]:
    place = cursor.place() + item
    try:
        value = _read_value(cursor)
    except InputError as error:
        yield error
        return
    if _nests_too_deep(value):
        yield _too_deep(place)
        return
    value = _unwrapped(value)
    members = _listed(value)
    for number, member in enumerate([value] if members is None else members, 1):
        try:
            yield InputRecord.of(member, place if members is None else f"{place}, item {number}")
        except InputError as error:
            yield error


def _read_value(cursor: TextCursor) -> Any:
    """Consume a JSON value. One that is broken is consumed too, before the error is raised."""
    while True:
        try:
            value, end = _DECODER.raw_decode(cursor.text, cursor.position)
        except json.JSONDecodeError as error:
            may_go_on = cursor.text.find("\n", error.pos) < 0
            if may_go_on and cursor.unread > limits.RECORD_CHARACTERS:
                fault = cursor.too_long()
            elif may_go_on and cursor.extend():
                continue
            else:
                fault = _syntax_error(cursor, error)
        except RecursionError:
            fault = _too_deep(cursor.place())
        except ValueError:
            fault = InputError(f"{cursor.place()}: a number has too many digits")
        else:
            if end - cursor.position <= limits.RECORD_CHARACTERS:
                cursor.advance(end)
                return value
            fault = cursor.too_long()
        _skip_broken_value(cursor)
        raise fault


def _syntax_error(cursor: TextCursor, error: json.JSONDecodeError) -> InputError:
    lines_on = cursor.text.count("\n", cursor.position, error.pos)
    at_line_end = cursor.text[error.pos : error.pos + 1] in ("", "\n")
    if at_line_end or (lines_on and not _spans_lines(cursor)):
        cause, lines_on = "it ends too soon", lines_on if _spans_lines(cursor) else 0
    else:
        found = cursor.text[error.pos : error.pos + 20].partition("\n")[0]
        message = error.msg.removesuffix(" at")
        cause = f"{message[0].lower()}{message[1:]} at {found!r}"
    return InputError(f"{cursor.place(cursor.line + lines_on)}: not valid JSON: {cause}")


def _spans_lines(cursor: TextCursor) -> bool:
    return _OPENS_BLOCK.match(cursor.text, cursor.position) is not None


def _skip_broken_value(cursor: TextCursor) -> None:
    """Pass its line and, if it is an indented block, the lines that belong to it."""
    is_block = _spans_lines(cursor)
    cursor.skip_line()
    if not is_block:
        return
    inner = cursor.skip(_INDENT)
    cursor.skip_line()
    while cursor.skip(_INDENT) >= inner or cursor.peek() not in ("", "{", "]", "}"):
        cursor.skip_line()
    if cursor.peek() == "}":
        cursor.advance(cursor.position + 1)


def _listed(value: Any) -> list[Any] | None:
    """The records inside a value that only holds them, such as a page of search results."""
    if isinstance(value, list):
        return value if value and isinstance(value[0], dict) else None
    if not isinstance(value, dict):
        return None
    record = InputRecord.of(value, "")
    if record.has("comments", *BODY):
        return None
    if all(record.items(key) is None for key in _LIST_KEYS):
        return listed(value)
    lists = ((key, listed(each) or []) for key, each in record.fields.items())
    wanted = (items for key, items in lists if key in _LIST_KEYS or nesting.has_posts(items))
    return [member for items in wanted for member in items]


def _unwrapped(value: Any) -> Any:
    """What a GraphQL answer holds under `data`, `repository` and the like."""
    if isinstance(value, dict) and list(value) == ["data"]:
        while len(value) == 1 and not nesting.lists_in(InputRecord.of(value, "")):
            (inner,) = value.values()
            if not isinstance(inner, dict):
                break
            value = inner
    return value


def _nests_too_deep(value: Any) -> bool:
    level = [value]
    for _ in range(limits.NESTING + 1):
        containers = [member for member in level if isinstance(member, dict | list)]
        if not containers:
            return False
        level = [
            member
            for container in containers
            for member in (container.values() if isinstance(container, dict) else container)
        ]
    return True


def _too_deep(place: str) -> InputError:
    return InputError(f"{place}: nested deeper than the limit of {limits.NESTING} levels")
