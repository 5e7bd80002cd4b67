"""Gathers what the policy needs for a thank-you: who is new, and the chat tier's wording."""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from itertools import islice

from comity.analysis.analysts import Analysts
from comity.bot.outcome import Outcome
from comity.core.thread import Comment, Thread
from comity.github import lookups
from comity.github.client import GitHub
from comity.github.references import Reference
from comity.ledger.people import authors_of
from comity.ledger.records import EffectRecord
from comity.ledger.store import Ledger
from comity.policy import thanks
from comity.policy.effects import THANKS
from comity.policy.situation import Situation

_MOST_CANDIDATES = 3
_MOST_PAST_THANKS = 300


def with_thanks(
    situation: Situation, analysts: Analysts, github: GitHub, ledger: Ledger, outcome: Outcome
) -> Situation:
    """The situation with its `newcomers` and `thanks_texts` filled in."""
    if situation.config.mode == "observe":
        return situation
    candidates = list(islice(thanks.candidates(situation), _MOST_CANDIDATES))
    newcomers = set()
    for comment, _ in candidates:
        with outcome.optional("a check for newcomers"):
            if _is_new(situation.thread, comment, github, ledger):
                newcomers.add(comment.author or "")
    texts = {
        comment.id: analysts.thank(comment, verdict.flags) or ""
        for comment, verdict in candidates
        if comment.author in newcomers or situation.config.thanks.comment == "everyone"
    }
    return replace(situation, newcomers=frozenset(newcomers), thanks_texts=texts)


def _is_new(thread: Thread, comment: Comment, github: GitHub, ledger: Ledger) -> bool:
    if not lookups.is_newcomer(github, Reference.of(thread), comment):
        return False
    posts = ledger.current(EffectRecord, effect="comment")
    past = [post for post in posts if post.subject == THANKS and post.thread != thread.id]
    past = sorted(past, key=lambda post: post.at)[-_MOST_PAST_THANKS:]
    thanked = authors_of(ledger, past, partial(lookups.posts, github))
    return (comment.author or "").lower() not in thanked
