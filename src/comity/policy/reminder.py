"""The one public reminder of a tense thread, which needs a quarrel that nobody has in hand."""

from __future__ import annotations

from itertools import groupby

from comity.analysis.contribution.builtin import spam_of
from comity.core.thread import Comment
from comity.models.reading import LIKELY, Reading
from comity.policy import breaches, effects
from comity.policy.effects import REMINDER, label_subject
from comity.policy.episode import Episode
from comity.policy.markers import Marker, Note
from comity.policy.reasons import PlanEntry, first_blocker, planned, planned_unless, withheld
from comity.policy.situation import Situation

COOLED = "cooled"

_WINDOW = 6
"""How many of the latest comments are looked at."""
_SHARP = 0.4
"""From this `friction`, a comment is part of a quarrel."""

_Turn = tuple[Comment, Reading]


def plan(situation: Situation, episode: Episode, blocker: str | None) -> PlanEntry:
    """`blocker` stops a new reminder, but not the cooling of one that stands."""
    thread, forecast = situation.thread, situation.forecast
    if thread.locked:
        return withheld("post or edit a reminder", "the thread is locked")
    if existing := situation.notes_for(REMINDER):
        return _cool(situation, episode, existing[0])
    if reason := (
        blocker
        or first_blocker(
            (not situation.config.reminder.enabled, "`reminder.enabled` is off"),
            (thread.closed, "the thread is closed"),
            (_was_deleted(situation), "an earlier one was deleted"),
        )
        or _why_unfitting(situation)
    ):
        return withheld("post a reminder", reason)
    trigger = forecast.trigger if forecast else None
    text = situation.worded("reminder", repository=thread.repository or "", trigger=trigger or "")
    post = effects.Post(thread.id, REMINDER, Marker(REMINDER).on(text))
    return planned(post, "the thread is tense, and two people keep quarrelling")


def holds_a_threat(situation: Situation) -> bool:
    """Among the latest comments. A warning from someone who moderates is none."""
    return any(
        reading["threat"] >= LIKELY and reading["moderates"] < LIKELY
        for _, reading in _latest(situation)
    )


def latest_comments(situation: Situation) -> list[Comment]:
    """Those that a reminder would be about. A quarrel of long ago is not among them."""
    people = [comment for comment in situation.thread.comments if situation.is_judged(comment)]
    return [comment for comment in people[-_WINDOW:] if situation.is_recent(comment)]


def _latest(situation: Situation) -> list[_Turn]:
    return [(c, situation.readings.get(c.id, Reading())) for c in latest_comments(situation)]


def _why_unfitting(situation: Situation) -> str | None:
    if not (turns := _latest(situation)):
        return "the thread has long been silent"
    last, reading = turns[-1]
    recent = {comment.id for comment, _ in turns}
    has_breach = any(
        each["breach"] >= LIKELY and spam_of(each) < LIKELY for _, each in turns
    ) or any(
        breach.comment.id in recent and not breach.is_spam
        for breach in breaches.standing(situation)
    )
    return first_blocker(
        (last.id not in situation.fresh, "the last comment is not new"),
        (has_breach or holds_a_threat(situation), "a breach or a threat calls for an alert"),
        (
            last.by_member or reading["refuses"] >= LIKELY,
            "it would answer a maintainer, or someone who turns the request down",
        ),
        (any(each["moderates"] >= LIKELY for _, each in turns), "someone is moderating"),
        (not _is_quarrel(turns), "no friction between two people has lasted"),
    )


def _is_quarrel(turns: list[_Turn]) -> bool:
    """Whether the last comment is sharp, and answers a sharp answer to its author's sharp words."""
    sharp = [
        comment
        for comment, reading in turns
        if reading.in_public()["friction"] >= _SHARP
        and spam_of(reading) < LIKELY
        and not comment.removed
    ]
    if not sharp or sharp[-1] is not turns[-1][0]:
        return False
    *earlier, speaker = (name for name, _ in groupby(c.author or f"#{c.id}" for c in sharp))
    return speaker in earlier


def _cool(situation: Situation, episode: Episode, note: Note) -> PlanEntry:
    """It is edited once. Until then, a maintainer's own rewording is left alone."""
    thread = situation.thread
    if note.marker.detail == COOLED or not episode.is_over:
        return withheld("post or edit a reminder", "the thread has had its one reminder")
    text = situation.worded("cooled", repository=thread.repository or "")
    edit = effects.Edit(thread.id, note.comment, Marker(REMINDER, COOLED).on(text))
    return planned_unless(edit, "the tension is over", (note.comment.removed, "it is hidden"))


def _was_deleted(situation: Situation) -> bool:
    """Where the ledger knows nothing of Comity's label, there may have been a reminder with it."""
    history, label = situation.history, situation.labels.tense
    if history.last(REMINDER) or not label:
        return history.ever("comment", REMINDER)
    subject = label_subject(label)
    if any((step.effect, step.subject) == ("label", subject) for step in history.steps):
        return False
    stands = situation.has_label(label) and not history.put_by_a_person(subject)
    return stands or history.times_changed(subject) > 0
