"""The tone of a draft, and the sentences that carry it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal

from comity.analysis.contribution.builtin import classify, tones_of
from comity.core.flags import Flag
from comity.models.reading import Reading

Tone = Literal["negative", "uncivil", "neutral", "positive"]
"""A comment's class, except that a neutral one with an uncivil tone is `uncivil`."""

_HEADS: dict[Tone, str] = {"negative": "breach", "uncivil": "uncivil", "positive": "positive"}


@dataclass(frozen=True)
class Passage:
    """A draft or one of its sentences, and how it reads."""

    text: str
    tone: Tone
    flags: tuple[Flag, ...]
    tones: tuple[str, ...]

    @classmethod
    def of(cls, text: str, reading: Reading) -> Passage:
        kind, flags = classify(reading)
        tones = tones_of(reading)
        return cls(text, "uncivil" if kind == "neutral" and tones else kind, flags, tones)

    def to_json(self) -> dict[str, Any]:
        flags = [flag.value for flag in self.flags]
        return {"text": self.text, "tone": self.tone, "flags": flags, "tones": list(self.tones)}


def carriers(draft: Passage, sentences: Sequence[tuple[str, Reading]]) -> tuple[Passage, ...]:
    """The sentences that are not neutral when read alone, in their order.

    A tone can come from sentences together. Then the one that comes nearest to it stands for it.
    """
    passages = [Passage.of(*sentence) for sentence in sentences]
    if draft.tone in _HEADS and passages and all(each.tone != draft.tone for each in passages):
        scores = [reading[_HEADS[draft.tone]] for _, reading in sentences]
        nearest = scores.index(max(scores))
        passages[nearest] = Passage(passages[nearest].text, draft.tone, draft.flags, draft.tones)
    return tuple(each for each in passages if each.tone != "neutral")
