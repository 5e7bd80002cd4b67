"""Tells a remark about people from a program's message or a template's sentence.

It only decides whether text that looks pasted is shown to the model. It judges nothing.
"""

from __future__ import annotations

import re

from comity.core.patterns import lazy_pattern

_RUDE = lazy_pattern(
    r"\b(?:idiot|moron|imbecil|cretin|retard|stupid|dumbass|incompeten|pathetic|worthless|clown"
    r"|brain-?(?:dead|less)|loser|scum|bastard|bitch|whore|slut|cunt|asshole|arsehole|dickhead"
    r"|(?:mother)?fuck|(?:bull|dip)?shit|wank|fagg|nigg|trann(?:y|ies)|disgrace)"
    r"|\b(?:kys|stfu|gtfo|sucks?|shut up|piss off|drop dead|go (?:die|to hell|back to)"
    r"|(?:is|are) (?:\w+ )?(?:garbage|trash|crap|dumb|a joke)(?! collect))\b",
    re.IGNORECASE,
)
_ADVICE = lazy_pattern(
    r"\b(?:(?:if|when|unless|before|after|did|do|have|can|could|would|are|thank|that|as) you"
    r"|you(?:'re| are) (?:not )?(?:currently |\w+ing\b|(?:in|on|about|allowed|logged|sure)\b)"
    r"|you(?:'ve|'ll)? (?:may|might|must|need|can(?:not|'t)?|could|have|want|tried|specified"
    r"|requested|passed|provided|seem|probably|(?:do not|don't) (?:have|seem)"
    r"|(?:should|will) (?:not )?(?:use|run|see|need|set|consider|upgrade|install|be able))"
    r")\b",
    re.IGNORECASE,
)
_PERSON = lazy_pattern(
    r"\b(?:you|u|ur|yourself|yourselves|whoever|he|she|him|his|her|guys?|people"
    r"|wom[ae]n|men|girls|gays|jews|muslims|blacks|indians|immigrants|foreigners"
    r"|your (?:family|kids|children|wife|husband|mother|mom|house|employer|boss|brain|face|kind)"
    r"|(?:maintainer|author|developer|dev|contributor|reviewer|owner|moderator|team)s?"
    r" (?:(?:of|on|behind) \w+ (?:\w+ )?|here )?(?:is|are|should|deserves?))\b"
    r"|(?<![\w@/])@[\w-]+ (?:is|should|deserves)\b",
    re.IGNORECASE,
)
_SYNTAX = lazy_pattern(r"[{}=;_|\\/<>$()\[\]]")
_WORD = lazy_pattern(r"(?<!\S)[A-Za-z'’-]+[,.!?]*(?!\S)")


def is_rude(text: str) -> bool:
    return _RUDE.search(text) is not None


def is_personal(text: str) -> bool:
    """Whether it is rude or speaks of someone. The "you" of an instruction does not count."""
    return is_rude(text) or _PERSON.search(_ADVICE.sub(" ", text.replace("’", "'"))) is not None


def is_remark(text: str) -> bool:
    """Whether it is personal, and in plain words rather than code."""
    words = len(_WORD.findall(text))
    is_plain = words >= max(2, len(text.split()) * 0.7) and len(_SYNTAX.findall(text)) <= 2
    return is_plain and is_personal(text)
