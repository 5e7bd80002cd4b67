"""Tells a project that asked for it when a tense thread holds comments that no model could read."""

from __future__ import annotations

from collections.abc import Iterator

from comity.core.thread import Comment
from comity.policy.effects import UNREAD, UnreadAlert
from comity.policy.episode import episode_of, levels
from comity.policy.reasons import PlanEntry, planned_unless
from comity.policy.situation import Situation

_RECENT = 6
"""An unread comment counts while it is among so many of the latest."""


def plan(situation: Situation) -> Iterator[PlanEntry]:
    """Once in a spell of tension. As for a pile-on, only a new trigger alerts."""
    forecast, history = situation.forecast, situation.history
    if not (forecast and situation.config.languages.alert_unread):
        return
    if situation.level == "calm" or not (trigger := _trigger(situation)):
        return
    yield planned_unless(
        UnreadAlert(situation.thread.id, forecast, situation.level, trigger),
        f"the thread is {situation.level}, and a recent comment went unread",
        (
            trigger.id in history.settled or history.ever("alert", UNREAD, trigger.id),
            "it has been reported",
        ),
        (not situation.is_news(trigger), "it is not new"),
    )


def _trigger(situation: Situation) -> Comment | None:
    """The first comment of this spell after which the thread was tense, with one unread."""
    unread = situation.forecast.unread if situation.forecast else ()
    since = episode_of(situation).since
    for number, (comment, level) in enumerate(levels(situation), 1):
        is_earlier = since and comment.created_at and comment.created_at < since
        is_near = any(number - _RECENT < each <= number for each in unread)
        if level in ("tense", "hot") and is_near and not is_earlier:
            return comment
    return None
