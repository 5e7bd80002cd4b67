"""Everything that a report says of a ledger, whatever form the report takes."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from comity.analysis.incivility.levels import FEWEST_FOR_QUARTILES, PAPER, Bounds, quartiles
from comity.history.recorded_thread import EARLIEST, recorded_threads
from comity.ledger.records import CommandRecord, ConductRecord, Dismissal, IncivilityRecord
from comity.ledger.store import Ledger
from comity.ledger.threads import history_of
from comity.policy import breaches
from comity.policy.config import Config
from comity.policy.situation import Situation
from comity.report.cases import Case, case_of, triage
from comity.report.reminders import Reminded, reminded_in
from comity.report.trends import Trend, trend_of

CATEGORIES = ("breach", "uncivil", "positive", "neutral")
"""Each comment that was judged counts as the first of these that fits it."""


@dataclass(frozen=True)
class Overview:
    """Its lists run from the newest, except `urgent`, which runs from the gravest."""

    made_at: datetime
    config: Config
    bounds: Bounds
    cases: Sequence[Case]
    urgent: Sequence[Case]
    quiet: Sequence[Case]
    trend: Trend
    """Counts `comments`, each mood, flag and tone, `threads`, and each level of incivility."""
    reminders: Sequence[Reminded]
    dismissals: Sequence[Dismissal]
    dismissed_threads: int
    conduct: Sequence[ConductRecord]
    models: Sequence[str]

    @property
    def latest(self) -> datetime | None:
        """When someone last wrote."""
        return self.cases[0].active_at if self.cases else None


def overview_of(
    ledger: Ledger, config: Config, now: datetime, bounds: Bounds | None = PAPER
) -> Overview:
    """No model is asked. With no `bounds`, incivility's levels are the ledger's own quartiles."""
    cases, reminders, models = [], [], set()
    tally: defaultdict[date | None, Counter[str]] = defaultdict(Counter)
    for past in recorded_threads(ledger):
        thread = past.thread
        history = history_of(ledger, thread.id)
        situation = Situation(
            config,
            thread,
            now,
            past.verdicts,
            past.forecast,
            history=history,
            commands=past.commands,
        )
        cases.append(
            case_of(situation, ledger.latest(IncivilityRecord, thread.id), past.forecast_at)
        )
        if reminded := reminded_in(situation):
            reminders.append(reminded)
        for day, names in _counts(situation):
            tally[day].update(names)
        models |= {verdict.model for verdict in past.verdicts.values()}
    cases.sort(key=lambda case: case.active_at or EARLIEST, reverse=True)
    bounds = bounds or _quartiles(cases)
    for case in cases:
        level = () if case.incivility is None else (bounds.level(case.incivility),)
        tally[case.opened_at.date() if case.opened_at else None].update(("threads", *level))
    commands = ledger.current(CommandRecord, name="dismiss", honoured=True)
    return Overview(
        now,
        config,
        bounds,
        cases,
        *triage(cases, cases[0].active_at if cases else None),
        trend=trend_of(tally),
        reminders=sorted(reminders, key=lambda each: each.at, reverse=True),
        dismissals=sorted(ledger.current(Dismissal), key=lambda each: each.at, reverse=True),
        dismissed_threads=len({command.thread for command in commands}),
        conduct=list(ledger.current(ConductRecord)),
        models=sorted(models),
    )


def _counts(situation: Situation) -> Iterator[tuple[date | None, tuple[str, ...]]]:
    """A breach that was dismissed, or is under the threshold, counts as none and has no flags."""
    standing = {breach.comment.id for breach in breaches.standing(situation)}
    for comment, verdict in situation.judged():
        positive = verdict.classification == "positive"
        fits = (comment.id in standing, bool(verdict.tones), positive, True)
        flags = verdict.flags if positive or comment.id in standing else ()
        written = comment.created_at
        day = written.date() if written and written <= situation.now else None
        yield day, ("comments", CATEGORIES[fits.index(True)], *flags, *verdict.tones)


def _quartiles(cases: Sequence[Case]) -> Bounds:
    scores = [case.incivility for case in cases if case.incivility is not None]
    return quartiles(scores) if len(scores) >= FEWEST_FOR_QUARTILES else PAPER
