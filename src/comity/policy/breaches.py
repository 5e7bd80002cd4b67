"""What follows a breach: a label and an alert, and in `enforce` mode hiding and locking."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from comity.analysis.contribution.verdict import Reason, Verdict
from comity.core.flags import Flag
from comity.core.thread import Comment
from comity.policy import effects
from comity.policy.commands import changed_at, is_dismissed
from comity.policy.config import Harassment
from comity.policy.effects import ALERT, LOCK, VISIBILITY, ThreadEffect, label_subject
from comity.policy.situation import Situation


@dataclass(frozen=True)
class Breach:
    comment: Comment
    verdict: Verdict

    def predates(self, moment: datetime) -> bool:
        changed = changed_at(self.comment)
        return changed is None or changed <= moment


def standing(situation: Situation) -> list[Breach]:
    """The breaches that are still in the thread, and that no maintainer has dismissed."""
    threshold = situation.config.thresholds.breach
    return [
        Breach(comment, verdict)
        for comment, verdict in situation.judged()
        if verdict.classification == "negative"
        and (verdict.tier == "chat" or verdict.scores.get("breach", 0) >= threshold)
        and not is_dismissed(comment, situation.commands)
    ]


def with_repeats(verdict: Verdict, threads: Collection[str], rule: Harassment) -> Verdict:
    """Add F8 to a breach that is part of a pattern. `threads` has one entry for each breach."""
    if len(threads) < rule.repeats or len(set(threads)) < 2:
        return verdict
    pattern = f"{len(threads)} breaches in {len(set(threads))} threads within {rule.days} days"
    return replace(
        verdict,
        flags=tuple(dict.fromkeys((*verdict.flags, Flag.F8))),
        reasons=(*verdict.reasons, Reason("F8", f"F8, {Flag.F8.label}: {pattern}")),
    )


def plan(situation: Situation) -> Iterator[ThreadEffect]:
    if situation.verdicts is None:
        return
    breaches = standing(situation)
    fresh = [breach for breach in breaches if breach.comment.id in situation.fresh]
    yield from _unhide(situation, breaches)
    if situation.config.mode == "enforce":
        yield from _hide(situation, fresh)
    labelling: list[ThreadEffect] = []
    if situation.thread.kind != "commit":
        labelling += _label(situation, breaches, fresh)
        yield from (*labelling, *_lock(situation, breaches, fresh))
    yield from _alerts(situation, breaches, newly_labelled=bool(breaches and labelling))


def _alerts(
    situation: Situation, breaches: list[Breach], newly_labelled: bool
) -> Iterator[ThreadEffect]:
    """Later runs take breaches older than the label as reported, so report all recent ones now."""
    thread, history, label = situation.thread, situation.history, situation.config.labels.breach
    unreported = [b for b in breaches if not _reported(situation, b, first=b is breaches[0])]
    if not newly_labelled and not any(b.comment.id in situation.fresh for b in unreported):
        return
    long_ago = situation.now - timedelta(hours=situation.config.sweep.look_back_hours)
    for breach in unreported:
        overlooked = not breach.predates(long_ago) and not _is_overruled(
            situation, breach, label_subject(label)
        )
        if breach.comment.id in situation.fresh or (overlooked and situation.has_channel):
            yield effects.Alert(
                thread.id, situation.forecast, situation.level, breach.comment, breach.verdict
            )
    change = history.last_change(label_subject(label))
    if situation.has_channel and situation.has_label(label) and change and change.by_comity:
        yield effects.Relabel(thread.id, label)


def _is_sure(situation: Situation, breach: Breach) -> bool:
    """Whichever tier gave the verdict, the score is the built-in model's."""
    return breach.verdict.scores.get("breach", 0) >= situation.config.thresholds.enforce


def _is_overruled(situation: Situation, breach: Breach, subject: str) -> bool:
    """Whether a person took off the label with this breach already before them."""
    undone = situation.history.undone_at(subject)
    told = situation.history.ever("alert", ALERT, breach.comment.id)
    return undone is not None and (told or breach.predates(undone))


def _label(
    situation: Situation, breaches: list[Breach], fresh: list[Breach]
) -> Iterator[ThreadEffect]:
    label = situation.config.labels.breach
    subject = label_subject(label)
    if not situation.has_label(label):
        owed = breaches if situation.history.unfinished(subject) else fresh
        if any(not _is_overruled(situation, breach, subject) for breach in owed):
            yield effects.Label(situation.thread.id, label)
    elif not breaches and not situation.history.put_by_a_person(subject):
        yield effects.Unlabel(situation.thread.id, label)


def _hide(situation: Situation, fresh: list[Breach]) -> Iterator[ThreadEffect]:
    for breach in fresh:
        comment = breach.comment
        can_hide = situation.config.enforce.hide and comment.kind != "opening"
        # One that Comity hid, and that is in view again, was restored by a person.
        hidden_before = situation.history.in_force("hide", VISIBILITY, comment.id)
        if can_hide and _is_sure(situation, breach) and not comment.removed and not hidden_before:
            yield effects.Hide(situation.thread.id, comment)


def _unhide(situation: Situation, breaches: list[Breach]) -> Iterator[ThreadEffect]:
    still = {breach.comment.id for breach in breaches}
    history = situation.history
    for comment, _ in situation.judged():
        cut_off = history.unfinished(VISIBILITY, comment.id) and comment.removed
        if comment.id not in still and (
            cut_off or history.in_force("hide", VISIBILITY, comment.id)
        ):
            yield effects.Unhide(situation.thread.id, comment)


def _lock(
    situation: Situation, breaches: list[Breach], fresh: list[Breach]
) -> Iterator[ThreadEffect]:
    thread, history, config = situation.thread, situation.history, situation.config
    if thread.locked:
        change = history.last_change(LOCK)
        ours = change.by_comity if change else history.in_force("lock", LOCK)
        # Deleting the breaches is no reason to reopen a quarrel. Dismissing them is.
        dismissed = any(c.covers and c.comment in situation.fresh for c in situation.commands)
        if ours and dismissed and not breaches:
            yield effects.Unlock(thread.id)
    elif config.mode == "enforce" and history.undone_at(LOCK) is None:
        sure = sum(_is_sure(situation, breach) for breach in breaches)
        if 0 < config.enforce.lock_after <= sure and any(_is_sure(situation, b) for b in fresh):
            yield effects.Lock(thread.id)


def _reported(situation: Situation, breach: Breach, first: bool) -> bool:
    """By the ledger. Without its records, a label newer than the breach counts as a report."""
    history, label = situation.history, situation.config.labels.breach
    subject = label_subject(label)
    if step := history.last(ALERT, breach.comment.id):
        return step.finished or history.has_unrecorded_put(subject, step.at)
    if history.last(subject):
        return history.has_unrecorded_put(subject, changed_at(breach.comment) or situation.now)
    if labelled := history.put_at(subject):
        return breach.predates(labelled)
    return first and situation.has_label(label) and not history.put_by_a_person(subject)
