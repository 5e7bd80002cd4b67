"""What the built-in model saw in one comment."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal, TypeVar

from comity.models.heads import HEADS

LIKELY = 0.5
"""The heads are calibrated so that a score from here on means yes."""

_KNOWN_HEADS = frozenset(HEADS)

Head = TypeVar("Head", bound=str)


@dataclass(frozen=True)
class Reading:
    """Numbers and language codes only, so it can be stored where the public can read."""

    scores: Mapping[str, float] = field(default_factory=dict)
    """From 0 to 1 for each head in `comity.models.heads`. Empty when nothing could be read."""
    skipped: Literal["empty", "language"] | None = None
    languages: tuple[str, ...] = ()
    """The ISO 639 codes of those that were read, the one with the most words first."""
    unread: tuple[str, ...] = ()
    """Those that no model could read. `und` is one that was not identified."""
    public_scores: Mapping[str, float] | None = None
    """If some of it is in a language whose findings stay private, the scores of the rest."""

    def __getitem__(self, head: str) -> float:
        """A head without a score, as in a reading stored before the head existed, reads 0."""
        if head not in _KNOWN_HEADS:
            raise KeyError(f"there is no head named {head!r}")
        return self.scores.get(head, 0.0)

    def in_public(self) -> Reading:
        """As if the languages whose findings stay private were unread."""
        if self.public_scores is None:
            return self
        return Reading(self.public_scores, None if self.public_scores else "language")

    def leading(self, heads: Sequence[Head]) -> tuple[Head, ...]:
        """The highest of these heads, and after it the others that are likely."""
        first, *others = sorted(heads, key=self.__getitem__, reverse=True)
        return (first, *(head for head in others if self[head] >= LIKELY))


Sentences = list[tuple[str, Reading]]
"""A comment's sentences, each with its reading."""
