"""Reads one kind of a repository's threads into the ledger, from where the last scan stopped."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime
from itertools import takewhile

from pydantic import AwareDatetime, BaseModel, ValidationError

from comity.analysis.analysts import Analysts
from comity.core.thread import ThreadKind
from comity.github.batches import Ask, Batch, Head, read_batch, whole_thread
from comity.github.client import GitHubError, NotFound
from comity.history.recording import record_analyses
from comity.ledger.records import Cursor
from comity.ledger.store import Ledger

BATCH = 25
_TOO_HEAVY = (422, 500, 502, 503, 504)
"""GitHub gives up on a query that takes too long, or too many resources."""


class Bookmark(BaseModel):
    """Threads are listed by their last change. All from `newest` down to `after` have been read."""

    newest: AwareDatetime | None = None
    after: str | None = None
    read: int = 0
    finished: bool = False


@dataclass(frozen=True)
class Progress:
    done: int
    total: int


@dataclass
class Scanner:
    ask: Ask
    ledger: Ledger
    analysts: Analysts
    repository: str
    kind: ThreadKind
    since: datetime | None = None
    """Threads that last changed before then are left for another scan."""
    _size: int = BATCH

    def scan(self) -> Iterator[Progress]:
        """Yields after each thread, by when that thread is on disk."""
        mark = self._bookmark()
        if mark.read or mark.finished:
            yield from self._catch_up(mark)
        try:
            yield from self._go_back(mark)
        except GitHubError as error:
            if not (mark.after and error.status == 422 and "cursor" in str(error).lower()):
                raise
            # GitHub does not promise that a cursor lasts.
            yield from self._go_back(Bookmark())

    def _catch_up(self, mark: Bookmark) -> Iterator[Progress]:
        """Read what has changed since the bookmark was made."""
        newest, after = mark.newest, None
        while True:
            batch = self._batch(after)
            changed = _from(batch, mark.newest)
            for head in changed:
                self._record(head)
                newest = max(newest or head.updated_at, head.updated_at)
                # Times are whole seconds, so the bookmark's own second is read again, in silence.
                if head.updated_at != mark.newest:
                    yield Progress(batch.total if mark.finished else mark.read, batch.total)
            if len(changed) < len(batch.heads) or not (after := batch.after):
                break
        mark.newest = newest
        self._save(mark)

    def _go_back(self, mark: Bookmark) -> Iterator[Progress]:
        while not mark.finished:
            batch = self._batch(mark.after)
            wanted = _from(batch, self.since)
            for done, head in enumerate(wanted, mark.read + 1):
                self._record(head)
                yield Progress(done, batch.total)
            if len(wanted) < len(batch.heads):
                return
            if batch.heads and not mark.newest:
                mark.newest = batch.heads[0].updated_at
            mark.after, mark.finished = batch.after, batch.after is None
            mark.read += len(batch.heads)
            self._save(mark)

    def _batch(self, after: str | None) -> Batch:
        """A batch that is too heavy for GitHub is halved, and later ones grow back."""
        while True:
            try:
                batch = read_batch(self.ask, self.repository, self.kind, self._size, after)
            except GitHubError as error:
                if error.status not in _TOO_HEAVY or self._size == 1:
                    raise
                self._size //= 2
            else:
                self._size = min(self._size + 1, BATCH)
                return batch

    def _record(self, head: Head) -> None:
        with suppress(NotFound):
            record_analyses(self.ledger, whole_thread(self.ask, head), self.analysts)

    @property
    def _job(self) -> str:
        """New weights start afresh."""
        return f"scan:{self.kind}:{self.analysts.builtin.full_name}"

    def _bookmark(self) -> Bookmark:
        cursor = self.ledger.latest(Cursor, self.repository.lower(), subject=self._job)
        try:
            return Bookmark.model_validate_json(cursor.value) if cursor else Bookmark()
        except ValidationError:
            return Bookmark()

    def _save(self, mark: Bookmark) -> None:
        value = mark.model_dump_json()
        self.ledger.note(Cursor(thread=self.repository.lower(), subject=self._job, value=value))


def _from(batch: Batch, moment: datetime | None) -> list[Head]:
    """The threads that last changed at this moment or later."""
    return list(takewhile(lambda head: not moment or head.updated_at >= moment, batch.heads))
