"""Leaves a recent breach to the run that its own event started, which may still be at work."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import timedelta

from comity.policy.commands import changed_at
from comity.policy.effects import Alert, Label, Relabel
from comity.policy.reasons import PlanEntry, withheld
from comity.policy.situation import Situation

_LONGEST_RUN = timedelta(minutes=30)
_REASON = "its own run, or else the sweep, reports it"


def without_others_alerts(situation: Situation, entries: Sequence[PlanEntry]) -> list[PlanEntry]:
    """Unless the plan dates the label, after which every older breach counts as reported."""
    dates_label = situation.thread.kind != "discussion" and any(
        isinstance(entry.effect, Label | Relabel) and entry.effect.label == situation.labels.breach
        for entry in entries
    )
    return [
        withheld(entry.action, _REASON, entry.about)
        if not dates_label and _is_anothers(situation, entry)
        else entry
        for entry in entries
    ]


def _is_anothers(situation: Situation, entry: PlanEntry) -> bool:
    comment = entry.effect.comment if isinstance(entry.effect, Alert) else None
    if comment is None or comment.id in situation.fresh:
        return False
    changed = changed_at(comment)
    return changed is not None and situation.now - changed < _LONGEST_RUN
