"""Gives a file's threads and comments the ids under which the ledger keeps them apart."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from itertools import count

from comity.core.thread import Comment, Thread
from comity.github.payloads import OPENING
from comity.readers.entry import Entry


class Namer:
    """An export from GitHub gets the ids that a scan would give it, so the two merge."""

    def __init__(self, warn: Callable[[str], None]) -> None:
        self._warn = warn
        self._taken: set[str] = set()

    def thread(self, entry: Entry[Thread]) -> Thread:
        thread = entry.item
        name = thread.id
        if thread.repository:
            name = f"{thread.repository}#{thread.number or name}"
        # An address that comes twice is the same thread. A bare id may be anything.
        if not (thread.repository and thread.number):
            wanted, name = name, _unused(name, self._taken)
            if name != wanted:
                self._warn(f"{entry.place}: the id {wanted!r} is taken, so this is {name!r}")
        anchors: set[str] = set()
        comments = (replace(c, id=_unused(_anchor(c), anchors)) for c in thread.comments)
        return replace(thread, id=name, comments=tuple(comments))


def _anchor(comment: Comment) -> str:
    if comment.kind == "opening":
        return OPENING
    return (comment.url or "").partition("#")[2] or comment.id


def _unused(name: str, taken: set[str]) -> str:
    """The name itself or the first numbered one that is free, which is then taken."""
    numbered = (f"{name} ({number})" for number in count(2))
    name = name or next(numbered)
    while name in taken:
        name = next(numbered)
    taken.add(name)
    return name
