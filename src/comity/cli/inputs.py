"""The FILE of a command: a path, `-` for standard input, or the URL of a GitHub thread."""

from __future__ import annotations

import select
import sys
from collections.abc import Iterator
from functools import wraps
from typing import Any, get_args

import click

from comity.cli import output
from comity.cli.options import Callback, with_parameters
from comity.core.errors import InputError
from comity.core.thread import Comment, Thread
from comity.readers import readers
from comity.readers.entry import Entry, Format, ReadOptions
from comity.readers.source import STANDARD_INPUT

_BATCH_CHARACTERS = 100_000


class Input:
    """Streams a FILE. A bad record is reported and skipped, and `finish` then fails the command."""

    def __init__(self, file: str, options: ReadOptions) -> None:
        self.file = file
        self.options = options
        self.errors = 0

    def comments(self) -> Iterator[Entry[Comment]]:
        """Each comment, or each contribution of each thread."""
        if self._is_url:
            return readers.contributions_of(self._fetch())
        return readers.read_comments(self.file, self.options, self.reject, output.warn)

    def comment_batches(self, size: int) -> Iterator[list[Entry[Comment]]]:
        """The comments in batches for a model. A quiet pipe or a damaged file holds none back."""
        batch: list[Entry[Comment]] = []
        characters = 0
        try:
            for entry in self.comments():
                batch.append(entry)
                characters += len(entry.item.body)
                if len(batch) >= size or characters >= _BATCH_CHARACTERS or self._is_quiet():
                    yield batch
                    batch, characters = [], 0
        except InputError as error:
            self.reject(error)
        if batch:
            yield batch

    def threads(self) -> Iterator[Entry[Thread]]:
        if self._is_url:
            return iter([self._fetch()])
        return readers.read_threads(self.file, self.options, self.reject, output.warn)

    def reject(self, error: InputError) -> None:
        """Report a record that cannot be used, and go on."""
        self.errors += 1
        output.error(str(error))

    def finish(self) -> None:
        """Exit with status 1 if anything was rejected."""
        if self.errors:
            raise click.exceptions.Exit(1)

    @property
    def _is_url(self) -> bool:
        return self.file.lower().startswith(("https://", "http://"))

    def _is_quiet(self) -> bool:
        """Whether the next read of standard input would wait."""
        if self.file != STANDARD_INPUT:
            return False
        try:
            return not select.select([sys.stdin], [], [], 0)[0]
        except (OSError, ValueError):  # Windows cannot ask this of a pipe.
            return False

    def _fetch(self) -> Entry[Thread]:
        from comity.github.threads import thread_at

        thread = thread_at(self.file)
        return Entry(thread, thread.id, self.file)


_READING_OPTIONS = (
    click.option(
        "--input-format",
        type=click.Choice(get_args(Format)),
        help="How to read FILE, if not as it looks. Text is one comment; lines are one each.",
    ),
    click.option("--encoding", metavar="NAME", help="The code page of FILE, such as cp1250."),
    click.option(
        "--day-first/--month-first", default=None, help="How to read a date like 01/02/2024."
    ),
)


def reading_options(callback: Callback) -> Callback:
    """Adds the options that say how to read a file, and hands over `options: ReadOptions`."""

    @wraps(callback)
    def with_options(
        *args: Any,
        input_format: Format | None,
        encoding: str | None,
        day_first: bool | None,
        **others: Any,
    ) -> Any:
        return callback(*args, options=ReadOptions(input_format, encoding, day_first), **others)

    return with_parameters(with_options, _READING_OPTIONS)


def input_argument(callback: Callback) -> Callback:
    """Adds FILE and its options, hands the command `source: Input`, and calls `finish` after it."""

    @wraps(callback)
    def with_source(*args: Any, file: str, options: ReadOptions, **others: Any) -> None:
        source = Input(file, options)
        callback(*args, source=source, **others)
        source.finish()

    return click.argument("file")(reading_options(with_source))
