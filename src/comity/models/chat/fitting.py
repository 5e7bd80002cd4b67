"""Fits what people wrote into a model's context."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from comity.core.errors import ModelError
from comity.models.chat.model import Prompt
from comity.models.chat.prompts import as_data

_SHORTEST = 100
"""Characters. Less of a text than this is not worth judging."""


@dataclass(frozen=True)
class ChatTurn:
    """Text that the model reads as data."""

    text: str
    speaker: str | None = None

    def __str__(self) -> str:
        return f"{self.speaker}: {as_data(self.text)}" if self.speaker else as_data(self.text)


def fit(
    turns: Sequence[ChatTurn], render: Callable[[str, int], Prompt], fits: Callable[[Prompt], bool]
) -> Prompt:
    """Leave out the oldest turns first. If the last is too long alone, leave out its middle.

    `render` takes the transcript and the number of turns left out.
    """
    newest = turns[-1]

    def without(oldest: int) -> Prompt:
        return render("\n".join(map(str, turns[oldest:])), oldest)

    def shortened(cut: int) -> Prompt:
        half = (len(newest.text) - cut) // 2
        ends = f"{newest.text[:half]} … {newest.text[-half:]}"
        return render(str(replace(newest, text=ends)), len(turns) - 1)

    def least_cut(make: Callable[[int], Prompt], limit: int) -> Prompt | None:
        least = bisect_left(range(limit), True, key=lambda amount: fits(make(amount)))
        return make(least) if least < limit else None

    if fits(whole := without(0)):
        return whole
    prompt = least_cut(without, len(turns)) or least_cut(shortened, len(newest.text) - _SHORTEST)
    if not prompt:
        raise ModelError("its context is too small for the prompt")
    return prompt
