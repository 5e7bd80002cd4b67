"""Gathers what the policy needs for a thank-you: the template, who is new, and its wording."""

from __future__ import annotations

import re
from dataclasses import replace
from functools import partial
from itertools import islice, pairwise

from comity.analysis.analysts import Analysts
from comity.bot.outcome import Outcome
from comity.core.languages import ENGLISH, UNSPACED
from comity.core.thread import Comment, Thread
from comity.github import lookups
from comity.github.client import GitHub
from comity.github.references import Reference
from comity.github.templates import templates_of
from comity.ledger.people import authors_of
from comity.ledger.records import EffectRecord
from comity.ledger.store import Ledger
from comity.policy import thanks
from comity.policy.effects import THANKS
from comity.policy.situation import Situation

_MOST_CANDIDATES = 3
_MOST_PAST_THANKS = 300
_SAME_WORDING = 0.7
"""A sentence is the template's when this share of its pairs of words stands there."""
_WORD_OR_LINK = re.compile(rf"https?://[!-~]+|([{UNSPACED}]|[^\W{UNSPACED}]+)")


def with_thanks(
    situation: Situation, analysts: Analysts, github: GitHub, ledger: Ledger, outcome: Outcome
) -> Situation:
    """The situation with its `templated`, `newcomers` and `thanks_texts` filled in."""
    if situation.config.mode in ("observe", "advise") or situation.whole:
        return situation
    for comment, _ in list(thanks.deserving(situation)):
        if comment.kind == "opening":
            is_own = False
            with outcome.optional("the project's templates"):
                is_own = _is_kind_in_own_words(situation, comment, analysts, github)
            situation = replace(situation, templated=frozenset(() if is_own else {comment.id}))
    candidates = list(islice(thanks.candidates(situation), _MOST_CANDIDATES))
    newcomers = set()
    for comment, _ in candidates:
        with outcome.optional("a check for newcomers"):
            if _is_new(situation.thread, comment, github, ledger):
                newcomers.add(comment.author or "")
    texts = {
        comment.id: analysts.thank(comment, verdict.flags) or ""
        for comment, verdict in candidates
        if situation.language == ENGLISH
        and (comment.author in newcomers or situation.config.thanks.comment == "everyone")
    }
    return replace(situation, newcomers=frozenset(newcomers), thanks_texts=texts)


def _is_kind_in_own_words(
    situation: Situation, opening: Comment, analysts: Analysts, github: GitHub
) -> bool:
    thread = situation.thread
    templates = templates_of(github, Reference.of(thread).repository, thread.kind)
    supplied = {pair for text in templates for pair in _word_pairs(text)}
    if not supplied:
        return True
    sentences = analysts.builtin.sentences(opening.body)
    own = [
        reading["positive"]
        for sentence, reading in sentences
        if not (pairs := _word_pairs(sentence))
        or len(pairs & supplied) < _SAME_WORDING * len(pairs)
    ]
    return len(own) == len(sentences) or max(own, default=0) >= situation.config.thresholds.thanks


def _word_pairs(text: str) -> set[tuple[str, str]]:
    return set(pairwise(filter(None, _WORD_OR_LINK.findall(text.lower()))))


def _is_new(thread: Thread, comment: Comment, github: GitHub, ledger: Ledger) -> bool:
    reference = Reference.of(thread)
    if not lookups.is_newcomer(github, reference, comment):
        return False
    if lookups.is_insider(github, reference.repository, comment.author or ""):
        return False
    posts = ledger.current(EffectRecord, effect="comment")
    past = [post for post in posts if post.subject == THANKS and post.thread != thread.id]
    past = sorted(past, key=lambda post: post.at)[-_MOST_PAST_THANKS:]
    thanked = authors_of(ledger, past, partial(lookups.posts, github))
    return (comment.author or "").lower() not in thanked
