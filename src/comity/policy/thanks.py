"""What follows a heartfelt contribution: a reaction and, rarely, a thank-you."""

from __future__ import annotations

from collections.abc import Iterator

from comity.analysis.contribution.verdict import Verdict
from comity.core.flags import POSITIVE_FLAGS
from comity.core.thread import Comment
from comity.models.reading import LIKELY, Reading
from comity.policy import breaches, effects
from comity.policy.effects import REACTION, THANKS, WITHDRAWN, ThreadEffect
from comity.policy.episode import episode_of
from comity.policy.markers import Marker
from comity.policy.reasons import PlanEntry, first_blocker, planned, planned_unless, withheld
from comity.policy.situation import Situation

_ONE_A_THREAD = "a thread gets only one"
_FLAG_LEEWAY = 0.2
"""How far the surest of F1 to F5 may stand below `thresholds.thanks`."""
_HINT_OF_SARCASM = 0.2
"""From this `irony`, `mocking` or `blames`, kind words are not taken at their face."""


def plan(situation: Situation) -> Iterator[PlanEntry]:
    yield from _withdrawals(situation)
    yield from _reactions(situation)
    if not any(deserving(situation)):
        return
    everyone, blocker = situation.config.thanks.comment == "everyone", _blocker(situation)
    eligible = {comment.id for comment, _ in candidates(situation)}
    for comment, verdict in deserving(situation):
        newcomer = comment.author in situation.newcomers
        if reason := blocker or first_blocker(
            (comment.id not in eligible, "it is not a known author's first positive comment here"),
            (not everyone and not newcomer, "its author is no newcomer"),
        ):
            yield withheld("post a thank-you", reason, comment)
            continue
        thanks = _thank(situation, comment, verdict, newcomer)
        yield planned(thanks, "it is its author's first positive comment here")
        blocker = None if everyone else _ONE_A_THREAD


def deserving(situation: Situation) -> Iterator[tuple[Comment, Verdict]]:
    """The new contributions that a maintainer would be glad to thank."""
    for comment, verdict in situation.judged():
        if comment.id in situation.fresh and not _doubt(situation, comment, verdict):
            yield comment, verdict


def candidates(situation: Situation) -> Iterator[tuple[Comment, Verdict]]:
    """Each author's first deserving contribution here, if it is fresh and a thank-you would fit."""
    if not any(deserving(situation)) or _blocker(situation):
        return
    thanked = _thanked(situation)
    served = {comment.author for comment in situation.thread.comments if comment.id in thanked}
    for comment, verdict in situation.judged():
        if _doubt(situation, comment, verdict):
            continue
        if comment.author and comment.author not in served and comment.id in situation.fresh:
            yield comment, verdict
        served.add(comment.author)


def _doubt(situation: Situation, comment: Comment, verdict: Verdict) -> str | None:
    """Why this contribution gets neither a reaction nor a thank-you."""
    if verdict.classification != "positive":
        return f"the verdict is {verdict.classification}"
    reading = situation.readings.get(comment.id, Reading())
    threshold = situation.config.thresholds.thanks
    # A verdict from the ledger has no scores for the flags, and its reading may have been pruned.
    scores = {**reading.scores, **verdict.scores}
    shown = (scores[flag] for flag in POSITIVE_FLAGS if flag in scores)
    return _harm(comment, verdict) or first_blocker(
        (verdict.unread, "some of it could not be read"),
        (verdict.is_private, breaches.PRIVATE),
        (verdict.public_score("positive") < threshold, "its score is under `thresholds.thanks`"),
        (
            max(shown, default=1.0) < threshold - _FLAG_LEEWAY,
            "it is courteous, but shows no one flag clearly",
        ),
        (comment.removed, "it is hidden"),
        (not situation.is_recent(comment), "it was written long ago"),
        (comment.id in situation.templated, "its kind words come from the project's template"),
        (
            max(reading[head] for head in ("irony", "mocking", "blames")) >= _HINT_OF_SARCASM,
            "it may be sarcastic",
        ),
        (situation.level in ("tense", "hot"), f"the thread is {situation.level}"),
    )


