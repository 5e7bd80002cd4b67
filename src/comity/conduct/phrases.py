"""The phrases that show each flag in an English code of conduct, and the search for them."""

from __future__ import annotations

import re
from collections.abc import Iterable
from functools import cache, lru_cache

import snowballstemmer

from comity.conduct.document import Document
from comity.core.flags import Flag

_VIEWS = "viewpoint|view|opinion|perspective|idea|belief"
_BEHAVIOUR = "behavior|behaviour|conduct"
_REMARKS = "comment|remark|language|joke|speech"
_PRIVATE = "private|personal|sensitive|confidential|identifying|identifiable"
_PUBLISH = "publish|publication|post|share|disclose|disclosure|reveal|expose|leak|distribute"

PHRASES: dict[Flag, tuple[str, ...]] = {
    Flag.F1: (
        "empathy|empathetic|empathic|empathize|empathise|kindness|compassion|compassionate",
        "be|are|stay|remain kind|nice|considerate|friendly|courteous|patient",
        "be|are|stay|remain ... and kind|considerate|courteous|patient",
        "engage|treat|act|behave|speak ... kindly",
        "kind and|manner|to|toward|towards ... others|people|respectful|courteous|considerate",
        "exercise|show consideration|courtesy",
        "and kind manner|way",
    ),
    Flag.F2: (
        f"respect|tolerant|tolerate|tactful|value ... different|opposing|diverse ... {_VIEWS}",
        "respect ... difference|diversity",
        f"respect|disrespect ... {_VIEWS}",
        f"seek|welcome|understand|consider|open ... different|diverse|other {_VIEWS}",
        "be|are|remain|stay respectful",
        "be|are|remain|stay ... and respectful",
        "treat ... with ... respect",
        "show|exercise|extend ... respect",
        "respect others|everyone|each",
        "behave|act|communicate ... respectful",
    ),
    Flag.F3: (
        "constructive|respectful|helpful|thoughtful ... feedback|criticism|critique",
        "feedback|criticism|critique ... constructive|respectful|polite|gracefully",
        "accept|receptive|welcome|open ... criticism|critique",
        "resolve ... disagreement|difference|view ... constructively",
        "unstructured|unconstructive critique|criticism",
        "be|are|stay|remain constructive",
    ),
    Flag.F4: (
        "accept|take responsibility",
        "apologize|apologise",
        "admit|acknowledge|own ... mistake|fault|wrong|error",
        "learn from ... mistake",
        "offer|make|give ... apology",
        "repair harm",
        "be|hold ... accountable for ... action|word|mistake",
    ),
    Flag.F5: (
        "best ... for ... community|project",
        "best not ... individual",
        "promote|sustain|support ... well being of ... community",
        "good|benefit|interest|health|welfare of the|our|this community|project",
        "common|greater|collective good",
        "benefit the|our ... community",
        "contribute to ... health ... community",
        "community benefit",
        "put ... community|project first",
    ),
    Flag.F6: (
        "sexualized|sexualised|sexualization|sexualisation",
        f"sexual {_REMARKS}|imagery|image|attention|advance|content|material|nickname|innuendo",
        "sexually explicit|suggestive",
        "sexual or|and ... attention|advance|imagery|content|material",
        "unwelcome|unwanted sexual|advance",
        "sexual harassment",
        "pornography|pornographic|obscene|lewd",
    ),
    Flag.F7: (
        "insult|derogatory|troll|demean|ridicule|belittle|slur|pejorative",
        "personal|political|character attack",
        f"disparaging|offensive|abusive|hateful|hurtful|discriminatory ... {_REMARKS}",
        "name calling",
    ),
    Flag.F8: (
        "public or private harassment",
        "harassment|harrassment|bully|stalk|intimidate",
        "violent threat",
        "threat of violence",
    ),
    Flag.F9: (
        f"{_PUBLISH} ... {_PRIVATE} ... information|data|detail|communication|message|address",
        f"{_PRIVATE} information|data|detail ... without ... permission|consent",
        "dox|doxx|doxing|doxxing",
        "deliberate outing",
        "breach|violate|invade|invasion ... privacy",
        "privacy breach|violation",
        "unconsented disclosure",
    ),
    Flag.F10: (
        f"inappropriate|unsuitable ... professional setting|audience|environment|{_BEHAVIOUR}",
        f"unprofessional|unsuitable ... {_BEHAVIOUR}|{_REMARKS}",
        "behave|act|conduct|communicate ... professionally",
        "be|remain|stay professional",
        "be|remain|stay ... and|but professional",
        f"professional {_BEHAVIOUR}|manner",
        "other way ... threaten ... well being",
        f"{_BEHAVIOUR} ... be considered inappropriate|unprofessional",
    ),
}
"""Best evidence first. `a|b` is either word in any of its forms, and `...` is up to four words."""

_GAP = r"(?:\S+ ){0,4}?"
_KEPT_WHOLE = frozenset(
    {"acceptable", "apologies", "apology", "considerate", "kindly", "kindness", "outing"}
    | {"personality", "publication", "responsibility"}
    | {"sexualisation", "sexualised", "sexualization", "sexualized"}
)
"""Words whose stem would be mistaken for another word's: "kindness" for "of any kind"."""


def find_phrases(document: Document) -> dict[Flag, int]:
    """For each flag that the text holds, the offset of the words that show it best."""
    stems = "".join(_stemmed(sentence.words) + "\n" for sentence in document.sentences)
    found = {}
    for flag, phrases in PHRASES.items():
        matches = (_pattern(phrase).search(stems) for phrase in phrases)
        if match := next(filter(None, matches), None):
            found[flag] = document.offsets[stems.count(" ", 0, match.start())]
    return found


def _stemmed(words: Iterable[str]) -> str:
    return "".join(f"{_stem(word)} " for word in words)


@cache
def _pattern(phrase: str) -> re.Pattern[str]:
    parts = (
        _GAP if part == "..." else f"(?:{'|'.join(map(_stem, part.split('|')))}) "
        for part in phrase.split()
    )
    return re.compile(r"(?<!\S)" + "".join(parts))


@lru_cache(maxsize=20_000)
def _stem(word: str) -> str:
    if word in _KEPT_WHOLE:
        return word
    return str(snowballstemmer.stemmer("english").stemWord(word))
