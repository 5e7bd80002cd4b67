"""What followed each reminder that Comity posted."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import datetime
from typing import Literal, get_args

from comity.policy import breaches
from comity.policy.effects import REMINDER
from comity.policy.situation import Situation

Sequel = Literal["cooled", "silent", "tense", "escalated"]
SEQUELS: tuple[Sequel, ...] = get_args(Sequel)


@dataclass(frozen=True)
class Reminded:
    thread: str
    at: datetime
    comments: int
    """How many came after it."""
    uncivil: int
    sequel: Sequel


def reminded_in(situation: Situation) -> Reminded | None:
    """A thread escalated if it went on and is hot now, or if a breach that stands followed."""
    posted = (
        step.at
        for step in situation.history.steps
        if (step.effect, step.subject, step.status) == ("comment", REMINDER, "done")
    )
    if (at := min(posted, default=None)) is None:
        return None
    later = {c.id: verdict for c, verdict in situation.judged() if (c.created_at or at) > at}
    sequel: Sequel = "tense"
    breached = any(b.comment.id in later for b in breaches.standing(situation))
    if breached or (later and situation.level == "hot"):
        sequel = "escalated"
    elif situation.level == "calm":
        sequel = "cooled"
    elif not later:
        sequel = "silent"
    uncivil = sum(bool(verdict.tones) for verdict in later.values())
    return Reminded(situation.thread.id, at, len(later), uncivil, sequel)
