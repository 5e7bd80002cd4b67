"""The turns of a thread that carry a tone: who spoke, and what the model saw."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from comity.core.thread import Comment
from comity.models.reading import Reading


@dataclass(frozen=True)
class Turn:
    number: int
    """The comment's place in the thread. The opening post is 1."""
    speaker: str
    reading: Reading


def turns_of(comments: Sequence[Comment], readings: Sequence[Reading]) -> list[Turn]:
    """Leave out bots and what could not be read. Each unknown author is a speaker of their own."""
    return [
        Turn(number, comment.author or f"#{number}", reading)
        for number, (comment, reading) in enumerate(zip(comments, readings, strict=True), 1)
        if not comment.by_bot and not reading.skipped
    ]
