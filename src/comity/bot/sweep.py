"""The sweep: queues the threads that changed, and visits as many as one run may."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from comity.bot.moderator import Moderator
from comity.bot.visit import Visit
from comity.github.client import GitHubError, RateLimited
from comity.github.references import Reference
from comity.github.sweep import Change, changed_threads, open_threads
from comity.ledger.records import Backlog, Cursor
from comity.policy.config import Reminder

_OVERLAP = timedelta(minutes=10)
"""Each sweep reads again the end of the last one, as clocks differ and listings lag."""
_MOST_ATTEMPTS = 5


@dataclass(frozen=True)
class Sweeper:
    moderator: Moderator
    repository: str

    @property
    def _name(self) -> str:
        """Each set of roles, and observe mode, has its own cursor and queue."""
        moderator = self.moderator
        jobs = {
            "verdicts": moderator.judges,
            "forecasts": moderator.forecasts,
            "observed": moderator.config.mode == "observe",
        }
        return ":".join(["sweep", *(job for job, on in jobs.items() if on)])

    def queue_changes(self) -> None:
        """Queue what changed since the last sweep. The queue is in the ledger, so none is lost."""
        moderator, now = self.moderator, datetime.now(UTC)
        cursor = moderator.ledger.latest(Cursor, self.repository, subject=self._name)
        look_back = timedelta(hours=moderator.config.sweep.look_back_hours)
        since = datetime.fromisoformat(cursor.value) if cursor else now - look_back
        warn = moderator.outcome.warn
        changes, complete = changed_threads(moderator.github, self.repository, since, warn)
        self._queue(self._name, ((ref, min(since, at or since)) for ref, at in changes))
        reached = (now - _OVERLAP if complete else since).isoformat()
        moderator.ledger.note(Cursor(thread=self.repository, subject=self._name, value=reached))

    def queue_everything(self) -> None:
        """Queue every open thread, to be read whole."""
        moderator = self.moderator
        found = open_threads(moderator.github, self.repository, moderator.outcome.warn)
        self._queue(f"{self._name}:whole", ((reference, None) for reference in found))

    def work(self) -> None:
        moderator = self.moderator
        queue = [
            entry
            for entry in moderator.ledger.current(Backlog, settled=False)
            if entry.subject in (self._name, f"{self._name}:whole")
            and Reference.from_id(entry.thread, entry.thread_kind).repository == self.repository
        ]
        queue.sort(key=lambda entry: (entry.since is None, entry.attempts, entry.at))
        left = len(queue)
        try:
            for entry in queue[: moderator.config.sweep.max_threads]:
                left -= self._visit(entry)
        except RateLimited as error:
            moderator.outcome.warn(f"The sweep stops early: {error}")
        if left:
            moderator.outcome.remark(f"Threads left for the next sweep: {left}.")

    def _queue(self, name: str, changes: Iterable[Change]) -> None:
        ledger = self.moderator.ledger
        for reference, since in changes:
            waiting = ledger.latest(Backlog, reference.id, subject=name)
            if waiting and not waiting.settled and (not since or (waiting.since or since) <= since):
                continue
            ledger.note(
                Backlog(thread=reference.id, subject=name, thread_kind=reference.kind, since=since)
            )

    def _visit(self, entry: Backlog) -> bool:
        """Whether the thread has left the queue."""
        moderator = self.moderator
        if entry.since is None:
            # A quarrel that ended long ago needs no reminder now.
            quiet = moderator.config.model_copy(update={"reminder": Reminder(enabled=False)})
            moderator = replace(moderator, config=quiet)
        reference = Reference.from_id(entry.thread, entry.thread_kind)
        try:
            finished = moderator.visit(Visit(reference, since=entry.since))
        except RateLimited:
            raise
        except GitHubError as error:
            moderator.outcome.error(f"{entry.thread}: {error}")
            finished = False
        settled = finished or entry.attempts + 1 >= _MOST_ATTEMPTS
        moderator.ledger.note(entry.revised(attempts=entry.attempts + 1, settled=settled))
        return settled
