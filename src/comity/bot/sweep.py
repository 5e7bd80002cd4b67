"""The sweep: queues the threads that changed, and visits as many as one run may."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from comity.bot.moderator import Moderator
from comity.bot.rate_limit import RESERVE
from comity.bot.visit import Visit
from comity.github.client import GitHubError, RateLimited
from comity.github.references import Reference
from comity.github.sweep import changed_threads, open_threads
from comity.ledger.records import (
    Backlog,
    Cursor,
    EffectRecord,
    Outline,
    ThreadRecord,
    VerdictRecord,
)
from comity.policy.config import Reminder

OVERLAP = timedelta(minutes=10)
"""Each sweep reads again the end of the last one, as clocks differ and listings lag."""
SWEEP = "sweep"
"""How the subject of every sweep's cursor starts."""
_SIGNS_OF_A_VISIT = (VerdictRecord, Outline, ThreadRecord, EffectRecord)
_MOST_ATTEMPTS = 5


@dataclass(frozen=True)
class Sweeper:
    moderator: Moderator
    repository: str

    @property
    def name(self) -> str:
        """Each set of roles, and observe mode, has its own cursor and queue."""
        moderator = self.moderator
        jobs = {
            "verdicts": moderator.judges,
            "forecasts": moderator.forecasts,
            "observed": moderator.config.mode == "observe",
        }
        return ":".join([SWEEP, *(job for job, on in jobs.items() if on)])

    def start_of(self, *names: str) -> datetime:
        """The furthest of these cursors, or without any the start of the look-back."""
        moderator = self.moderator
        cursors = (moderator.ledger.latest(Cursor, self.repository, subject=name) for name in names)
        look_back = timedelta(hours=moderator.config.sweep.look_back_hours)
        reached = (datetime.fromisoformat(cursor.value) for cursor in cursors if cursor)
        return max(reached, default=datetime.now(UTC) - look_back)

    def must_yield(self) -> bool:
        """Whether only the events' part of the rate limit is left. It then says so."""
        if is_short := self.moderator.github.share_left < RESERVE:
            self.moderator.outcome.warn(
                "The sweep stops early, and leaves the rest of the rate limit for events."
            )
        return is_short

    def queue_changes(self) -> None:
        """Queue what changed since the last sweep. The queue is in the ledger, so none is lost."""
        moderator, now = self.moderator, datetime.now(UTC)
        since = self.start_of(self.name)
        warn = moderator.outcome.warn
        changes, complete = changed_threads(moderator.github, self.repository, since, warn)
        for reference, at in changes:
            self._queue(self.name, reference, min(since, at or since), self._rank(reference, at))
        reached = (now - OVERLAP if complete else since).isoformat()
        moderator.ledger.note(Cursor(thread=self.repository, subject=self.name, value=reached))

    def queue_everything(self) -> None:
        """Queue every open thread, to be read whole."""
        moderator = self.moderator
        found = open_threads(moderator.github, self.repository, moderator.outcome.warn)
        for reference in found:
            self._queue(f"{self.name}:whole", reference, None, 0)

    def work(self) -> None:
        moderator = self.moderator
        queue = [
            entry
            for entry in moderator.ledger.current(Backlog, settled=False)
            if entry.subject in (self.name, f"{self.name}:whole")
            and Reference.from_id(entry.thread, entry.thread_kind).repository == self.repository
        ]
        queue.sort(key=lambda entry: (entry.since is None, entry.rank, entry.attempts, entry.at))
        left = len(queue)
        try:
            for entry in queue[: moderator.config.sweep.max_threads]:
                if self.must_yield():
                    break
                left -= self._visit(entry)
        except RateLimited as error:
            moderator.outcome.warn(f"The sweep stops early: {error}")
        if left:
            moderator.outcome.remark(f"Threads left for the next sweep: {left}.")

    def _rank(self, reference: Reference, changed_at: datetime | None) -> int:
        """First what no run has read since it changed, then pull requests, and then the rest."""
        read_at = self.moderator.ledger.last_noted(reference.id, *_SIGNS_OF_A_VISIT)
        if not read_at or not changed_at or read_at < changed_at:
            return 0
        return 1 if reference.kind == "pull_request" else 2

    def _queue(self, name: str, reference: Reference, since: datetime | None, rank: int) -> None:
        ledger = self.moderator.ledger
        waiting = ledger.latest(Backlog, reference.id, subject=name)
        if waiting and not waiting.settled:
            since = min(since, waiting.since) if since and waiting.since else None
            ledger.note(waiting.revised(since=since, rank=min(rank, waiting.rank)))
            return
        kind = reference.kind
        ledger.note(
            Backlog(thread=reference.id, subject=name, thread_kind=kind, since=since, rank=rank)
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
