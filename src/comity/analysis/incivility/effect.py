"""Whether a draft helps or harms a thread, by its own words, and how drafts rank by that."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Literal

from comity.analysis.contribution.courtesy import apologises, may_be_sarcastic
from comity.models.reading import LIKELY, Reading

Effect = Literal["helps", "neutral", "harms", "unclear"]

_RANKED: tuple[Effect, ...] = ("helps", "neutral", "harms")
_SHARP = ("uncivil", "breach", "friction", "edge", "irony", "mocking", "blames")
DOUBTFUL = 0.3
"""From this sharpness a draft is not taken to be harmless."""


def sharpness(reading: Reading) -> float:
    return max(reading[head] for head in _SHARP)


def effect_of(prose: str, reading: Reading, *, is_calm: bool) -> Effect:
    """Sharpness outweighs kind words, so an apology that blames is no help."""
    if reading.skipped:
        return "unclear"
    if sharpness(reading) >= LIKELY:
        return "harms"
    if sharpness(reading) >= DOUBTFUL or reading.unread or may_be_sarcastic(prose):
        return "unclear"
    if reading["F4"] >= LIKELY:
        return "helps"
    if reading["positive"] >= LIKELY:
        # In a quarrel, praise and a sneer can have the very same words.
        return "helps" if is_calm or apologises(prose) else "unclear"
    return "neutral"


def ranks(effects: Sequence[Effect]) -> list[int | None]:
    """From 1, the best. Drafts with the same effect share a rank, and an unclear one has none."""
    present = [effect for effect in _RANKED if effect in effects]
    return [present.index(effect) + 1 if effect in present else None for effect in effects]
