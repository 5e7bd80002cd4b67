"""The files of a repository, wherever it is kept, and the way from a path to one of them."""

from __future__ import annotations

from collections.abc import Sequence
from enum import StrEnum
from typing import Protocol

from comity.core.errors import ComityError

MOST_BYTES = 1_000_000
"""No larger file is read. The longest codes of conduct are a thirtieth of this."""
_MOST_LINKS = 8


class OfflineError(ComityError):
    """This kind of repository never opens another, so nothing is known of that one."""


class EntryType(StrEnum):
    FILE = "file"
    FOLDER = "folder"
    SYMLINK = "symlink"


class FolderEntry(Protocol):
    """One name in a folder. A frozen dataclass with these fields will do."""

    @property
    def path(self) -> str:
        """From the repository's root, with forward slashes."""

    @property
    def type(self) -> EntryType: ...

    @property
    def size(self) -> int: ...

    @property
    def content_hash(self) -> str:
        """Changes whenever the content does, as Git's blob id. Empty if it is not known."""


class Repository(Protocol):
    """A failure to reach it is a ComityError, and never an empty answer."""

    @property
    def name(self) -> str:
        """`owner/name`, or the path of a local folder."""

    @property
    def owner(self) -> str | None:
        """The account whose `.github` repository holds the defaults, if that is known."""

    def entries(self, folder: str) -> Sequence[FolderEntry]:
        """What a folder holds. The root is `""`, and an empty repository's root holds nothing."""

    def read(self, entry: FolderEntry) -> bytes:
        """A file's content. For a symbolic link, the path that it holds: it is never followed."""

    def open_repository(self, owner: str, name: str, ref: str | None = None) -> Repository | None:
        """Another repository, at its default branch or a ref. None if either does not exist."""


def resolve(repository: Repository, path: str) -> FolderEntry | None:
    """The entry at a path, through symbolic links. None if it is absent or outside."""
    steps = path.split("/")
    trail: list[FolderEntry] = []
    links = 0
    while steps:
        step = steps.pop(0)
        if step in ("", "."):
            continue
        if step == ".." and trail:
            trail.pop()
            continue
        entry = _child(repository, trail[-1] if trail else None, step)
        if entry is None:
            return None
        if entry.type is not EntryType.SYMLINK:
            trail.append(entry)
            continue
        target = repository.read(entry).decode(errors="surrogateescape")
        links += 1
        if links > _MOST_LINKS or target.startswith("/"):
            return None
        steps[:0] = target.split("/")
    return trail[-1] if trail else None


def file_name(path: str) -> str:
    return path.rpartition("/")[2]


def _child(repository: Repository, parent: FolderEntry | None, name: str) -> FolderEntry | None:
    if parent and parent.type is not EntryType.FOLDER:
        return None
    path = f"{parent.path}/{name}" if parent else name
    entries = repository.entries(parent.path if parent else "")
    return next((entry for entry in entries if entry.path == path), None)
