"""A thread rebuilt from the ledger's records, for replays and reports. No comment has a body."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from datetime import UTC, datetime

from comity.analysis.contribution.verdict import Verdict
from comity.analysis.derailment.forecast import Forecast
from comity.core.thread import Comment, Thread
from comity.ledger.records import (
    Authorship,
    ForecastRecord,
    Outline,
    ThreadRecord,
    Title,
    VerdictRecord,
)
from comity.ledger.store import Ledger
from comity.ledger.threads import commands_of
from comity.policy.commands import Command, digest

EARLIEST = datetime.min.replace(tzinfo=UTC)
"""The sort key for a missing date."""


@dataclass(frozen=True)
class RecordedThread:
    thread: Thread
    """A comment that has no verdict counts as a bot's."""
    verdicts: Mapping[str, Verdict]
    forecast: Forecast | None
    commands: tuple[Command, ...]
    forecast_at: datetime | None
    reading_keys: Mapping[str, str]
    """The key of each comment's scores among the ledger's readings, by the comment's id."""

    @property
    def curve_fits(self) -> bool:
        """Whether the forecast's curve has a point for each comment."""
        return self.forecast is not None and len(self.forecast.curve) == len(self.thread.comments)


def recorded_threads(ledger: Ledger) -> Iterator[RecordedThread]:
    """Each thread that was analysed and has not been deleted, one at a time."""
    for thread in ledger.threads(VerdictRecord, ForecastRecord):
        records = {record.comment: record for record in ledger.versions(VerdictRecord, thread)}
        if not records or not all(record.deleted for record in records.values()):
            yield _read(ledger, thread, records)


def _read(ledger: Ledger, thread: str, records: Mapping[str, VerdictRecord]) -> RecordedThread:
    head = ledger.latest(ThreadRecord, thread) or ThreadRecord(thread_kind="issue")
    outline = ledger.latest(Outline, thread) or Outline(comments=())
    logins = {record.comment: record.login for record in ledger.versions(Authorship, thread)}
    comments = {
        name: _comment(name, records.get(name), logins.get(name))
        for name in _in_order(outline, records)
    }
    for name in comments.keys() & outline.hidden:
        comments[name] = replace(comments[name], removed=True)
    for name in comments.keys() & outline.by_members:
        comments[name] = replace(comments[name], association="MEMBER")
    titles = [record.title for record in ledger.current(Title, thread)]
    forecast = ledger.latest(ForecastRecord, thread)
    rebuilt = Thread(
        thread,
        titles[0] if titles else "",
        tuple(comments.values()),
        head.thread_kind,
        repository=repository_of(thread),
        url=head.url,
        labels=outline.labels,
        locked=head.locked,
        closed=head.closed,
        closed_at=head.closed_at,
    )
    # As they are judged, with the title in the opening post.
    judged = {comment.id: comment for comment in rebuilt.contributions}
    return RecordedThread(
        rebuilt,
        {name: records[name].verdict() for name in comments if name in records},
        forecast.forecast if forecast else None,
        tuple(
            _for_empty_bodies(command, records, judged) for command in commands_of(ledger, thread)
        ),
        forecast.at if forecast else None,
        {name: record.reading for name, record in records.items() if record.reading},
    )


def repository_of(thread: str) -> str | None:
    """`owner/name`, from an id such as `owner/name#12`."""
    repository, mark, _ = thread.replace("@", "#").partition("#")
    return repository if mark and "/" in repository else None


def _in_order(outline: Outline, records: Mapping[str, VerdictRecord]) -> Iterable[str]:
    """As the outline has them, and then by date those that were judged without one."""
    dated = sorted(
        records.values(), key=lambda r: (r.comment_kind != "opening", r.written_at or EARLIEST)
    )
    names = dict.fromkeys((*outline.comments, *(record.comment for record in dated)))
    return (name for name in names if name not in records or not records[name].deleted)


def _comment(name: str, record: VerdictRecord | None, login: str | None) -> Comment:
    if record is None:
        return Comment(name, "", bot=True)
    kind, url = record.comment_kind, record.url
    return Comment(name, "", login, record.written_at, kind=kind, url=url, association="NONE")


def _for_empty_bodies(
    command: Command, records: Mapping[str, VerdictRecord], comments: Mapping[str, Comment]
) -> Command:
    """A dismissal matches the rebuilt comment only if it was of the text that was last judged."""

    def restated(name: str, dismissed: str) -> str:
        unchanged = name in comments and name in records and records[name].digest == dismissed
        return digest(comments[name]) if unchanged else ""

    return replace(command, covers={name: restated(name, d) for name, d in command.covers.items()})
