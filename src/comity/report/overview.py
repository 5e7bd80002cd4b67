"""Everything that a report says of a ledger, whatever form the report takes."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from datetime import date, datetime

from comity.analysis.derailment.forecast import Level, level_of
from comity.analysis.incivility.levels import FEWEST_FOR_QUARTILES, PAPER, Bounds, quartiles
from comity.history.recorded_thread import EARLIEST, recorded_threads
from comity.ledger.records import CommandRecord, DeskDismissal, Dismissal, IncivilityRecord, Record
from comity.ledger.store import Ledger
from comity.ledger.threads import history_of
from comity.policy import breaches
from comity.policy.config import Config
from comity.policy.situation import Situation
from comity.report.cases import Case, case_of, triage
from comity.report.conduct import CodeStanding, standings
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
    conduct: Sequence[CodeStanding]
    models: Sequence[str]
    counted_as: Mapping[tuple[str, str], tuple[str, ...]]
    """The names under which the trend counts each comment, by its thread and its id."""
    since: date | None
    left_out: frozenset[str]
    """The threads with no comment `since` then."""

    def level_of(self, probability: float) -> Level:
        return level_of(probability, self.config.thresholds.tense, self.config.thresholds.hot)

    def covers(self, record: Record) -> bool:
        return record.thread not in self.left_out

    @property
    def latest(self) -> datetime | None:
        """When someone last wrote."""
        return self.cases[0].active_at if self.cases else None


def overview_of(
    ledger: Ledger,
    config: Config,
    now: datetime,
    bounds: Bounds | None = PAPER,
    since: date | None = None,
) -> Overview:
    """No model is asked. With no `bounds`, incivility's levels are the ledger's own quartiles."""
    cases, reminders, models, left_out, counted_as = [], [], set(), set(), {}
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
        case = case_of(situation, ledger.latest(IncivilityRecord, thread.id), past.forecast_at)
        if _is_before(case.active_at, since):
            left_out.add(thread.id)
            continue
        cases.append(case)
        if reminded := reminded_in(situation):
            reminders.append(reminded)
        for comment, written, names in _counts(situation):
            if not _is_before(written, since):
                tally[written.date() if written else None].update(names)
                counted_as[thread.id, comment] = names
        models |= {verdict.model for verdict in past.verdicts.values()}
    cases.sort(key=lambda case: case.active_at or EARLIEST, reverse=True)
    bounds = bounds or _quartiles(cases)
    for case in (each for each in cases if not _is_before(each.opened_at, since)):
        level = () if case.incivility is None else (bounds.level(case.incivility),)
        tally[case.opened_at.date() if case.opened_at else None].update(("threads", *level))
    commands = (
        *ledger.current(CommandRecord, name="dismiss", honoured=True),
        *ledger.current(DeskDismissal, honoured=True),
    )
    dismissals = (each for each in ledger.current(Dismissal) if each.thread not in left_out)
    return Overview(
        now,
        config,
        bounds,
        cases,
        *triage(cases, cases[0].active_at if cases else None),
        trend=trend_of(tally, now.date(), whole=since is not None),
        reminders=sorted(reminders, key=lambda each: each.at, reverse=True),
        dismissals=sorted(dismissals, key=lambda each: each.at, reverse=True),
        dismissed_threads=len({command.thread for command in commands} - left_out),
        conduct=standings(ledger),
        models=sorted(models),
        counted_as=counted_as,
        since=since,
        left_out=frozenset(left_out),
    )


def _is_before(moment: datetime | None, since: date | None) -> bool:
    return bool(moment and since and moment.date() < since)


def _counts(situation: Situation) -> Iterator[tuple[str, datetime | None, tuple[str, ...]]]:
    """A breach that was dismissed, or is under the threshold, counts as none and has no flags."""
    standing = {breach.comment.id for breach in breaches.standing(situation)}
    for comment, verdict in situation.judged():
        positive = verdict.classification == "positive"
        fits = (comment.id in standing, bool(verdict.tones), positive, True)
        flags = verdict.flags if positive or comment.id in standing else ()
        written = comment.created_at
        usable = written if written and written <= situation.now else None
        yield comment.id, usable, ("comments", CATEGORIES[fits.index(True)], *flags, *verdict.tones)


def _quartiles(cases: Sequence[Case]) -> Bounds:
    scores = [case.incivility for case in cases if case.incivility is not None]
    return quartiles(scores) if len(scores) >= FEWEST_FOR_QUARTILES else PAPER
