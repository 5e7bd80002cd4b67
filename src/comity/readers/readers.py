"""The one way in for files of comments and threads. docs/input.md lists what they may hold.

A record that cannot be used goes to `on_error`, which raises unless it is replaced. A file that
cannot be read any further always raises an InputError.
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from dataclasses import replace
from pathlib import Path

from comity.core.errors import InputError
from comity.core.thread import Comment, Thread
from comity.readers import nesting
from comity.readers import record as keys
from comity.readers.builder import Builder, holds_comments, title_of
from comity.readers.cursor import TextCursor
from comity.readers.entry import Entry, ReadOptions
from comity.readers.formats import read_records
from comity.readers.record import InputRecord
from comity.readers.rows import Rows, continues_above, named_thread, thread_key
from comity.readers.source import name_of, read_text

OnError = Callable[[InputError], None]
Warn = Callable[[str], None]

_ID_IS_THE_THREADS = "a new id starts a new thread; if the ids are the comments', add a thread_id"


def _raise(error: InputError) -> None:
    raise error


def _ignore(_message: str) -> None:
    pass


def read_comments(
    file: str | Path,
    options: ReadOptions | None = None,
    on_error: OnError = _raise,
    warn: Warn = _ignore,
) -> Iterator[Entry[Comment]]:
    """Stream each comment as it is judged: a thread's title is part of its opening post."""
    options = options or ReadOptions()
    builder = Builder(options.day_first, warn)
    opened: set[Hashable] = set()
    for number, record in _records(file, options, on_error, warn):
        try:
            if holds_comments(record):
                entries = list(contributions_of(builder.thread(record, number)))
                if not entries:
                    builder.warn_once(record, "empty", "threads with no comments are left out")
            else:
                entries = [_row_comment(record, number, builder, opened)]
        except InputError as error:
            on_error(error)
        else:
            yield from entries


def read_threads(
    file: str | Path,
    options: ReadOptions | None = None,
    on_error: OnError = _raise,
    warn: Warn = _ignore,
) -> Iterator[Entry[Thread]]:
    """Stream each thread. One that comes a comment a row is whole only at the end of the file."""
    options = options or ReadOptions()
    builder = Builder(options.day_first, warn)
    waiting: dict[Hashable, Rows | Entry[Thread]] = {}
    above: Rows | None = None
    for number, record in _records(file, options, on_error, warn):
        try:
            if holds_comments(record):
                waiting[number] = builder.thread(record, number)
            else:
                above = _add_row(record, number, builder, waiting, above)
        except InputError as error:
            on_error(error)
        if len(waiting) == 1 and number in waiting:
            yield from _finished(waiting, on_error)
    yield from _finished(waiting, on_error)


def contributions_of(entry: Entry[Thread]) -> Iterator[Entry[Comment]]:
    """An entry for each of a thread's contributions."""
    for index, comment in enumerate(entry.item.contributions):
        fields = entry.comment_fields[index] if entry.comment_fields else {}
        given = InputRecord(entry.place, fields).id(*keys.ID)
        id = comment.id if given is None else given
        yield Entry(comment, id, f"{entry.place}, comment {index + 1}", fields, (), entry.id)


def _records(
    file: str | Path, options: ReadOptions, on_error: OnError, warn: Warn
) -> Iterator[tuple[int, InputRecord]]:
    """Each record with its number in the file, which stands in for a missing id."""
    cursor = TextCursor(read_text(file, options.encoding, warn), name_of(file))
    number = 0
    warned: set[str] = set()
    for number, record in enumerate(read_records(cursor, options.format, warn), 1):
        if isinstance(record, InputError):
            on_error(record)
            continue
        for gap in nesting.gaps(record):
            if gap not in warned:
                warned.add(gap)
                warn(f"{record.place}: {gap}")
        yield number, record
        if not holds_comments(record):
            yield from ((number, reply) for reply in nesting.replies_as_rows(record, number))
    if not number:
        warn(f"{cursor.name}: there are no comments in it")


def _row_comment(
    record: InputRecord, number: int, builder: Builder, opened: set[Hashable]
) -> Entry[Comment]:
    given = record.id(*keys.ID)
    id = number if given is None else given
    comment = builder.comment(record, id)
    title = title_of(record)
    if title and (record.number(*keys.POSITION) or 0) <= 1 and thread_key(record) not in opened:
        opened.add(thread_key(record))
        comment = Thread("", title, (replace(comment, kind="opening"),)).contributions[0]
    return Entry(comment, id, record.place, record.fields, thread_id=named_thread(record))


def _add_row(
    record: InputRecord,
    number: int,
    builder: Builder,
    waiting: dict[Hashable, Rows | Entry[Thread]],
    above: Rows | None,
) -> Rows:
    """Add a row to its thread, and return that. `above` is the thread of the row before."""
    if above and continues_above(record):
        above.add(record, number)
        return above
    key = thread_key(record)
    rows = waiting.get(key)
    if not isinstance(rows, Rows):
        rows = Rows(builder)
        if above and above.could_hold(record):
            builder.warn_once(record, "id", _ID_IS_THE_THREADS)
    rows.add(record, number)
    waiting[key] = rows
    return rows


def _finished(
    waiting: dict[Hashable, Rows | Entry[Thread]], on_error: OnError
) -> Iterator[Entry[Thread]]:
    for thread in waiting.values():
        try:
            yield thread.thread() if isinstance(thread, Rows) else thread
        except InputError as error:
            on_error(error)
    waiting.clear()
