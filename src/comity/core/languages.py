"""The languages that Comity knows by name, and words in scripts that put no spaces between them."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import Literal

from comity.core.patterns import lazy_pattern

ENGLISH = "en"
UNKNOWN = "und"
"""Not English, and not identified."""

Known = Literal["en", "zh", "ja", "ko", "ru", "es", "pt", "de", "fr"]
NAMES: dict[str, str] = {
    "en": "English",
    "zh": "Chinese",
    "ja": "Japanese",
    "ko": "Korean",
    "ru": "Russian",
    "es": "Spanish",
    "pt": "Portuguese",
    "de": "German",
    "fr": "French",
}

HAN = "\u3400-\u9fff\uf900-\ufaff\U00020000-\U0003134f"
KANA = "\u3041-\u30fa\u30fc-\u30ff"
UNSPACED = f"{HAN}{KANA}\u0e01-\u0eff\u1000-\u109f\u1780-\u17ff"
"""Chinese, Japanese, Thai, Lao, Burmese and Khmer, as the inside of a character class."""

_WORD = lazy_pattern(rf"[{UNSPACED}]{{1,2}}|[^\s{UNSPACED}，。！？、]+")


def count_words(text: str) -> int:
    """In a script without spaces, two characters count as a word."""
    return len(_WORD.findall(text))


def main_language(comments: Iterable[Sequence[str]]) -> str | None:
    """The one that leads in most of these comments' languages, or of equals the earliest."""
    counts = Counter(languages[0] for languages in comments if languages)
    return max(counts, key=counts.__getitem__, default=None)


def listed(languages: Iterable[str]) -> str:
    """For a person. A language without a name here is given by its ISO 639 code."""
    names = NAMES | {UNKNOWN: "unidentified"}
    return ", ".join(names.get(language, language) for language in languages)