def _harm(comment: Comment, verdict: Verdict) -> str | None:
    """Why thanks would endorse something harmful, so that those given before an edit must go."""
    return first_blocker(
        (verdict.classification == "negative", "the verdict is negative"),
        (verdict.scores.get("spam", 0) >= LIKELY, "it may be spam"),
        (verdict.has_link and not comment.by_member, "it carries an outsider's link"),
    )


def _blocker(situation: Situation) -> str | None:
    """Why nobody in this thread is thanked now."""
    rule = situation.config.thanks.comment
    return first_blocker(
        (rule == "never", "`thanks.comment` is never"),
        (situation.whole, "the thread is checked whole"),
        (situation.thread.locked, "the thread is locked"),
        (not episode_of(situation).is_over, "the thread has not been quiet since it was tense"),
        (breaches.standing(situation), "the thread holds a breach"),
        (rule == "newcomers" and _thanked(situation), _ONE_A_THREAD),
    )


def _thanked(situation: Situation) -> set[str]:
    """The ids of the comments that got a thank-you."""
    recorded = {s.comment for s in situation.history.steps if s.subject == THANKS and s.finished}
    notes = (*situation.notes_for(THANKS), *situation.notes_for(WITHDRAWN))
    return recorded | {note.marker.detail for note in notes}


def _withdrawals(situation: Situation) -> Iterator[PlanEntry]:
    """Comity deletes nothing, so the thank-you is edited down to a line."""
    thread = situation.thread
    notes = {note.marker.detail: note for note in situation.notes_for(THANKS)}
    for comment, verdict in situation.judged() if notes else ():
        if comment.id in notes and comment.id in situation.fresh and _harm(comment, verdict):
            text = Marker(WITHDRAWN, comment.id).on(situation.worded("withdrawn"))
            yield planned_unless(
                effects.Edit(thread.id, notes[comment.id].comment, text, WITHDRAWN),
                "the comment that it thanks has changed for the worse",
                (thread.locked, "the thread is locked"),
            )


def _reactions(situation: Situation) -> Iterator[PlanEntry]:
    reaction, thread, history = (
        situation.config.thanks.reaction,
        situation.thread,
        situation.history,
    )
    blocker = first_blocker(
        (reaction == "none", "`thanks.reaction` is none"), (thread.locked, "the thread is locked")
    )
    commands = {command.comment for command in situation.commands}
    noted = {note.marker.detail for note in situation.notes_for(THANKS)}
    for comment, verdict in situation.judged():
        if comment.id not in situation.fresh or comment.id in commands:
            continue
        reacted = history.in_force("react", REACTION, comment.id)
        step = history.last(REACTION, comment.id)
        may_have_reacted = not step.finished if step else comment.id in noted
        if blocker:
            yield withheld("react", blocker, comment)
        elif (reacted or may_have_reacted) and (harm := _harm(comment, verdict)):
            yield planned(effects.Unreact(thread.id, comment, reaction), harm)
        else:
            doubt = _doubt(situation, comment, verdict)
            yield planned_unless(
                effects.React(thread.id, comment, reaction),
                "the verdict is positive",
                (doubt, doubt or ""),
                (situation.whole, "the thread is checked whole"),
                (reacted, "it has the reaction"),
            )


def _thank(
    situation: Situation, comment: Comment, verdict: Verdict, newcomer: bool
) -> ThreadEffect:
    flag = next((flag for flag in verdict.flags if flag in POSITIVE_FLAGS), POSITIVE_FLAGS[0])
    text = situation.worded(
        "thanks",
        repository=situation.thread.repository or "",
        url=comment.url or "",
        flag=flag.value,
        behaviour=flag.label,
        newcomer=newcomer,
        text=situation.thanks_texts.get(comment.id, ""),
    )
    return effects.Post(situation.thread.id, THANKS, Marker(THANKS, comment.id).on(text), comment)
