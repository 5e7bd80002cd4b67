"""Notices a sudden influx of strangers into a thread, whatever they write."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from datetime import datetime, timedelta

from comity.core.thread import Comment, Thread
from comity.policy.effects import PILE_ON, PileOnAlert
from comity.policy.reasons import PlanEntry, planned_unless
from comity.policy.situation import Situation

STRANGERS = 8
WITHIN = timedelta(hours=6)

_OVER_AFTER = timedelta(days=2)
"""A pile-on is over when no stranger has arrived for this long."""


@dataclass(frozen=True)
class PileOn:
    arrivals: tuple[Comment, ...]
    """Each stranger's first comment in the thread, oldest first."""

    @property
    def trigger(self) -> Comment:
        """The comment that made it a pile-on."""
        return self.arrivals[STRANGERS - 1]


def plan(situation: Situation) -> Iterator[PlanEntry]:
    """Only the run that finds the trigger new alerts, so lost or late records repeat nothing."""
    if not (found := in_thread(situation)):
        return
    trigger, history, began = found.trigger, situation.history, found.arrivals[0].created_at
    is_told = trigger.id in history.settled or any(
        step.subject == PILE_ON and step.finished and (not began or step.at >= began - _OVER_AFTER)
        for step in history.steps
    )
    yield planned_unless(
        PileOnAlert(situation.thread.id, None, None, trigger, strangers=len(found.arrivals)),
        f"{STRANGERS} strangers arrived in a short time",
        (is_told, "it has been reported"),
        (trigger.id not in situation.fresh or not situation.is_recent(trigger), "it is not new"),
    )


def in_thread(situation: Situation) -> PileOn | None:
    """Those who come only to thank or praise do not count."""
    if situation.forecast is None or len(situation.thread.comments) <= STRANGERS:
        return None
    opening, *replies = situation.thread.comments
    kind = {c.id for c, verdict in situation.judged() if verdict.classification == "positive"}
    counted = (each for each in replies if situation.is_judged(each) and each.id not in kind)
    return latest_pile_on(counted, opening.author)


def is_gathering(thread: Thread, at: datetime) -> bool:
    """Whether half of a pile-on's strangers had arrived shortly before then."""
    opening, *replies = thread.comments
    recent = (when for when, _ in _arrivals(replies, opening.author) if at - WITHIN <= when <= at)
    return len(list(recent)) >= STRANGERS // 2


def latest_pile_on(replies: Iterable[Comment], opener: str | None = None) -> PileOn | None:
    arrivals: list[tuple[datetime, Comment]] = []
    found: list[Comment] = []
    is_on = False
    for at, comment in _arrivals(replies, opener):
        if is_on and at - arrivals[-1][0] < _OVER_AFTER:
            found.append(comment)
            arrivals = [(at, comment)]
            continue
        arrivals = [*(each for each in arrivals if at - each[0] <= WITHIN), (at, comment)]
        if is_on := len(arrivals) >= STRANGERS:
            found = [each for _, each in arrivals]
    return PileOn(tuple(found)) if found else None


def _arrivals(replies: Iterable[Comment], opener: str | None) -> Iterator[tuple[datetime, Comment]]:
    seen = {opener}
    for comment in replies:
        is_known = comment.by_member or comment.association == "CONTRIBUTOR"
        if comment.created_at and comment.author not in seen and not (is_known or comment.by_bot):
            yield comment.created_at, comment
        seen.add(comment.author)
