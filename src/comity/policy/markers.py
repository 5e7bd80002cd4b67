"""The hidden first line by which Comity knows its own posts again, even with no saved state."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass

from comity.core.thread import Comment

_MARKER = re.compile(r"<!-- comity:([a-z-]+)(?: ([\w.:#@/-]+))? -->", re.ASCII)


@dataclass(frozen=True)
class Marker:
    purpose: str
    detail: str = ""

    @classmethod
    def of(cls, body: str) -> Marker | None:
        """Anyone can type a marker. Trust one only in a post by Comity's own account."""
        found = _MARKER.match(body)
        return cls(found[1], found[2] or "") if found else None

    @staticmethod
    def strip(body: str) -> str:
        """The text under a marker."""
        found = _MARKER.match(body)
        return body[found.end() :].lstrip() if found else body

    def on(self, text: str) -> str:
        return f"<!-- comity:{f'{self.purpose} {self.detail}'.strip()} -->\n\n{text}"


@dataclass(frozen=True)
class Note:
    """A comment that Comity wrote."""

    comment: Comment
    marker: Marker


def notes_in(comments: Iterable[Comment], is_comity: Callable[[str], bool]) -> tuple[Note, ...]:
    """The marked comments that Comity's own account wrote."""
    return tuple(
        Note(comment, marker)
        for comment in comments
        if (marker := Marker.of(comment.body)) and comment.author and is_comity(comment.author)
    )
