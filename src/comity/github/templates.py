"""Reads the templates from which a repository's issues, pull requests and discussions start."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

from comity.conduct.repository import EntryType
from comity.core.thread import ThreadKind
from comity.github.client import GitHub
from comity.github.contents import Contents, Listed

_FOLDERS = (".github", "docs")
_MOST_TEMPLATES = 20


def templates_of(github: GitHub, repository: str, kind: ThreadKind) -> list[str]:
    """The repository's own, or else its owner's defaults."""
    own = Contents(github, repository, {})
    if texts := _texts(own, kind):
        return texts
    defaults = own.open_repository(own.owner, ".github")
    return _texts(defaults, kind) if defaults else []


def _texts(contents: Contents, kind: ThreadKind) -> list[str]:
    files = islice(_files(contents, f"{kind}_template"), _MOST_TEMPLATES)
    return [contents.read(file).decode(errors="replace") for file in files]


def _files(contents: Contents, stem: str) -> Iterator[Listed]:
    """GitHub takes a file of this name, in any case and with any suffix, or a folder of them."""
    root = contents.entries("")
    folders = [e.path for e in root if e.type is EntryType.FOLDER and e.path in _FOLDERS]
    for entry in (*root, *(entry for folder in folders for entry in contents.entries(folder))):
        if entry.path.rpartition("/")[2].partition(".")[0].lower() == stem:
            found = contents.entries(entry.path) if entry.type is EntryType.FOLDER else [entry]
            yield from (each for each in found if each.type is EntryType.FILE)
