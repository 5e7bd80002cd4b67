"""What a sentence's letters and commonest words show of its language, with no model."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Iterator
from itertools import groupby
from typing import Literal

from comity.core.languages import HAN, KANA, count_words
from comity.core.patterns import lazy_pattern
from comity.core.prose import CODE
from comity.core.speech import is_personal, is_rude

Script = Literal["han", "hangul", "cyrillic", "other"]
"""`han` includes kana."""

IsWord = Callable[[str], bool]
"""Whether the English vocabulary holds a lower-case word whole."""

_HANGUL = "\u1100-\u11ff\uac00-\ud7a3"
_OTHER = "\u0531-\u10ff\u1200-\u1cff\u2d30-\u2d7f\u3105-\u312f\ua000-\uabff\ufb1d-\ufdff"
_GREEK_OR_PHONETIC = "\u0250-\u02af\u0386-\u03ce\u1d00-\u1d7f"
_APART = "(?<![a-z{0}])[{0}]{{2,}}+(?![a-z])"
"""Cyrillic or Greek letters within a Latin word disguise it, or name a unit."""
_RUNS: dict[Script, re.Pattern[str]] = {
    "han": lazy_pattern(f"[{HAN}{KANA}]{{2,}}|(?<![^\\s，。！？])[{HAN}](?![^\\s，。！？,.!?])"),
    "hangul": lazy_pattern(f"[{_HANGUL}]{{2,}}|(?<!\\S)[{_HANGUL}](?![^\\s,.!?])"),
    "cyrillic": lazy_pattern(_APART.format("\u0400-\u052f")),
    "other": lazy_pattern(f"[{_OTHER}]{{2,}}|" + _APART.format(_GREEK_OR_PHONETIC)),
}
_NO_WORDS = lazy_pattern(rf"(?:https?://|www\.)[!-~]+|@[A-Za-z0-9/-]+|{re.escape(CODE)}")
_LATIN = "a-z\u00df-\u00f6\u00f8-\u024f\u1e00-\u1eff"
_WORD = lazy_pattern(
    rf"(?<![{_LATIN}\d_./\\=#'-])[{_LATIN}]++(?:['-][{_LATIN}]++)*+(?![\d_/\\=(]|\.[a-z\d])"
)
_LETTERS = lazy_pattern(f"[{_LATIN}]{{2,}}", re.IGNORECASE)
_JOINT = lazy_pattern("['-]")
_ASCII_STRETCH = lazy_pattern(r"[A-Za-z][ -~’]*")
_ONLY_ENGLISH = lazy_pattern(
    r"the|and|you(?:rs?|rself|'\w+)?|th(?:is|at|ese|ere|ey)|with|it(?:'s)?|not|have|\w+n't|i'\w+"
    r"|can|should|would|from|what|when|does|but|if|off|up|thanks|please|fuck\w*"
)
"""Common in English, and hardly a word elsewhere."""

_NEVER_ENGLISH = lazy_pattern(
    r"der|das|ist|bist|nicht|und|ich|du|dich|dir|ihr|ein|eine|kein|dein|deine|mit|auf|zu|sind"
    r"|el|los|las|que|eres|una|por|para|con|del|muy|esto|pero|gracias|vete"
    r"|le|les|est|pas|je|tu|une|des|c'est|t'es|vous|avec|ta|merci"
    r"|nao|voce|vc|uma|seu|sua|isso|vai|pra|obrigad[oa]|de|un|es"
)
"""Common in German, Spanish, French or Portuguese."""

_WORDS_TO_ONE_ENGLISH = 8
_WORDS_TO_ONE_UNKNOWN = 4
_WORDS_OF_A_CLAUSE = 4


def other_scripts(sentence: str) -> dict[Script, str]:
    """The words in each script other than Latin. A lone letter, as in an emoticon, is no word."""
    if sentence.isascii():
        return {}
    text = _plain(sentence)
    found = {script: " ".join(run.findall(text)) for script, run in _RUNS.items()}
    return {script: words for script, words in found.items() if words}


def latin_words(sentence: str) -> list[str]:
    """In lower case, without links, mentions and identifiers."""
    return _WORD.findall(_plain(sentence))


def has_english_word(words: list[str]) -> bool:
    return any(map(_ONLY_ENGLISH.fullmatch, words))


def has_foreign_word(sentence: str) -> bool:
    """A common one, or one with an accent that is no name. The English model sees no accents."""
    return any(map(_NEVER_ENGLISH.fullmatch, latin_words(sentence))) or any(
        word[0].islower() and not word.isascii() for word in _LETTERS.findall(sentence)
    )


def may_be_foreign(words: list[str], is_word: IsWord) -> bool:
    """Nearly all English fails this test, and is spared the cost of a closer look."""
    english = sum(1 for word in words if _ONLY_ENGLISH.fullmatch(word))
    if len(words) < 2 or english * _WORDS_TO_ONE_ENGLISH >= len(words):
        return False
    unknown = sum(bool(_NEVER_ENGLISH.fullmatch(w)) or not _is_known(w, is_word) for w in words)
    return unknown * _WORDS_TO_ONE_UNKNOWN >= len(words)


def english_beside_script(sentence: str, fewest_words: int) -> Iterator[str]:
    """The English remarks and clauses in a sentence of another script, but not its jargon."""
    for stretch in _ASCII_STRETCH.findall(unicodedata.normalize("NFKC", _without_links(sentence))):
        words = latin_words(stretch)
        is_clause = len(words) >= _WORDS_OF_A_CLAUSE and has_english_word(words)
        if is_clause or (count_words(stretch) >= fewest_words and is_personal(stretch)):
            yield stretch.strip()


def english_among_latin(sentence: str, is_word: IsWord) -> Iterator[str]:
    """The English remarks in a sentence of another language that is written in Latin letters."""

    def is_english(piece: str) -> bool:
        return is_rude(piece) or all(_is_known(word, is_word) for word in latin_words(piece))

    for english, run in groupby(_without_links(sentence).split(), key=is_english):
        words = latin_words(text := " ".join(run))
        if english and len(words) > 1 and has_english_word(words) and is_personal(text):
            yield text


def _is_known(word: str, is_word: IsWord) -> bool:
    return word.isascii() and all(map(is_word, _JOINT.split(word)))


def _without_links(sentence: str) -> str:
    return _NO_WORDS.sub(" ", sentence)


def _plain(sentence: str) -> str:
    return unicodedata.normalize("NFKC", _without_links(sentence)).lower().replace("’", "'")
