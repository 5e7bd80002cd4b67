"""Keeps alerts from repeating by records that are the same whether or not an alert was sent."""

from __future__ import annotations

from dataclasses import replace

from comity.core.thread import Thread
from comity.ledger.records import Handled
from comity.ledger.store import Ledger
from comity.policy.commands import digest
from comity.policy.history import History
from comity.policy.situation import Situation

_VERDICT, _FORECAST = "verdict", "forecast"


def record_handled(ledger: Ledger, situation: Situation) -> None:
    """Call it once the whole plan is carried out."""
    thread = situation.thread
    people = [comment for comment in thread.contributions if situation.is_judged(comment)]
    marks = [(_VERDICT, c) for c in people if c.id in situation.fresh and situation.verdicts]
    if situation.forecast and any(map(situation.is_news, people)):
        marks.append((_FORECAST, people[-1]))
    ledger.note(
        *(
            Handled(thread=thread.id, comment=comment.id, subject=role, digest=digest(comment))
            for role, comment in marks
        )
    )


def with_handled(history: History, ledger: Ledger, thread: Thread) -> History:
    """A mark lapses when its comment is edited."""
    if not (records := list(ledger.current(Handled, thread.id))):
        return history
    digests = {comment.id: digest(comment) for comment in thread.contributions}
    standing = [record for record in records if digests.get(record.comment) == record.digest]
    return replace(
        history,
        settled=frozenset(r.comment for r in standing if r.subject == _VERDICT),
        forecast_after=frozenset(r.comment for r in standing if r.subject == _FORECAST),
    )
