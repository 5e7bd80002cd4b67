"""What may be done for a thread that was read only in part. The sweep reads it whole."""

from __future__ import annotations

from dataclasses import replace

from comity.policy import breaches
from comity.policy.effects import (
    Alert,
    Label,
    PileOnAlert,
    Post,
    Relabel,
    ThreadEffect,
    Unlabel,
    UnreadAlert,
    label_subject,
)
from comity.policy.planning import plan
from comity.policy.situation import Situation


def plan_from_the_end(situation: Situation, *, is_edit: bool) -> list[ThreadEffect] | None:
    """None if what to do depends on the comments that were not read."""
    label, config = situation.labels.breach, situation.config
    # A new comment ends no breach, so one that is out of sight still stands.
    effects = [
        effect
        for effect in plan(situation)
        if is_edit or not (isinstance(effect, Unlabel) and effect.label == label)
    ]
    may_lock = (
        config.mode == "enforce" and config.enforce.lock_after and not situation.thread.locked
    )
    if may_lock and any(
        each.comment.id in situation.fresh for each in breaches.standing(situation)
    ):
        return None
    return effects if all(_needs_no_more(effect, label) for effect in effects) else None


def plan_from_the_event(situation: Situation) -> list[ThreadEffect]:
    """Only the alert of a breach. The label may be an earlier one's, so it counts as no report."""
    label = (situation.labels.breach or "").casefold()
    others = tuple(name for name in situation.thread.labels if name.casefold() != label)
    effects = plan(replace(situation, thread=replace(situation.thread, labels=others)))
    return [
        effect
        for effect in effects
        if isinstance(effect, Alert) and effect.comment and effect.comment.id in situation.fresh
    ]


def with_labels_of_timeline(situation: Situation) -> Situation:
    """The event's copy of Comity's labels is as old as the event."""
    labels = list(situation.thread.labels)
    for label in situation.labels.used:
        if change := situation.history.last_change(label_subject(label)):
            labels = [name for name in labels if name.casefold() != label.casefold()]
            labels += [label] if change.present else []
    return replace(situation, thread=replace(situation.thread, labels=tuple(labels)))


def _needs_no_more(effect: ThreadEffect, breach_label: str | None) -> bool:
    if isinstance(effect, Label | Relabel):
        return effect.label == breach_label
    return effect.about is not None and not isinstance(effect, Post | PileOnAlert | UnreadAlert)
