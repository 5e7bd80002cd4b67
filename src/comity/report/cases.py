"""How each thread stands, and which of them need a person."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import datetime, timedelta
from itertools import groupby
from typing import Literal

from comity.analysis.derailment.forecast import Forecast, Level
from comity.core.flags import Flag
from comity.core.thread import ThreadKind
from comity.history.recorded_thread import EARLIEST
from comity.ledger.records import IncivilityRecord
from comity.policy import breaches
from comity.policy.effects import LOCK, VISIBILITY
from comity.policy.episode import episode_of
from comity.policy.planning import is_left_alone
from comity.policy.situation import Situation

RECENT = timedelta(days=30)
"""A thread is quiet once the community has gone on for this long without it."""

State = Literal["open", "closed", "locked"]
Concern = Literal["breach", "hot", "tense"]
_SEVERITY: dict[Concern, int] = {"breach": 3, "hot": 2, "tense": 1}


@dataclass(frozen=True)
class OpenBreach:
    """A possible breach that nobody has dismissed, hidden or deleted."""

    number: int
    """The comment's place in the thread. The opening post is 1."""
    flags: tuple[Flag, ...]
    url: str | None
    written_at: datetime | None


@dataclass(frozen=True)
class Case:
    """One thread. It holds no login, and of its words only the title."""

    id: str
    title: str
    url: str | None
    kind: ThreadKind
    state: State
    comments: int
    opened_at: datetime | None
    active_at: datetime | None
    forecast: Forecast | None
    level: Level | None
    incivility: float | None
    escalation_risk: float | None
    findings: tuple[OpenBreach, ...]
    concerns: tuple[Concern, ...]
    """What no maintainer has dealt with, the gravest first."""

    @property
    def probability(self) -> float | None:
        return self.forecast.probability if self.forecast else None


def case_of(
    situation: Situation, incivility: IncivilityRecord | None, forecast_at: datetime | None
) -> Case:
    """Where only the forecaster runs, no comment's date is known, and `forecast_at` stands in."""
    thread = situation.thread
    spoken = [comment for comment, _ in situation.judged()]
    dates = [c.created_at for c in spoken if c.created_at and c.created_at <= situation.now]
    findings = _findings(situation)
    return Case(
        id=thread.id,
        title=thread.title,
        url=thread.url,
        kind=thread.kind,
        state="locked" if thread.locked else "closed" if thread.closed else "open",
        comments=len(thread.comments),
        opened_at=min(dates, default=None),
        active_at=max(dates, default=None) if situation.verdicts else forecast_at,
        forecast=situation.forecast,
        level=situation.level,
        incivility=incivility.score if incivility and incivility.counted else None,
        escalation_risk=incivility.escalation_risk if incivility else None,
        findings=findings,
        concerns=_concerns(situation, findings),
    )


def triage(cases: Iterable[Case], latest: datetime | None) -> tuple[list[Case], list[Case]]:
    """The threads that need a person now, and the open ones that fell quiet while they did."""
    urgent, quiet = [], []
    for case in filter(lambda case: case.concerns, cases):
        if not (latest and case.active_at and latest - case.active_at > RECENT):
            urgent.append(case)
        elif case.state == "open":
            quiet.append(case)
    return _ranked(urgent), sorted(quiet, key=lambda case: case.active_at or EARLIEST, reverse=True)


def _ranked(cases: list[Case]) -> list[Case]:
    """The gravest first. The reply forecast orders equals only where each of them has one."""

    def severity(case: Case) -> int:
        return sum(_SEVERITY[concern] for concern in case.concerns)

    ranked = []
    for _, group in groupby(sorted(cases, key=severity, reverse=True), severity):
        equals = sorted(group, key=lambda case: case.probability or 0, reverse=True)
        if all(case.escalation_risk is not None for case in equals):
            equals.sort(key=lambda case: case.escalation_risk or 0, reverse=True)
        ranked += equals
    return ranked


def _findings(situation: Situation) -> tuple[OpenBreach, ...]:
    """What Comity hid by itself still awaits a person's review."""
    standing = {
        breach.comment.id: breach.verdict.flags
        for breach in breaches.standing(situation)
        if not breach.comment.removed
        or situation.history.in_force("hide", VISIBILITY, breach.comment.id)
    }
    return tuple(
        OpenBreach(number, standing[comment.id], comment.url, comment.created_at)
        for number, comment in enumerate(situation.thread.comments, 1)
        if comment.id in standing
    )


def _concerns(situation: Situation, findings: tuple[OpenBreach, ...]) -> tuple[Concern, ...]:
    thread, level = situation.thread, situation.level
    locked_by_a_person = thread.locked and not situation.history.in_force("lock", LOCK)
    if locked_by_a_person or is_left_alone(situation.config, thread, situation.commands):
        return ()
    concerns: list[Concern] = ["breach"] if findings else []
    dismissed = episode_of(situation).dismissed
    if level == "hot" and dismissed != "hot":
        concerns.append("hot")
    elif level == "tense" and dismissed == "calm" and not thread.closed:
        concerns.append("tense")
    return tuple(concerns)
