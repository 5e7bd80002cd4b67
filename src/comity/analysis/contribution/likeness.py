"""Whether two comments are nearly the same, by their authors' own words and with no model."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from difflib import SequenceMatcher

from comity.core.patterns import lazy_pattern
from comity.core.prose import read_prose

_WORD = lazy_pattern(r"@[a-z\d_/-]+|(?<!\w)[+-]1\b|\d+(?:[.,]\d+)*\b|\w+|[\u2600-\U0001faff]")
_HOST = lazy_pattern(r"(?:://|\bwww\.)([^\s/)>\]\"]+)")
_UNSEEN = lazy_pattern("['’\u200b-\u200d\u2060\ufe0f]")
_MENTION, _NUMBER = "@", "0"

_CHANGED_SHARE = 0.2
_MOST_CHANGED_WORDS = 8
_SAME_SPELLING = 0.8
_FILLER = lazy_pattern(
    "a|an|the|hi|hello|hey|please|thanks|thx|again|still|also|too|just|really|so|well|ok|okay|oh"
    "|hmm|now|here|and|edit|btw|honestly|actually|0"
)
_PERSON = lazy_pattern(
    r"@|u|ur|you(?:r|re|rs|rself|rselves|ve|ll|d)?|yall|hes?|him|his|shes?|her|they(?:re)?|them"
    r"|their|i|im|me|my|we|our|people|everyone|whoever|\w*(?:m[ae]n|folks?)"
    r"|(?:guy|person|team|dev|developer|maintainer|author|owner|contributor|reviewer|user|mod)s?"
)
_NEGATION = lazy_pattern(
    r"no|not|never|nobody|cannot|(?:is|are|was|were|do|does|did|ca|wo|would|should|could|ai)nt"
)

Words = tuple[str, ...]


@dataclass(frozen=True)
class Wording:
    """A comment without its case, punctuation and markup, and with all numbers and names alike."""

    words: Words
    hosts: frozenset[str]
    """Those that it links to."""

    @classmethod
    def of(cls, body: str) -> Wording:
        text = unicodedata.normalize("NFKC", read_prose(body).text).casefold()
        words = tuple(map(_general, _WORD.findall(_UNSEEN.sub("", text))))
        return cls(words, frozenset(_HOST.findall(body.lower())))


@dataclass(frozen=True)
class Difference:
    """The passages that set a comment apart from an example. Fillers and typos are left out."""

    removed: tuple[Words, ...]
    added: tuple[Words, ...]


def difference(example: Wording, comment: Wording) -> Difference | None:
    """None unless few words differ, and none of them changes who is meant or denies something."""
    old, new = example.words, comment.words
    allowed = min(_MOST_CHANGED_WORDS, round(_CHANGED_SHARE * len(old)))
    if not old or not new or abs(len(old) - len(new)) > 2 * allowed:
        return None
    if len(set(new) - set(old)) > 2 * allowed:
        return None
    changes = list(_changes(old, new))
    if sum(max(map(len, change)) for change in changes) > 2 * allowed:
        return None
    real = [(_meaningful(a), _meaningful(b)) for a, b in changes if not _is_respelling(a, b)]
    if sum(max(map(len, change)) for change in real) > allowed:
        return None
    if any(_turns_the_sense(a) != _turns_the_sense(b) for a, b in changes):
        return None
    return Difference(tuple(a for a, _ in real if a), tuple(b for _, b in real if b))


def _general(word: str) -> str:
    if word.startswith("@"):
        return _MENTION
    return _NUMBER if word[0].isdigit() and word[-1].isdigit() else word


def _changes(old: Words, new: Words) -> Iterator[tuple[Words, Words]]:
    for tag, start, end, first, last in SequenceMatcher(None, old, new).get_opcodes():
        if tag != "equal":
            yield old[start:end], new[first:last]


def _is_respelling(old: Words, new: Words) -> bool:
    before, after = "".join(old), "".join(new)
    is_close = SequenceMatcher(None, before, after).ratio() > _SAME_SPELLING
    return before == after or (len(old) == len(new) == 1 and is_close)


def _meaningful(words: Words) -> Words:
    return () if all(map(_FILLER.fullmatch, words)) else words


def _turns_the_sense(words: Sequence[str]) -> list[str]:
    return [word for word in words if _PERSON.fullmatch(word) or _NEGATION.fullmatch(word)]
