"""Packs sentences into the windows that the encoder reads."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

from comity.models.spelling import is_latin, spell, spell_any_script

WINDOW = 94
"""Tokens in a window, without the two that mark its ends."""

_OVERLAP = 16


def cut(sentences: Iterable[str], tokenize: Callable[[str], Sequence[int]]) -> list[list[int]]:
    """From prose to the English encoder's windows. Training and the runtime share it."""
    return pack(map(tokenize, filter(is_latin, map(spell, sentences))))


def cut_any_script(
    sentences: Iterable[str], tokenize: Callable[[str], Sequence[int]]
) -> list[list[int]]:
    """The same for the multilingual encoder."""
    return pack(map(tokenize, map(spell_any_script, sentences)))


def pack(sentences: Iterable[Sequence[int]]) -> list[list[int]]:
    """Cover every token. A sentence is split, with an overlap, only when no window can hold it."""
    windows: list[list[int]] = []
    for tokens in filter(None, sentences):
        for start in range(0, max(1, len(tokens) - _OVERLAP), WINDOW - _OVERLAP):
            piece = tokens[start : start + WINDOW]
            if not windows or len(windows[-1]) + len(piece) > WINDOW:
                windows.append([])
            windows[-1].extend(piece)
    return windows
