"""What follows a breach: a label and an alert, and in `enforce` mode hiding and locking."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import dataclass, replace
from datetime import datetime, timedelta

from comity.analysis.contribution.verdict import Reason, Verdict
from comity.core.flags import Flag
from comity.core.thread import Comment
from comity.models.reading import LIKELY
from comity.policy import effects
from comity.policy.commands import changed_at, is_dismissed
from comity.policy.config import Harassment
from comity.policy.effects import ALERT, LOCK, VISIBILITY, label_subject
from comity.policy.reasons import PlanEntry, first_blocker, planned, planned_unless, withheld
from comity.policy.situation import Situation

PRIVATE = "it rests on a language whose findings stay private"
_OVERRULED = "a person removed the label after the breach"


@dataclass(frozen=True)
class Breach:
    comment: Comment
    verdict: Verdict

    @property
    def is_spam(self) -> bool:
        return self.verdict.scores.get("spam", 0) >= LIKELY

    def predates(self, moment: datetime) -> bool:
        changed = changed_at(self.comment)
        return changed is None or changed <= moment


def standing(situation: Situation) -> list[Breach]:
    """The breaches that are still in the thread, and that no maintainer has dismissed."""
    return [
        Breach(comment, verdict)
        for comment, verdict in situation.judged()
        if verdict.classification == "negative"
        and _suffices(situation, verdict, verdict.scores.get("breach", 0))
        and not is_dismissed(comment, situation.commands)
    ]


def in_public(situation: Situation, breaches: list[Breach]) -> list[Breach]:
    """Those that stand without the languages whose findings stay private."""
    return [
        breach
        for breach in breaches
        if not breach.verdict.is_private
        and _suffices(situation, breach.verdict, breach.verdict.public_score("breach"))
    ]


def _suffices(situation: Situation, verdict: Verdict, score: float) -> bool:
    needs_no_score = verdict.tier == "chat" or verdict.example is not None
    return needs_no_score or score >= situation.config.thresholds.breach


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


def plan(situation: Situation) -> Iterator[PlanEntry]:
    if situation.verdicts is None:
        yield withheld("act on a breach", "no contribution was judged in this visit")
        return
    breaches = standing(situation)
    fresh = [breach for breach in breaches if breach.comment.id in situation.fresh]
    yield from _not_breaches(situation, fresh)
    yield from _unhide(situation, breaches)
    yield from _hide(situation, fresh)
    newly_labelled = False
    if situation.thread.kind != "commit":
        public = in_public(situation, breaches)
        labelling = list(_label(situation, public, in_public(situation, fresh)))
        if fresh and not public:
            yield withheld("label the thread", PRIVATE)
        newly_labelled = bool(public) and any(entry.effect for entry in labelling)
        yield from (*labelling, *_lock(situation, breaches, fresh))
    elif fresh:
        yield withheld("label or lock the thread", "it is a commit")
    yield from _alerts(situation, breaches, newly_labelled)


def _not_breaches(situation: Situation, fresh: list[Breach]) -> Iterator[PlanEntry]:
    """Says why each of the other fresh comments is no breach."""
    others = situation.fresh - {breach.comment.id for breach in fresh}
    for comment in situation.thread.contributions:
        if comment.id in others:
            yield withheld("act on a breach", _why_no_breach(situation, comment), comment)


def _why_no_breach(situation: Situation, comment: Comment) -> str:
    verdict = (situation.verdicts or {}).get(comment.id)
    if not verdict or not situation.is_judged(comment):
        return "bots and ignored users are not judged"
    if verdict.skipped:
        return f"it was not judged ({verdict.skipped})"
    if verdict.classification != "negative":
        return f"the verdict is {verdict.classification}"
    if is_dismissed(comment, situation.commands):
        return "a maintainer dismissed it"
    return f"its score, {verdict.scores.get('breach', 0):.2f}, is under `thresholds.breach`"


def _alerts(
    situation: Situation, breaches: list[Breach], newly_labelled: bool
) -> Iterator[PlanEntry]:
    """Later runs take breaches older than the label as reported, so report all recent ones now."""
    thread, history, label = situation.thread, situation.history, situation.labels.breach
    unreported = []
    # In a discussion, the run that labels reports only its own breach, which may be any of them.
    is_traceable = thread.kind != "discussion" or len(breaches) == 1
    for breach in breaches:
        if _reported(situation, breach, first=is_traceable and breach is breaches[0]):
            yield withheld("alert the maintainers", "it has been reported", breach.comment)
        else:
            unreported.append(breach)
    is_due = newly_labelled or any(b.comment.id in situation.fresh for b in unreported)
    look_back = timedelta(hours=situation.config.sweep.look_back_hours)
    for breach in unreported:
        alert = effects.Alert(
            thread.id,
            situation.forecast,
            situation.level,
            breach.comment,
            breach.verdict,
            _is_covered(situation, breach),
        )
        if breach.comment.id in situation.fresh:
            yield planned(
                alert, f"it is a new or edited breach of {', '.join(breach.verdict.flags)}"
            )
            continue
        if not label:
            yield withheld(alert.describe(), "it is not new", breach.comment)
            continue
        changed = changed_at(breach.comment)
        is_old = changed is None or situation.now - changed >= look_back
        yield planned_unless(
            alert,
            "it is a recent breach that was not reported",
            (not is_due, "it is not new, and there is no other breach to report"),
            (is_old, "it is older than `sweep.look-back-hours`"),
            (_is_overruled(situation, breach, label_subject(label)), _OVERRULED),
            (not situation.has_channel, "it is not new, and no alert channel is set up"),
        )
    is_shown = newly_labelled or any(
        breach.comment.id in situation.fresh for breach in in_public(situation, unreported)
    )
    if label and is_shown and situation.has_channel and situation.has_label(label):
        change = history.last_change(label_subject(label))
        if change and change.by_comity:
            relabel = effects.Relabel(thread.id, label)
            yield planned(relabel, "its date records that an alert was sent")


def _is_covered(situation: Situation, breach: Breach) -> bool:
    return any(flag in situation.covered for flag in breach.verdict.flags)


def _doubt(situation: Situation, breach: Breach) -> str | None:
    """Why it is not hidden. Whichever tier gave the verdict, the scores are built-in ones."""
    score = breach.verdict.public_score("breach")
    is_low = score < situation.config.thresholds.enforce
    is_taught = breach.verdict.example == "confirmed" or (
        breach.verdict.example and score < situation.config.thresholds.breach
    )
    return first_blocker(
        (not _is_covered(situation, breach), "the project's code of conduct does not cover it"),
        (breach.verdict.is_private, PRIVATE),
        (is_taught, "only an example makes it a breach"),
        (breach.verdict.attribution_unclear, "the words may be someone else's"),
        (is_low, "its score is under `thresholds.enforce`"),
    )


def _is_sure(situation: Situation, breach: Breach) -> bool:
    """Whether it counts towards a lock. Spam is no reason to shut out those whom it interrupts."""
    return not _doubt(situation, breach) and not breach.is_spam


def _is_overruled(situation: Situation, breach: Breach, subject: str) -> bool:
    """Whether a person took off the label with this breach already before them."""
    undone = situation.history.undone_at(subject)
    told = situation.history.ever("alert", ALERT, breach.comment.id)
    return undone is not None and (told or breach.predates(undone))


def _label(
    situation: Situation, breaches: list[Breach], fresh: list[Breach]
) -> Iterator[PlanEntry]:
    if not (label := situation.labels.breach):
        return
    subject, has_label = label_subject(label), situation.has_label(label)
    if breaches:
        owed = breaches if situation.history.unfinished(subject) else fresh
        yield planned_unless(
            effects.Label(situation.thread.id, label),
            "the thread holds a breach",
            (has_label, "the thread has it"),
            (not owed, "no breach is new or edited"),
            (all(_is_overruled(situation, breach, subject) for breach in owed), _OVERRULED),
        )
    elif has_label:
        yield planned_unless(
            effects.Unlabel(situation.thread.id, label),
            "no breach remains",
            (situation.history.put_by_a_person(subject), "a person added it"),
        )


def _hide(situation: Situation, fresh: list[Breach]) -> Iterator[PlanEntry]:
    config = situation.config
    for breach in fresh:
        comment = breach.comment
        hidden_before = situation.history.in_force("hide", VISIBILITY, comment.id)
        doubt = _doubt(situation, breach)
        yield planned_unless(
            effects.Hide(situation.thread.id, comment, "spam" if breach.is_spam else "abuse"),
            "its score reaches `thresholds.enforce`",
            (config.mode != "enforce", f"the mode is {config.mode}"),
            (not config.enforce.hide, "`enforce.hide` is off"),
            (comment.kind == "opening", "an opening post cannot be hidden"),
            (doubt, doubt or ""),
            (comment.removed, "it is hidden"),
            (hidden_before, "Comity hid it before, and a person restored it"),
        )


def _unhide(situation: Situation, breaches: list[Breach]) -> Iterator[PlanEntry]:
    still = {breach.comment.id for breach in breaches}
    history = situation.history
    for comment, _ in situation.judged():
        cut_off = history.unfinished(VISIBILITY, comment.id) and comment.removed
        if comment.id not in still and (
            cut_off or history.in_force("hide", VISIBILITY, comment.id)
        ):
            yield planned(effects.Unhide(situation.thread.id, comment), "it is no longer a breach")


def _lock(situation: Situation, breaches: list[Breach], fresh: list[Breach]) -> Iterator[PlanEntry]:
    thread, history, config = situation.thread, situation.history, situation.config
    if thread.locked:
        change = history.last_change(LOCK)
        ours = change.by_comity if change else history.in_force("lock", LOCK)
        # Deleting the breaches is no reason to reopen a quarrel. Dismissing them is.
        dismissed = any(c.covers and c.comment in situation.fresh for c in situation.commands)
        yield planned_unless(
            effects.Unlock(thread.id),
            "its breaches were dismissed",
            (not ours, "Comity did not lock it"),
            (not dismissed, "nothing was newly dismissed"),
            (breaches, "a breach remains"),
        )
    elif fresh:
        sure = sum(_is_sure(situation, breach) for breach in breaches)
        yield planned_unless(
            effects.Lock(thread.id),
            "its sure breaches reach `enforce.lock-after`",
            (config.mode != "enforce", f"the mode is {config.mode}"),
            (not config.enforce.lock_after, "`enforce.lock-after` is 0"),
            (history.undone_at(LOCK), "a person unlocked it"),
            (
                sure < config.enforce.lock_after,
                "it has fewer sure breaches than `enforce.lock-after`",
            ),
            (not any(_is_sure(situation, breach) for breach in fresh), "no sure breach is new"),
        )


def _reported(situation: Situation, breach: Breach, first: bool) -> bool:
    """By the ledger. Without its records, a label newer than the breach counts as a report."""
    history, label = situation.history, situation.labels.breach
    step = history.last(ALERT, breach.comment.id)
    if breach.comment.id in history.settled:
        return True
    if not label:
        return step is not None and step.finished
    subject = label_subject(label)
    if step:
        return step.finished or history.has_unrecorded_put(subject, step.at)
    if history.last(subject):
        return history.has_unrecorded_put(subject, changed_at(breach.comment) or situation.now)
    if labelled := history.put_at(subject):
        return breach.predates(labelled)
    return first and situation.has_label(label) and not history.put_by_a_person(subject)
