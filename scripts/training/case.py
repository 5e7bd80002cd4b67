"""A real thread, with what is known of it and the split that it belongs to."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from comity.core.thread import Comment, Thread
from scripts.training.recipe import WHOLE_PART, Split

Outcome = Literal["derailed", "sudden", "ordinary", "heated"]


@dataclass(frozen=True)
class Case:
    thread: Thread
    source: str
    """`github`, or the name of an archive."""
    split: Split
    outcome: Outcome = "ordinary"
    """`heated` is a locked thread whose first toxic comment nobody marked."""
    first_toxic: int | None = None
    """The position of the first toxic comment. A forecast must not see it, or what follows."""
    labels: Mapping[str, str | None] = field(default_factory=dict)
    """People's labels by comment id. In `github` they are tones, and None is civil."""
    trigger: str | None = None
    sampled: bool = False
    """It belongs to an unbiased sample of a whole repository."""

    @property
    def spoken(self) -> list[Comment]:
        """The contributions of people."""
        return [comment for comment in self.thread.contributions if not comment.by_bot]


def shuffle_key(thread_id: str) -> bytes:
    """An order of threads that is random, and the same on every machine."""
    return hashlib.sha256(thread_id.encode()).digest()


def whole_sample(cases: Sequence[Case], split: Split) -> list[Case]:
    """An unbiased sample of the threads of the split's whole repositories."""
    first, last = WHOLE_PART[split]
    return [
        case
        for case in cases
        if case.sampled
        and case.split == split
        and first <= shuffle_key(case.thread.id)[0] / 256 < last
    ]


def spoken_texts(cases: Sequence[Case]) -> list[str]:
    return [comment.body for case in cases for comment in case.spoken]


def openings(cases: Sequence[Case]) -> list[str]:
    """The opening posts that people wrote, each with its title."""
    return [c.body for case in cases for c in case.thread.contributions[:1] if not c.by_bot]
