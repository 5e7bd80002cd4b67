"""The names and folders under which projects keep a code of conduct."""

from __future__ import annotations

import re
from collections.abc import Iterator
from heapq import heappop, heappush
from pathlib import PurePosixPath

from comity.conduct.markup import SUFFIXES, Format, format_of
from comity.conduct.repository import EntryType, FolderEntry, Repository, file_name, resolve

_USUAL_FOLDERS = (".github", "", "docs")
_OWN_FILE = re.compile(
    r"(?:\d{1,3}[ _.-])?(?:(?:community|contributors?)[ _.-]?)?"
    r"(?:(?P<full>code[ _.-]?of[ _.-]?conduct)|coc|conduct|covenant)"
    r"(?:[_.-](?P<language>[a-z]{2}(?:[_-][a-z]{2,4})?))?",
    re.I,
)
_GUIDES = ("contributing", "readme")
_INDEX = ("index", "_index")

_ON_COMMUNITY = re.compile(
    r"community|contribut|governance|polic(?:y|ies)|conduct|legal|about|process|project|meta$"
    r"|develop|^dev$|^en$",
    re.I,
)
_ON_DOCUMENTS = re.compile(
    r"(?:.*[_.-])?(?:docs?|documents|documentation|(?:web)?site|www|web|wiki|pages|content|book"
    r"|handbook|manual|guides?|guidelines|info|misc|git(?:hub|lab|ea)|forgejo)(?:[_-].*)?",
    re.I,
)
_OF_OTHERS = re.compile(
    r"[_.]?(?:vendor(?:ed)?|node_modules|(?:third|3rd)[_-]?party|extern(?:al)?|deps|themes?"
    r"|templates?|examples?|tests?|testdata|fixtures|build|archived?|assets|static|images|img)"
    r"|.*\{\{.*",
    re.I,
)
"""Folders that hold other projects' files, or no documents."""
_MOST_DEPTH = 5
_MOST_FOLDERS = 40
"""On GitHub, each folder costs a request."""


def usual_folders(repository: Repository) -> Iterator[str]:
    """Those in which GitHub looks, in its order."""
    for wanted in _USUAL_FOLDERS:
        if not wanted:
            yield ""
        for entry in repository.entries(""):
            folder = resolve(repository, entry.path) if entry.path.lower() == wanted else None
            if folder and folder.type is EntryType.FOLDER:
                yield folder.path


def deeper_folders(repository: Repository) -> Iterator[str]:
    """The other folders of the project's documents, the likeliest first."""
    waiting = [(False, 0, "")]
    for _ in range(_MOST_FOLDERS):
        if not waiting:
            return
        _, depth, folder = heappop(waiting)
        if folder.lower() not in _USUAL_FOLDERS:
            yield folder
        for entry in repository.entries(folder):
            if entry.type is EntryType.FOLDER and _holds_documents(entry.path):
                name = file_name(entry.path)
                likely = _ON_COMMUNITY.search(name) or _ON_DOCUMENTS.fullmatch(name)
                heappush(waiting, (not likely, depth + 1, entry.path))


def own_files(repository: Repository, folder: str) -> list[FolderEntry]:
    """The files in a folder that are named as a code of conduct, the likeliest first."""
    ranked = []
    for entry in repository.entries(folder):
        name = _own_name(entry.path)
        if name and entry.type is not EntryType.FOLDER:
            translated = (name["language"] or "en").lower()[:2] != "en"
            other_format = format_of(entry.path) is not Format.MARKDOWN
            ranked.append(((translated, not name["full"], other_format, entry.path), entry))
    return [entry for _, entry in sorted(ranked, key=lambda pair: pair[0])]


def guides(repository: Repository) -> list[FolderEntry]:
    """The contributing guides, then the READMEs."""
    entries = [
        entry
        for folder in usual_folders(repository)
        for entry in sorted(repository.entries(folder), key=lambda entry: entry.path)
    ]
    return [entry for guide in _GUIDES for entry in entries if _stem(entry.path).lower() == guide]


def is_guide(path: str) -> bool:
    return _stem(path).lower() in _GUIDES


def is_named_in_full(path: str) -> bool:
    """Whether the name says "code of conduct". `coc` and `conduct` can mean other things."""
    name = _own_name(path)
    return bool(name and name["full"])


def may_hold_a_code(path: str) -> bool:
    """Whether a file's name and folder are among those that are looked at."""
    folder = path.rpartition("/")[0]
    if folder.lower() in _USUAL_FOLDERS:
        return bool(_own_name(path)) or is_guide(path)
    return bool(_own_name(path)) and _holds_documents(folder)


def _holds_documents(folder: str) -> bool:
    steps = folder.split("/")
    if len(steps) > _MOST_DEPTH or any(map(_OF_OTHERS.fullmatch, steps)):
        return False
    if steps[0] == "src":
        return len(steps) == 1 or bool(_ON_DOCUMENTS.fullmatch(steps[1]))
    return bool(_ON_DOCUMENTS.fullmatch(steps[0]) or _ON_COMMUNITY.search(steps[0]))


def _own_name(path: str) -> re.Match[str] | None:
    """A site's index page goes by its folder's name."""
    stem = _stem(path)
    return _OWN_FILE.fullmatch(PurePosixPath(path).parent.name if stem in _INDEX else stem)


def _stem(path: str) -> str:
    """The name without its suffix, or nothing if the suffix is not that of a document."""
    file = PurePosixPath(path)
    return file.stem if file.suffix.lower() in SUFFIXES else ""
