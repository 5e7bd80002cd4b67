"""Spells a sentence as the encoder saw text in training, with disguises and identifiers removed."""

from __future__ import annotations

import re
import unicodedata

from comity.core.languages import UNSPACED
from comity.core.patterns import lazy_pattern
from comity.core.prose import CODE

_LOOKALIKES = str.maketrans("аеіорсухѕјкмтαεικνορτυ", "aeiopcyxsjkmtaeikvoptu")
_WORD = lazy_pattern(r"[^\W\d_]+")
_LATIN = lazy_pattern(r"[a-z]")
_REPEATS = lazy_pattern(r"(\D)\1{3,}")
_SYMBOL_REPEATS = lazy_pattern(r"([^\w\s\x00-\x7f])(?: ?\1)+")
_SPACED_OUT = lazy_pattern(r"(?<![\w.'’-])[a-z]([ .\-])(?:[a-z]\1){2,}[a-z](?![\w'’])")
_BESIDE_ASCII = lazy_pattern(rf"(?<=[{UNSPACED}])(?=[a-z@])|(?<=[a-z0-9/])(?=[{UNSPACED}])")
"""Chinese and Japanese put no space around a link or a mention."""
_DOLLARS = lazy_pattern(r"(?<=[a-z])\${1,2}(?=[a-z])|(?<=[a-z])\$\$")
_ON_GITHUB = r"https://github\.com/[\w.-]+/[\w.-]+/(?:issues|pull|discussions|commit|blob|tree)/"
"""Such an address is a reference, like `#12`. As a link, it makes a post read like an advert."""
_STAND_INS = (
    (lazy_pattern(rf"{_ON_GITHUB}\S+"), "#12"),
    (lazy_pattern(r"(?:https?://|www\.)\S+"), "link"),
    (lazy_pattern(r"(?<![\w.+-])[\w.+-]+@[\w-]+(?:\.[\w-]+)+"), "name@mail"),
    (lazy_pattern(r"(?<![\w@*#$%!])@[a-z0-9][\w/-]*(?![\w/$*-])"), "@user"),
    (lazy_pattern(r"\b(?=[a-f]*\d)[0-9a-f]{12,}\b"), "code"),
    (lazy_pattern(r"(?<![!-~])(?=[!-~]*[_/\\=\d])[!-~]{28,}"), "code"),
)


def spell(sentence: str) -> str:
    """Lower-case the sentence, undo look-alike letters, name emoji, and blank out identifiers."""
    text = sentence.replace(CODE, "code")
    text = text.lower() if text.isascii() else _plain_letters(text)
    for pattern, stand_in in _STAND_INS:
        text = pattern.sub(stand_in, text)
    text = _DOLLARS.sub(lambda match: "s" * len(match[0]), text)
    text = _SPACED_OUT.sub(lambda match: match[0].replace(match[1], ""), text)
    return " ".join(_REPEATS.sub(r"\1\1\1", text).split())


def spell_any_script(sentence: str) -> str:
    """The same for the multilingual encoder, which keeps accents, kana marks and Hangul whole."""
    text = unicodedata.normalize("NFKC", sentence.replace(CODE, "code")).lower().replace("’", "'")
    text = "".join(map(_visible, _SYMBOL_REPEATS.sub(r"\1", text)))
    text = _BESIDE_ASCII.sub(" ", text)
    for pattern, stand_in in _STAND_INS:
        text = pattern.sub(stand_in, text)
    return " ".join(_REPEATS.sub(r"\1\1\1", text).split())


def is_latin(spelled: str) -> bool:
    """Whether the sentence is mostly in the one script that the encoder can judge."""
    if spelled.isascii():
        return True
    letters = [character for character in spelled if character.isalpha()]
    return sum(character > "\u024f" for character in letters) <= max(1, len(letters) / 4)


def _plain_letters(text: str) -> str:
    text = unicodedata.normalize("NFKD", text).lower().replace("’", "'")
    text = "".join(map(_visible, _SYMBOL_REPEATS.sub(r"\1", text)))
    return _WORD.sub(_unmix_scripts, text)


def _visible(character: str) -> str:
    category = unicodedata.category(character)
    if category == "So":
        return f" :{unicodedata.name(character, 'symbol').lower()}: "
    return "" if category in ("Cf", "Cs", "Mn", "Me", "Sk") else character


def _unmix_scripts(word: re.Match[str]) -> str:
    return word[0].translate(_LOOKALIKES) if _LATIN.search(word[0]) else word[0]
