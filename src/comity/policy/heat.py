"""What follows a forecast: one reminder while tense, an alert when hot, and a label for each."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta

from comity.analysis.derailment.forecast import Forecast, Level
from comity.core.thread import Comment
from comity.policy import effects
from comity.policy.effects import ALERT, REMINDER, ThreadEffect, label_subject
from comity.policy.markers import Marker
from comity.policy.situation import Situation

_RANK: dict[Level, int] = {"calm": 0, "tense": 1, "hot": 2}
_QUIET_AFTER_ALERT = timedelta(hours=24)
"""A thread that crosses the threshold again within this time causes no second alert."""
_COOLED = "cooled"


def plan(situation: Situation) -> Iterator[ThreadEffect]:
    forecast, level = situation.forecast, situation.level
    if forecast is None or level is None or situation.thread.kind == "commit":
        return
    if _RANK[level] <= _RANK[dismissed_level(situation, forecast)]:
        level = "calm"
    labels = {"tense": situation.config.labels.tense, "hot": situation.config.labels.hot}
    has_news = any(
        c.id in situation.fresh and _speaks(situation, c) for c in situation.thread.comments
    )
    may_start = _RANK[level] > _RANK[_level_of_removed_label(situation)] and (
        has_news or any(map(situation.has_label, labels.values()))
    )
    yield from _reminder(situation, forecast, level, may_start and has_news)
    newly_labelled = may_start and not situation.has_label(labels[level])
    if newly_labelled:
        yield effects.Label(situation.thread.id, labels[level])
    for name, label in labels.items():
        ours = not situation.history.put_by_a_person(label_subject(label))
        if name != level and situation.has_label(label) and ours:
            yield effects.Unlabel(situation.thread.id, label)
    if level == "hot" and may_start and _is_alert_due(situation, newly_labelled):
        yield effects.Alert(situation.thread.id, forecast, level)


def dismissed_level(situation: Situation, forecast: Forecast) -> Level:
    """The level that a maintainer called a false alarm. Only a higher one is raised again."""
    seen = {key for c in situation.commands if c.whole_thread for key in c.covers}
    if not seen:
        return "calm"
    points = zip(situation.thread.comments, forecast.curve, strict=False)
    peak = max((point for comment, point in points if comment.id in seen), default=0.0)
    # The curve is the built-in tier's, so it cannot tell what the chat tier said at the time.
    return "hot" if peak > situation.config.thresholds.hot or forecast.tier == "chat" else "tense"


def _speaks(situation: Situation, comment: Comment) -> bool:
    return not comment.by_bot and not situation.config.ignore.has_user(comment.author)


def _level_of_removed_label(situation: Situation) -> Level:
    """The highest level whose label a person took off."""

    def undone(label: str) -> bool:
        taken_off = situation.history.undone_at(label_subject(label)) is not None
        return taken_off and not situation.has_label(label)

    labels = situation.config.labels
    return "hot" if undone(labels.hot) else "tense" if undone(labels.tense) else "calm"


def _is_alert_due(situation: Situation, newly_labelled: bool) -> bool:
    if situation.history.unfinished(ALERT):
        return True
    before = situation.history.put_at(label_subject(situation.config.labels.hot))
    return newly_labelled and (before is None or situation.now - before > _QUIET_AFTER_ALERT)


def _reminder(
    situation: Situation, forecast: Forecast, level: Level, may_post: bool
) -> Iterator[ThreadEffect]:
    thread = situation.thread
    if thread.locked:
        return
    wanted = level == "tense" and may_post and situation.config.reminder.enabled
    existing = situation.notes_for(REMINDER)
    if not existing:
        if wanted and not _was_deleted(situation):
            yield effects.Post(thread.id, REMINDER, _text(situation, forecast, cooled=False))
        return
    # Going by the marker leaves a maintainer's own rewording alone until the level changes.
    cooled = existing[0].marker.detail == _COOLED
    if (level == "calm" and not cooled) or (cooled and level != "calm" and may_post):
        yield effects.Edit(thread.id, existing[0].comment, _text(situation, forecast, not cooled))


def _was_deleted(situation: Situation) -> bool:
    """The reminder is posted before the label, so Comity's label shows that there was one."""
    history = situation.history
    if history.last(REMINDER):
        return history.ever("comment", REMINDER)
    label = situation.config.labels.tense
    subject = label_subject(label)
    stands = situation.has_label(label) and not history.put_by_a_person(subject)
    return history.last(subject) is None and (stands or history.put_at(subject) is not None)


def _text(situation: Situation, forecast: Forecast, cooled: bool) -> str:
    messages, repository = situation.config.messages, situation.thread.repository or ""
    if cooled:
        return Marker(REMINDER, _COOLED).on(messages.render("cooled", repository=repository))
    text = messages.render("reminder", repository=repository, trigger=forecast.trigger or "")
    return Marker(REMINDER).on(text)
