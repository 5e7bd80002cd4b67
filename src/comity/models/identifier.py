"""Names the language of text that is not English, where its script serves several."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from functools import cache
from typing import Any

from comity.core.languages import ENGLISH, NAMES, UNKNOWN

_LATIN = "es pt de fr it nl pl tr id vi sv da no fi cs sk hu ro hr sl ca gl af et lt lv"
_CYRILLIC = "ru uk be bg sr mk kk mn"
_NOT_RUSSIAN = re.compile("[\u0450\u0452-\u052f]")
_RUSSIAN = re.compile("[ыэё]")

_HEAD_START = dict.fromkeys(NAMES, 5.0) | {
    **dict.fromkeys(("be", "bg", "sr", "mk", "kk", "mn"), -6.0),
    "gl": -10.0,
    "ca": -3.0,
    UNKNOWN: -8.0,
}
"""In log-likelihood. A few words fit many languages, and these are the likelier ones on GitHub."""

_LOOK_ALIKES = "en pcm zxx ext an lij vec oc wa gcf gcr ht lb"
"""A few words of a common language often fit these best, so they count for nothing."""

_OWN_LANGUAGE = 15.0
"""By so much a sentence must favour another language than that of the sentences around it."""

_LONGEST = 2000


def latin_languages(sentences: Sequence[str]) -> list[str]:
    """For the lower-case sentences of one comment."""
    return _in_context(sentences, _LATIN.split())


def cyrillic_languages(sentences: Sequence[str]) -> list[str]:
    """For the lower-case sentences of one comment. Letters settle most of them."""
    whole, codes = " ".join(sentences), _CYRILLIC.split()
    if not sentences or (_RUSSIAN.search(whole) and not _NOT_RUSSIAN.search(whole)):
        return ["ru"] * len(sentences)
    return [
        _best(_scores(sentence, codes[1:]))
        if language == "ru" and _NOT_RUSSIAN.search(sentence)
        else language
        for sentence, language in zip(sentences, _in_context(sentences, codes), strict=True)
    ]


def rare_language(text: str) -> str:
    """For a script that none of Comity's own languages uses."""
    language: str = _identifier().classify(text[:_LONGEST])[0]
    is_rare = len(language) == 2 and language not in (*_LATIN.split(), *_CYRILLIC.split(), *NAMES)
    return language if is_rare else UNKNOWN


def lead_over_english(sentence: str, language: str) -> float:
    """The log-likelihood by which a lower-case sentence fits this language better."""
    scores = _scores(sentence, (*_LATIN.split(), ENGLISH))
    return scores[language] - scores[ENGLISH]


def _in_context(sentences: Sequence[str], codes: Sequence[str]) -> list[str]:
    if not sentences:
        return []
    around = _best(_scores(" ".join(sentences), codes))
    own = (_scores(sentence, codes) for sentence in sentences)
    return [_best({**scores, around: scores[around] + _OWN_LANGUAGE}) for scores in own]


def _best(scores: Mapping[str, float]) -> str:
    return max(scores, key=scores.__getitem__)


def _scores(text: str, codes: Sequence[str]) -> dict[str, float]:
    """Those of these languages, and under UNKNOWN the best of all others."""
    # The spaces let the first and the last word count as whole words.
    scores = dict(_identifier().rank(f" {text[:_LONGEST]} "))
    named = {*codes, *_LOOK_ALIKES.split()}
    scores[UNKNOWN] = max(score for code, score in scores.items() if code not in named)
    return {code: scores[code] + _HEAD_START.get(code, 0.0) for code in (*codes, UNKNOWN)}


@cache
def _identifier() -> Any:
    """It takes longer to load than the English model, so plain English never asks for it."""
    from comity.models import identifier_tables

    return identifier_tables.load()
