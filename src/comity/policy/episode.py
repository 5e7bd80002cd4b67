"""A thread's present spell of tension. Its level rises at once, and falls only after quiet."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from comity.analysis.derailment.forecast import Level, level_of
from comity.core.thread import Comment
from comity.policy.situation import Situation

RANK: dict[Level, int] = {"calm": 0, "tense": 1, "hot": 2}

_QUIET_COMMENTS = 10
_QUIET_TIME = timedelta(days=3)
"""A spell ends when the forecast has been calm for so many comments, or is calm after this time."""


@dataclass(frozen=True)
class Episode:
    peak: Level = "calm"
    """The highest level since the thread was last quiet."""
    dismissed: Level = "calm"
    """The level that a maintainer called a false alarm. Only a higher one is raised again."""
    handled: Level = "calm"
    """The highest level that an earlier run is known to have dealt with."""
    since: datetime | None = None
    """When the spell before it ended, if there was one."""

    @property
    def is_over(self) -> bool:
        return RANK[self.peak] <= RANK[self.dismissed]


def episode_of(situation: Situation) -> Episode:
    episode, calm_comments, raised_at = Episode(), 0, None
    dismissals = _dismissals(situation)
    for comment, level in levels(situation):
        written = comment.created_at
        if level == "calm" and episode.peak != "calm":
            calm_comments += 1
            has_rested = written and raised_at and written - raised_at >= _QUIET_TIME
            if has_rested or calm_comments >= _QUIET_COMMENTS:
                episode = Episode(since=written)
        elif level and level != "calm":
            calm_comments, raised_at = 0, written
            if RANK[level] > RANK[episode.peak]:
                episode = replace(episode, peak=level)
        if comment.id in situation.history.forecast_after:
            episode = replace(episode, handled=_higher(episode.handled, level or "calm"))
        if comment.id in dismissals:
            episode = replace(episode, dismissed=episode.peak)
    return episode


def _higher(first: Level, second: Level) -> Level:
    return max(first, second, key=RANK.__getitem__)


def _dismissals(situation: Situation) -> set[str]:
    """For each dismissal of the whole thread, the last comment that its giver had seen."""
    comments = situation.thread.comments
    return {
        next((c.id for c in reversed(comments) if c.id == each.comment or c.id in each.covers), "")
        for each in situation.commands
        if each.name == "dismiss" and each.whole_thread
    }


def levels(situation: Situation) -> Iterator[tuple[Comment, Level | None]]:
    """The level after each comment, and None after one that is not judged."""
    comments, thresholds = situation.thread.comments, situation.config.thresholds
    curve = situation.forecast.curve if situation.forecast else ()
    after: dict[int, Level] = {}
    last = None
    for number, comment in enumerate(comments, 1):
        if situation.is_judged(comment):
            last = number
            point = curve[number - 1] if number <= len(curve) else 0.0
            after[number] = level_of(point, thresholds.tense, thresholds.hot)
        if last and number in situation.chat_levels:
            after[last] = situation.chat_levels[number]
    if last:
        after[last] = situation.level or "calm"
    return ((comment, after.get(number)) for number, comment in enumerate(comments, 1))
