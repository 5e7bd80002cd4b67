"""Reads and writes a thread's records as the policy's values: history, commands and effects."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from datetime import datetime

from comity.analysis.derailment.forecast import Level
from comity.core.thread import Thread
from comity.ledger.records import (
    CommandRecord,
    DeskDismissal,
    Dismissal,
    DismissedText,
    EffectRecord,
    ForecastRecord,
    Record,
    ThreadRecord,
    Title,
    VerdictRecord,
    aware,
)
from comity.ledger.store import Ledger
from comity.policy.commands import Command, digest, is_dismissed
from comity.policy.effects import Edit, Effect
from comity.policy.history import History, Status
from comity.policy.situation import Situation


def history_of(ledger: Ledger, thread: str) -> History:
    steps = (record.step() for record in ledger.versions(EffectRecord, thread))
    return History(tuple(steps))


def commands_of(ledger: Ledger, thread: str) -> tuple[Command, ...]:
    """Those that were honoured, oldest first. They stand even if their comments are deleted."""
    given = (*ledger.current(CommandRecord, thread), *ledger.current(DeskDismissal, thread))
    honoured = [record for record in given if record.honoured]
    honoured.sort(key=lambda record: (record.given_at or record.at, record.at))
    return tuple(record.command() for record in honoured)


def chat_levels(ledger: Ledger, thread: str) -> dict[int, Level]:
    """What the chat tier forecast, by the number of comments that the thread then had."""
    records = ledger.versions(ForecastRecord, thread)
    return {len(r.forecast.curve): r.level for r in records if r.forecast.tier == "chat"}


def edited_in(ledger: Ledger, thread: Thread) -> frozenset[str]:
    """The contributions whose words are not those that were last judged."""
    judged = {record.comment: record.digest for record in ledger.current(VerdictRecord, thread.id)}
    return frozenset(
        c.id for c in thread.contributions if judged.get(c.id) not in (None, digest(c))
    )


def record_command(
    ledger: Ledger, thread: str, command: Command, honoured: bool, given_at: datetime | None
) -> None:
    ledger.note(
        CommandRecord(
            thread=thread,
            subject=command.comment,
            name=command.name,
            honoured=honoured,
            given_at=given_at,
            covers=command.covers if honoured else {},
            whole_thread=command.whole_thread,
        )
    )


def record_thread(ledger: Ledger, thread: Thread) -> None:
    """Its address and state, and which of its judged comments have since been deleted."""
    opening = thread.comments[0] if thread.comments else None
    ledger.note(
        ThreadRecord(
            thread=thread.id,
            thread_kind=thread.kind,
            url=thread.url,
            opened_at=aware(opening.created_at) if opening else None,
            closed=thread.closed,
            closed_at=aware(thread.closed_at),
            locked=thread.locked,
        ),
        *([Title(thread=thread.id, comment=opening.id, title=thread.title)] if opening else []),
    )
    record_deletions(ledger, thread.id, {comment.id for comment in thread.comments})


def record_deletions(ledger: Ledger, thread: str, remaining: Collection[str] = ()) -> None:
    gone = [r for r in ledger.current(VerdictRecord, thread) if r.comment not in remaining]
    ledger.note(*(record.revised(deleted=True) for record in gone))


def record_dismissals(ledger: Ledger, situation: Situation) -> None:
    ledger.note(*_dismissals(situation))


def _dismissals(situation: Situation) -> Iterator[Record]:
    thread = situation.thread.id
    for comment, verdict in situation.judged():
        if verdict.classification == "negative" and is_dismissed(comment, situation.commands):
            words = digest(comment)
            yield DismissedText(thread=thread, comment=comment.id, subject=words, body=comment.body)
            yield Dismissal(
                thread=thread,
                comment=comment.id,
                subject=words,
                flags=verdict.flags,
                model=verdict.model,
                url=comment.url,
                node_id=comment.node_id,
            )


def effect_record(effect: Effect, status: Status) -> EffectRecord:
    """Comity's own posts are on GitHub, so their text is not kept."""
    about = None if isinstance(effect, Edit) else effect.about
    return EffectRecord(
        thread=effect.thread,
        comment=about.id if about else "",
        subject=effect.subject,
        effect=effect.name,
        status=status,
        details={name: value for name, value in effect.details().items() if name != "body"},
        node_id=about.node_id if about else None,
    )
