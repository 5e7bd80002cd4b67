"""Tells kindness from polite words that only sound like it, whichever tier judged them."""

from __future__ import annotations

import re
from dataclasses import replace

from comity.analysis.contribution.verdict import Reason, Verdict
from comity.core import stock_phrases
from comity.core.accounts import may_be_bot
from comity.core.languages import count_words
from comity.core.patterns import lazy_pattern
from comity.core.prose import read_prose
from comity.core.thread import Comment

_LINK = lazy_pattern(
    r"://|\bwww\.|\]\(|\]: ?/|<(?:a|img|video)\b|\w\.[a-z]{2,12}/"
    r"|\w\.(?:com|net|org|io|xyz|zip|rar|exe)\b",
    re.IGNORECASE | re.ASCII,
)
_APOLOGY = lazy_pattern(
    rf"\b(?:sorry|apolog\w+|my (?:bad|mistake|fault)|oops|pardon)\b|{stock_phrases.APOLOGY}", re.I
)
_THANKS = lazy_pattern(rf"\b(?:thank\w*|grateful|appreciate\w*)\b|{stock_phrases.THANKS}", re.I)
_FEWEST_WORDS_OF_AN_APOLOGY = 9
_SARCASM = lazy_pattern(
    r"\b(?:thank\w*|grateful|appreciate\w*|congrat\w+|(?:great|good|nice) (?:job|work))\b"
    r"[^.!?]{0,40}?"
    r"(?<!\bnot )(?<!\bnever )(?<!\bwithout )\b(?:for nothing"
    r"|(?:wast|ignor|ruin|dismiss|ghost|insult|destroy|belittl)ing"
    r"|(?:breaking|deleting|losing|wiping) (?:my|our|all|every\w*)"
    r"|(?:without|not|never) (?:even )?"
    r"(?:read|listen|answer|bother|car(?:e|ing)\b|test|look|help)\w*)"
    r"|\b(?:sorry|apologi[sz]e|forgive me)\b[^.!?]{0,30}?\b(?:(?:expect|dar|trust)(?:ing|ed)"
    r"|\w+ enough to|your (?:\w+ )?(?:precious|majesty|highness|busy|important))\b"
    rf"|(?<!\S)/s(?!\S)|🙄|{stock_phrases.SARCASM}",
    re.IGNORECASE,
)


def checked_for_courtesy(comment: Comment, verdict: Verdict) -> Verdict:
    """Every judge puts its verdict through this. Only a positive one can change."""
    if verdict.classification != "positive":
        return verdict
    if doubt := doubt_of(comment):
        reasons = (Reason("neutral", f"Not counted as positive: {doubt}"),)
        return replace(verdict, classification="neutral", flags=(), reasons=reasons)
    return replace(verdict, has_link=_LINK.search(comment.body) is not None)


def may_be_sarcastic(prose: str) -> bool:
    return _SARCASM.search(prose) is not None


def apologises(prose: str) -> bool:
    return _APOLOGY.search(prose) is not None


def doubt_of(comment: Comment) -> str | None:
    """Why its polite words may be no kindness."""
    if may_be_bot(comment.author or ""):
        return "its author is named like a bot"
    prose = read_prose(comment.body).text
    if may_be_sarcastic(prose):
        return "it may be sarcastic"
    is_short = count_words(prose) < _FEWEST_WORDS_OF_AN_APOLOGY
    if is_short and apologises(prose) and not _THANKS.search(prose):
        return "it is a bare apology"
    return None
