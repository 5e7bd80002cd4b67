"""What follows a forecast: one reminder while tense, an alert when hot, and a label for each."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import timedelta

from comity.analysis.derailment.forecast import Forecast, Level
from comity.core.thread import Comment
from comity.policy import effects
from comity.policy.effects import ALERT, REMINDER, label_subject
from comity.policy.markers import Marker
from comity.policy.reasons import PlanEntry, first_blocker, planned, planned_unless, withheld
from comity.policy.situation import Situation

_RANK: dict[Level, int] = {"calm": 0, "tense": 1, "hot": 2}
_QUIET_AFTER_ALERT = timedelta(hours=24)
"""A thread that crosses the threshold again within this time causes no second alert."""
_COOLED = "cooled"
_NO_NEWS = "no person has written anything new"


def plan(situation: Situation) -> Iterator[PlanEntry]:
    forecast, level, thread = situation.forecast, situation.level, situation.thread
    if forecast is None or level is None or thread.kind == "commit":
        yield withheld("act on a forecast", "none was made in this visit")
        return
    finding = f"the forecast is {forecast.probability:.2f}, which is {level}"
    if level != "calm" and _RANK[level] <= _RANK[dismissed_level(situation, forecast)]:
        level, finding = "calm", f"{finding}, and a maintainer dismissed that level"
    labels = {"tense": situation.config.labels.tense, "hot": situation.config.labels.hot}
    has_news = any(c.id in situation.fresh and _is_judged(situation, c) for c in thread.comments)
    blocker = first_blocker(
        (level == "calm", finding),
        (
            _RANK[level] <= _RANK[_level_of_removed_label(situation)],
            "a person removed the label of this level or a higher one",
        ),
        (not has_news and not any(map(situation.has_label, labels.values())), _NO_NEWS),
    )
    yield _reminder(
        situation, forecast, level, finding, blocker or (None if has_news else _NO_NEWS)
    )
    if blocker:
        yield withheld("label the thread as tense or hot", blocker)
    else:
        label = effects.Label(thread.id, labels[level])
        yield planned_unless(
            label, finding, (situation.has_label(label.label), "the thread has it")
        )
    for name, other in labels.items():
        if name != level and situation.has_label(other):
            by_a_person = situation.history.put_by_a_person(label_subject(other))
            unlabel = effects.Unlabel(thread.id, other)
            yield planned_unless(unlabel, finding, (by_a_person, "a person added it"))
    yield planned_unless(
        effects.Alert(thread.id, forecast, level),
        finding,
        (level != "hot", finding),
        (blocker, blocker or ""),
        (not _is_alert_due(situation), "it is labelled hot, or was in the last 24 hours"),
    )


def dismissed_level(situation: Situation, forecast: Forecast) -> Level:
    """The level that a maintainer called a false alarm. Only a higher one is raised again."""
    seen = {key for c in situation.commands if c.whole_thread for key in c.covers}
    if not seen:
        return "calm"
    points = zip(situation.thread.comments, forecast.curve, strict=False)
    peak = max((point for comment, point in points if comment.id in seen), default=0.0)
    # The curve is the built-in tier's, so it cannot tell what the chat tier said at the time.
    return "hot" if peak > situation.config.thresholds.hot or forecast.tier == "chat" else "tense"


def _is_judged(situation: Situation, comment: Comment) -> bool:
    return not comment.by_bot and not situation.config.ignore.has_user(comment.author)


def _level_of_removed_label(situation: Situation) -> Level:
    """The highest level whose label a person took off."""

    def undone(label: str) -> bool:
        taken_off = situation.history.undone_at(label_subject(label)) is not None
        return taken_off and not situation.has_label(label)

    labels = situation.config.labels
    return "hot" if undone(labels.hot) else "tense" if undone(labels.tense) else "calm"


def _is_alert_due(situation: Situation) -> bool:
    """For a hot thread."""
    if situation.history.unfinished(ALERT):
        return True
    label = situation.config.labels.hot
    before = situation.history.put_at(label_subject(label))
    is_recent = before is not None and situation.now - before <= _QUIET_AFTER_ALERT
    return not situation.has_label(label) and not is_recent


def _reminder(
    situation: Situation, forecast: Forecast, level: Level, finding: str, blocker: str | None
) -> PlanEntry:
    """`blocker` stops a new reminder and the return of a cooled one, but not its cooling."""
    thread = situation.thread
    if thread.locked:
        return withheld("post or edit a reminder", "the thread is locked")
    existing = situation.notes_for(REMINDER)
    if not existing:
        if reason := blocker or first_blocker(
            (level != "tense", finding),
            (not situation.config.reminder.enabled, "`reminder.enabled` is off"),
            (_was_deleted(situation), "an earlier one was deleted"),
        ):
            return withheld("post a reminder", reason)
        text = _text(situation, forecast, cooled=False)
        return planned(effects.Post(thread.id, REMINDER, text), finding)
    # Going by the marker leaves a maintainer's own rewording alone until the level changes.
    cooled = existing[0].marker.detail == _COOLED
    if cooled == (level == "calm"):
        return withheld("post or edit a reminder", "the thread has one that fits its level")
    if cooled and blocker:
        return withheld("edit the reminder", blocker)
    text = _text(situation, forecast, not cooled)
    return planned(effects.Edit(thread.id, existing[0].comment, text), finding)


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
