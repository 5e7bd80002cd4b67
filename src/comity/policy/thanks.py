"""What follows a positive contribution: a reaction and, rarely, a thank-you."""

from __future__ import annotations

from collections.abc import Iterator

from comity.analysis.contribution.verdict import Verdict
from comity.core.flags import POSITIVE_FLAGS
from comity.core.thread import Comment
from comity.policy import breaches, effects
from comity.policy.effects import REACTION, THANKS, ThreadEffect
from comity.policy.markers import Marker
from comity.policy.situation import Situation


def plan(situation: Situation) -> Iterator[ThreadEffect]:
    yield from _reactions(situation)
    everyone = situation.config.thanks.comment == "everyone"
    for comment, verdict in candidates(situation):
        newcomer = comment.author in situation.newcomers
        if everyone or newcomer:
            yield _thank(situation, comment, verdict, newcomer)
            if not everyone:
                return


def candidates(situation: Situation) -> Iterator[tuple[Comment, Verdict]]:
    """Each author's first positive contribution here, if it is fresh and a thank-you would fit."""
    rule, thread = situation.config.thanks.comment, situation.thread
    positive = [pair for pair in situation.judged() if pair[1].classification == "positive"]
    thanked = {note.marker.detail for note in situation.notes_for(THANKS)}
    thanked |= {s.comment for s in situation.history.steps if s.subject == THANKS and s.finished}
    troubled = situation.level in ("tense", "hot") or breaches.standing(situation)
    if rule == "never" or thread.locked or troubled or (thanked and rule == "newcomers"):
        return
    served = {comment.author for comment in thread.comments if comment.id in thanked}
    for comment, verdict in positive:
        if comment.author and comment.author not in served and comment.id in situation.fresh:
            yield comment, verdict
        served.add(comment.author)


def _reactions(situation: Situation) -> Iterator[ThreadEffect]:
    reaction, thread = situation.config.thanks.reaction, situation.thread
    if reaction == "none" or thread.locked:
        return
    commands = {command.comment for command in situation.commands}
    for comment, verdict in situation.judged():
        if comment.id not in situation.fresh or comment.id in commands:
            continue
        reacted = situation.history.in_force("react", REACTION, comment.id)
        if verdict.classification == "positive" and not reacted and not comment.removed:
            yield effects.React(thread.id, comment, reaction)
        elif verdict.classification == "negative" and reacted:
            yield effects.Unreact(thread.id, comment, reaction)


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
