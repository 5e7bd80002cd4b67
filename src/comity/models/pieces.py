"""Cuts text into the multilingual encoder's tokens, by SentencePiece's unigram method.

llama.cpp cuts the same ones, but builds a tree of 20 MB first. Here the pieces are searched in
the sorted form in which they are stored.
"""

from __future__ import annotations

import math
from array import array
from base64 import b64decode, b64encode
from bisect import bisect_left
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import accumulate

START, _PADDING, END, UNKNOWN = SPECIAL = range(4)
"""These tokens come first. Text that looks like one of them is ordinary text."""

_WORD_START = "▁"
_UNKNOWN_PENALTY = 10.0
_REMEMBERED = 2048


def stored(pieces: Sequence[tuple[str, float]]) -> str:
    """From each token's text and log-probability to four lines of text.

    The last holds the sorted pieces. Before it are arrays in Base64: each token's log-probability,
    each piece's token, and where each piece starts.
    """
    texts, scores = zip(*pieces, strict=True)
    tokens = sorted(range(len(SPECIAL), len(pieces)), key=texts.__getitem__)
    starts = accumulate((len(texts[token]) for token in tokens), initial=0)
    arrays = array("f", scores), array("I", tokens), array("I", starts)
    lines = [b64encode(each).decode() for each in arrays]
    return "\n".join((*lines, "".join(texts[token] for token in tokens)))


class Pieces:
    def __init__(self, lines: bytes) -> None:
        scores, tokens, starts, texts = lines.split(b"\n")
        self._texts = texts.decode()
        self._scores = array("f", b64decode(scores))
        self._scores[UNKNOWN] = min(self._scores) - _UNKNOWN_PENALTY
        self._tokens = array("I", b64decode(tokens))
        self._starts = array("I", b64decode(starts))
        self._find = lru_cache(_REMEMBERED)(self._search)

    def tokenize(self, text: str) -> list[int]:
        return [token for word in text.split() for token in self._likeliest(_WORD_START + word)]

    def _likeliest(self, word: str) -> list[int]:
        # For each length of a prefix: its best score, where its last token starts, and that token.
        best = [(0.0, 0, START)] + [(-math.inf, 0, UNKNOWN)] * len(word)
        for start in range(len(word)):
            ends = {start + 1: UNKNOWN} | dict(self._pieces_at(word, start))
            for end, token in ends.items():
                score = best[start][0] + self._scores[token]
                if score > best[end][0]:
                    best[end] = (score, start, token)
        tokens: list[int] = []
        end = len(word)
        while end:
            _, end, token = best[end]
            if token != UNKNOWN or tokens[-1:] != [UNKNOWN]:
                tokens.append(token)
        return tokens[::-1]

    def _pieces_at(self, word: str, start: int) -> Iterator[tuple[int, int]]:
        """The end and the token of each piece that the word holds from `start`."""
        for end in range(start + 1, len(word) + 1):
            token, begins_a_piece = self._find(word[start:end])
            if not begins_a_piece:
                return
            if token is not None:
                yield end, token

    def _search(self, text: str) -> tuple[int | None, bool]:
        """Its token if it is a piece, and whether any piece starts with it."""
        place = bisect_left(range(len(self._tokens) - 1), text, key=self._text)
        found = self._text(place)
        return self._tokens[place] if found == text else None, found.startswith(text)

    def _text(self, place: int) -> str:
        return self._texts[self._starts[place] : self._starts[place + 1]]
