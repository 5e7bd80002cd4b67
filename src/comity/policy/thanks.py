"""What follows a positive contribution: a reaction and, rarely, a thank-you."""

from __future__ import annotations

from collections.abc import Iterator

from comity.analysis.contribution.verdict import Verdict
from comity.core.flags import POSITIVE_FLAGS
from comity.core.thread import Comment
from comity.policy import breaches, effects
from comity.policy.effects import REACTION, THANKS, ThreadEffect
from comity.policy.markers import Marker
from comity.policy.reasons import PlanEntry, first_blocker, planned, planned_unless, withheld
from comity.policy.situation import Situation

_ONE_A_THREAD = "a thread gets only one"


def plan(situation: Situation) -> Iterator[PlanEntry]:
    yield from _reactions(situation)
    everyone, blocker = situation.config.thanks.comment == "everyone", _blocker(situation)
    eligible = {comment.id for comment, _ in candidates(situation)}
    for comment, verdict in situation.judged():
        if verdict.classification != "positive" or comment.id not in situation.fresh:
            continue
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


def candidates(situation: Situation) -> Iterator[tuple[Comment, Verdict]]:
    """Each author's first positive contribution here, if it is fresh and a thank-you would fit."""
    if _blocker(situation):
        return
    thanked = _thanked(situation)
    served = {comment.author for comment in situation.thread.comments if comment.id in thanked}
    for comment, verdict in situation.judged():
        if verdict.classification != "positive":
            continue
        if comment.author and comment.author not in served and comment.id in situation.fresh:
            yield comment, verdict
        served.add(comment.author)


def _blocker(situation: Situation) -> str | None:
    """Why nobody in this thread is thanked now."""
    rule = situation.config.thanks.comment
    return first_blocker(
        (rule == "never", "`thanks.comment` is never, or the thread is checked whole"),
        (situation.thread.locked, "the thread is locked"),
        (situation.level in ("tense", "hot"), f"the thread is {situation.level}"),
        (breaches.standing(situation), "the thread holds a breach"),
        (rule == "newcomers" and _thanked(situation), _ONE_A_THREAD),
    )


def _thanked(situation: Situation) -> set[str]:
    """The ids of the comments that got a thank-you."""
    recorded = {s.comment for s in situation.history.steps if s.subject == THANKS and s.finished}
    return recorded | {note.marker.detail for note in situation.notes_for(THANKS)}


def _reactions(situation: Situation) -> Iterator[PlanEntry]:
    reaction, thread = situation.config.thanks.reaction, situation.thread
    blocker = first_blocker(
        (reaction == "none", "`thanks.reaction` is none, or the thread is checked whole"),
        (thread.locked, "the thread is locked"),
    )
    commands = {command.comment for command in situation.commands}
    for comment, verdict in situation.judged():
        if comment.id not in situation.fresh or comment.id in commands:
            continue
        finding = f"the verdict is {verdict.classification}"
        reacted = situation.history.in_force("react", REACTION, comment.id)
        if blocker:
            yield withheld("react", blocker, comment)
        elif verdict.classification == "negative" and reacted:
            yield planned(effects.Unreact(thread.id, comment, reaction), finding)
        else:
            yield planned_unless(
                effects.React(thread.id, comment, reaction),
                finding,
                (verdict.classification != "positive", finding),
                (reacted, "it has the reaction"),
                (comment.removed, "it is hidden"),
            )


def _thank(
    situation: Situation, comment: Comment, verdict: Verdict, newcomer: bool
) -> ThreadEffect:
    flag = next((flag for flag in verdict.flags if flag in POSITIVE_FLAGS), POSITIVE_FLAGS[0])
    text = situation.config.messages.render(
        "thanks",
        repository=situation.thread.repository or "",
        url=comment.url or "",
        flag=flag.value,
        behaviour=flag.label,
        newcomer=newcomer,
        text=situation.thanks_texts.get(comment.id, ""),
    )
    return effects.Post(situation.thread.id, THANKS, Marker(THANKS, comment.id).on(text), comment)
