"""Makes generated text fit to post and to store: plain words that name and quote nobody."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable

_QUOTED_RUN = 5
"""This many words in the order that someone wrote them are a quotation."""

_MOSTLY = 2 / 3

_ORDINARY_WORDS = re.compile(
    r"a|an|and|are|as|at|be|but|by|do|for|he|i|if|in|is|it|me|my|no|not|of|on|or|she|so"
    r"|someone|speaker|that|the|they|this|to|was|we|with|you|your|\d*"
)
"""Logins that cannot be told from the words that any text needs."""

_TYPOGRAPHY = str.maketrans("‘’“”«»–—", '\'\'""""--')
_IN_QUOTES = re.compile(r"\"[^\"]*\"|(?<!\w)'.*?'(?!\w)")
_SENTENCE_END = re.compile(r"(?<=[.!?]) ")
_PLAIN = re.compile(r"[^\W\d_](?:[^\W_]|[ ,;'()%…-]|: )*[.!?]*")
_ACTIVE = re.compile(
    r"\bgh-\d|\d{3}|\b(?=[a-f]*\d)[0-9a-f]{7,}\b"
    r"|\b(?:bors|recheck|retest|lgtm|ok to test|test this please)\b",
    re.IGNORECASE,
)
"""Plain words that GitHub links, that could be a private number, or that a common bot obeys."""

_WORD = re.compile(r"[^\W_]+(?:'[^\W_]+)?")
MENTION = re.compile(r"(?<![\w.])@([A-Za-z0-9][\w-]*)(?:/[\w-]+)?")


def login_pattern(logins: Iterable[str]) -> re.Pattern[str]:
    """Finds any of these logins as a whole word, in any case."""
    names = {login for login in map(str.lower, logins) if not _ORDINARY_WORDS.fullmatch(login)}
    choices = "|".join(map(re.escape, sorted(names, key=len, reverse=True))) or "(?!)"
    return re.compile(rf"(?<!\w)(?:{choices})(?!\w)", re.IGNORECASE)


def plain_speech(generated: str, sources: Iterable[str], logins: Iterable[str]) -> str:
    """Keep the sentences that hold no markup, link, command, login or words from the sources."""
    text = " ".join(unicodedata.normalize("NFKC", generated).translate(_TYPOGRAPHY).split())
    sources = list(sources)
    mentioned = (login for source in sources for login in MENTION.findall(source))
    names = login_pattern([*logins, *mentioned])
    written = {run for source in sources for run in _runs(source)}
    kept = (
        sentence
        for sentence in _SENTENCE_END.split(_IN_QUOTES.sub("…", text))
        if _PLAIN.fullmatch(sentence)
        and not (_ACTIVE.search(sentence) or names.search(sentence))
        and written.isdisjoint(_runs(sentence))
    )
    return " ".join(dict.fromkeys(kept))


def repeats(generated: str, prompt: str) -> bool:
    """Whether most of the text stands in the prompt, word for word."""
    words, copied = _words(generated), _runs(prompt)
    starts = (n for n in range(len(words)) if tuple(words[n : n + _QUOTED_RUN]) in copied)
    covered = {n for start in starts for n in range(start, start + _QUOTED_RUN)}
    return len(covered) > _MOSTLY * len(words)


def _words(text: str) -> list[str]:
    return _WORD.findall(unicodedata.normalize("NFKC", text).translate(_TYPOGRAPHY).casefold())


def _runs(text: str) -> set[tuple[str, ...]]:
    words = _words(text)
    return set(zip(*(words[start:] for start in range(_QUOTED_RUN)), strict=False))
