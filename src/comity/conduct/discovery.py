"""Finding a repository's code of conduct, in the places where GitHub looks and a few more."""

from __future__ import annotations

import re
from collections.abc import Iterator, MutableMapping
from dataclasses import dataclass
from pathlib import PurePosixPath

from comity.conduct.analysis import REVISION, analyse
from comity.conduct.markup import SUFFIXES, Format, format_of
from comity.conduct.repository import (
    MOST_BYTES,
    EntryType,
    FolderEntry,
    OfflineError,
    Repository,
    file_name,
    resolve,
)
from comity.conduct.sections import find_section
from comity.conduct.values import Analysis, Kind
from comity.core.decoding import decode
from comity.core.errors import InputError

Memory = MutableMapping[str, Analysis]
"""Analyses by a key made from a file's content hash. A file found here is not read again."""

_FOLDERS = (".github", "", "docs")
_OWN_FILE = re.compile(
    r"(?:(?:community|contributor)[ _.-]?)?(?:(?P<full>code[ _.-]?of[ _.-]?conduct)|coc|conduct"
    r"|covenant)(?:[_.-](?P<language>[a-z]{2}(?:[_-][a-z]{2,4})?))?",
    re.I,
)
_GUIDES = ("contributing", "readme")


@dataclass(frozen=True)
class Found:
    """A file that holds a code of conduct, or was meant to."""

    repository: Repository
    path: str
    """Where the text is, after any symbolic link."""
    analysis: Analysis
    entry: FolderEntry | None = None
    """None for a symbolic link that leads nowhere."""
    in_section: bool = False

    @property
    def lacks_section(self) -> bool:
        """Whether this is a guide that has nothing on conduct."""
        return self.in_section and self.analysis.kind is Kind.EMPTY

    def text(self) -> str:
        """Read the whole file again."""
        return _read(self.repository, self.entry) if self.entry else ""


def find(repository: Repository, memory: Memory) -> Found | None:
    """A file of its own, then the owner's default, then a section. An empty file comes last."""
    empty = None
    for found in _candidates(repository, memory):
        if found.analysis.kind is not Kind.EMPTY:
            return found
        if found.repository is repository and not found.in_section:
            empty = empty or found
    return empty


def examine(repository: Repository, path: str, memory: Memory) -> Found | None:
    """Analyse the file at a path. Of a README or a contributing guide, only the section counts."""
    entry = resolve(repository, path)
    if entry is None or entry.type is not EntryType.FILE:
        return None
    in_section = _is_guide(entry.path)
    markup = format_of(entry.path) if in_section else None
    _refuse_huge(repository, entry)
    key = f"{REVISION}:{markup.name.lower() if markup else 'file'}:{entry.content_hash}"
    if key not in memory or not entry.content_hash:
        text = _read(repository, entry)
        memory[key] = analyse(_section_of(text, markup) if markup else text)
    return Found(repository, entry.path, memory[key], entry, in_section)


def examine_entry(repository: Repository, entry: FolderEntry, memory: Memory) -> Found:
    """As `examine`, where a symbolic link that leads nowhere is a pointer that does."""
    found = examine(repository, entry.path, memory)
    if found is None or (found.lacks_section and not _is_guide(entry.path)):
        return Found(repository, entry.path, Analysis(Kind.POINTER))
    return found


def own_files(repository: Repository, folder: str) -> list[FolderEntry]:
    """The files in a folder that are named as a code of conduct, the likeliest first."""
    ranked = []
    for entry in repository.entries(folder):
        name = _OWN_FILE.fullmatch(_stem(entry.path))
        if name and entry.type is not EntryType.FOLDER:
            translated = (name["language"] or "en").lower()[:2] != "en"
            other_format = format_of(entry.path) is not Format.MARKDOWN
            ranked.append(((translated, not name["full"], other_format, entry.path), entry))
    return [entry for _, entry in sorted(ranked, key=lambda pair: pair[0])]


def may_hold_a_code(path: str) -> bool:
    """Whether a file's name and folder are among those that `find` looks at."""
    named = _OWN_FILE.fullmatch(_stem(path)) or _is_guide(path)
    return bool(named) and path.rpartition("/")[0].lower() in _FOLDERS


def guides(repository: Repository) -> list[FolderEntry]:
    """The contributing guides, then the READMEs."""
    entries = [entry for folder in _folders(repository) for entry in _by_path(repository, folder)]
    return [entry for guide in _GUIDES for entry in entries if _stem(entry.path).lower() == guide]


def _candidates(repository: Repository, memory: Memory) -> Iterator[Found]:
    yield from _files(repository, memory)
    if defaults := _defaults(repository):
        yield from _files(defaults, memory)
    yield from sorted(_sections(repository, memory), key=_less_telling)


def _files(repository: Repository, memory: Memory) -> Iterator[Found]:
    for folder in _folders(repository):
        for entry in own_files(repository, folder):
            yield examine_entry(repository, entry, memory)


def _sections(repository: Repository, memory: Memory) -> Iterator[Found]:
    for guide in guides(repository):
        entry = resolve(repository, guide.path)
        readable = entry and entry.size <= MOST_BYTES and _is_guide(entry.path)
        if readable and (found := examine(repository, guide.path, memory)):
            yield found


def _less_telling(found: Found) -> tuple[bool, bool]:
    return found.analysis.kind is not Kind.CODE, found.analysis.link is None


def _defaults(repository: Repository) -> Repository | None:
    if repository.owner is None or file_name(repository.name) == ".github":
        return None
    try:
        return repository.open_repository(repository.owner, ".github")
    except OfflineError:
        return None


def _folders(repository: Repository) -> Iterator[str]:
    for wanted in _FOLDERS:
        if not wanted:
            yield ""
        for entry in repository.entries(""):
            folder = resolve(repository, entry.path) if entry.path.lower() == wanted else None
            if folder and folder.type is EntryType.FOLDER:
                yield folder.path


def _by_path(repository: Repository, folder: str) -> list[FolderEntry]:
    return sorted(repository.entries(folder), key=lambda entry: entry.path)


def _stem(path: str) -> str:
    """The name without its suffix, or nothing if the suffix is not that of a document."""
    file = PurePosixPath(path)
    return file.stem if file.suffix.lower() in SUFFIXES else ""


def _is_guide(path: str) -> bool:
    return _stem(path).lower() in _GUIDES


def _section_of(text: str, markup: Format) -> str:
    section = find_section(text, markup)
    return section.cut_from(text) if section else ""


def _refuse_huge(repository: Repository, entry: FolderEntry) -> None:
    if entry.size > MOST_BYTES:
        place = f"{repository.name}/{entry.path}"
        raise InputError(f"{place}: over {MOST_BYTES:,} bytes, too large for a code of conduct")


def _read(repository: Repository, entry: FolderEntry) -> str:
    return decode(repository.read(entry), f"{repository.name}/{entry.path}")
