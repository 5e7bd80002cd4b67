"""Bounds how often Comity changes a thread's labels and edits its reminder, whatever the scores."""

from __future__ import annotations

from collections.abc import Sequence

from comity.policy.effects import REMINDER, Edit, Label, Relabel, Unlabel, label_subject
from comity.policy.reasons import PlanEntry, withheld
from comity.policy.reminder import COOLED
from comity.policy.situation import Situation

_CHANGES = 4
_LONG_THREAD = 100
"""A thread with this many comments is allowed twice the changes."""

_COSTS: dict[type[object], int] = {Label: 1, Unlabel: 1, Edit: 1, Relabel: 2}
"""The most needed first."""


def limited(situation: Situation, entries: Sequence[PlanEntry]) -> list[PlanEntry]:
    """The same entries, with those that the thread's allowance cannot pay for withheld."""
    result = list(entries)
    if not (changes := [entry for entry in entries if _is_change(entry)]):
        return result
    thread = situation.thread
    is_long = sum(map(situation.is_judged, thread.comments)) + thread.unread >= _LONG_THREAD
    left = _CHANGES * (2 if is_long else 1) - _spent(situation)
    for entry in sorted(changes, key=lambda entry: list(_COSTS).index(type(entry.effect))):
        cost = _COSTS[type(entry.effect)]
        kept_for_a_label = isinstance(entry.effect, Edit)
        if cost + kept_for_a_label <= left or _follows_a_person(situation, entry):
            left -= cost
        else:
            reason = "the thread has had as many label changes and edits as it may"
            result[result.index(entry)] = withheld(entry.action, reason, entry.about)
    return result


def _is_change(entry: PlanEntry) -> bool:
    effect = entry.effect
    return type(effect) in _COSTS and (not isinstance(effect, Edit) or effect.purpose == REMINDER)


def _follows_a_person(situation: Situation, entry: PlanEntry) -> bool:
    """Only a dismissal, an edit or a deletion ends a breach, and then the label must follow."""
    effect, label = entry.effect, situation.labels.breach
    if isinstance(effect, Label | Unlabel) and effect.label == label:
        return isinstance(effect, Unlabel) or situation.history.put_at(effect.subject) is not None
    dismissed = any(
        c.name == "dismiss" and c.comment in situation.fresh for c in situation.commands
    )
    return dismissed and isinstance(effect, Unlabel | Edit)


def _spent(situation: Situation) -> int:
    history = situation.history
    edited = history.ever("edit", REMINDER) or any(
        note.marker.detail == COOLED for note in situation.notes_for(REMINDER)
    )
    return edited + sum(
        history.times_changed(label_subject(each)) for each in situation.labels.used
    )
