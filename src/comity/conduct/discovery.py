"""Finding a repository's code of conduct, in the places where GitHub looks and a few more."""

from __future__ import annotations

from collections.abc import Callable, Iterator, MutableMapping
from dataclasses import dataclass

from comity.conduct import places
from comity.conduct.analysis import REVISION, analyse
from comity.conduct.links import is_address
from comity.conduct.markup import Format, format_of
from comity.conduct.mentions import find_mention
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

_FLAGS_OF_A_NAMESAKE = 1
"""Deep in the docs, a `coc.md` with no more flags than this is about something else."""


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
    is_mention: bool = False
    """Whether this is one sentence of a guide, which no new code may replace."""

    @property
    def lacks_section(self) -> bool:
        """Whether this is a guide that has nothing on conduct."""
        return self.in_section and self.analysis.kind is Kind.EMPTY

    def text(self) -> str:
        """Read the whole file again."""
        return _read(self.repository, self.entry) if self.entry else ""


def find(
    repository: Repository, memory: Memory, leads_somewhere: Callable[[Found], bool]
) -> Found | None:
    """A file of its own, the owner's default, a guide's section or mention, or a deeper file.

    An empty file comes last. A mention counts only if it `leads_somewhere`.
    """
    empty = None
    for found in _candidates(repository, memory, leads_somewhere):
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
    _refuse_huge(repository, entry)
    if not places.is_guide(entry.path):
        analysis = _remembered(repository, entry, memory, "file", analyse)
        return Found(repository, entry.path, analysis, entry)
    markup = format_of(entry.path)
    analysis = _remembered(
        repository, entry, memory, markup.name.lower(), lambda t: analyse(_section_of(t, markup))
    )
    return Found(repository, entry.path, analysis, entry, in_section=True)


def examine_entry(repository: Repository, entry: FolderEntry, memory: Memory) -> Found:
    """As `examine`, where a symbolic link that leads nowhere is a pointer that does."""
    found = examine(repository, entry.path, memory)
    if found is None or (found.lacks_section and not places.is_guide(entry.path)):
        return Found(repository, entry.path, Analysis(Kind.POINTER))
    return found


def _candidates(
    repository: Repository, memory: Memory, leads_somewhere: Callable[[Found], bool]
) -> Iterator[Found]:
    yield from _files(repository, memory)
    if defaults := _defaults(repository):
        yield from _files(defaults, memory)
    guides = list(_readable_guides(repository))
    in_guides = filter(None, (examine(repository, guide.path, memory) for guide in guides))
    sections = sorted(in_guides, key=_less_telling)
    yield from (each for each in sections if not all(_less_telling(each)))
    mentions = (_mention(repository, guide, memory) for guide in guides)
    yield from (m for m in mentions if m.analysis.kind is Kind.POINTER and leads_somewhere(m))
    yield from _deeper_files(repository, memory)
    yield from sections


def _files(repository: Repository, memory: Memory) -> Iterator[Found]:
    for folder in places.usual_folders(repository):
        for entry in places.own_files(repository, folder):
            yield examine_entry(repository, entry, memory)


def _deeper_files(repository: Repository, memory: Memory) -> Iterator[Found]:
    """Only a code or a link to one counts here. A stub, such as an include, does not."""
    for folder in places.deeper_folders(repository):
        for entry in places.own_files(repository, folder):
            found = examine_entry(repository, entry, memory)
            analysis = found.analysis
            named = places.is_named_in_full(entry.path)
            if analysis.kind is Kind.CODE:
                if named or len(analysis.flags) > _FLAGS_OF_A_NAMESAKE:
                    yield found
            elif analysis.family or (named and analysis.link and is_address(analysis.link)):
                yield found


def _readable_guides(repository: Repository) -> Iterator[FolderEntry]:
    for guide in places.guides(repository):
        entry = resolve(repository, guide.path)
        is_file = entry and entry.type is EntryType.FILE
        if entry and is_file and entry.size <= MOST_BYTES and places.is_guide(entry.path):
            yield entry


def _mention(repository: Repository, guide: FolderEntry, memory: Memory) -> Found:
    analysis = _remembered(repository, guide, memory, "mention", find_mention)
    return Found(repository, guide.path, analysis, guide, is_mention=True)


def _remembered(
    repository: Repository,
    entry: FolderEntry,
    memory: Memory,
    reading: str,
    analyser: Callable[[str], Analysis],
) -> Analysis:
    """`reading` tells apart the ways in which one file can be analysed."""
    key = f"{REVISION}:{reading}:{entry.content_hash}"
    if key not in memory or not entry.content_hash:
        memory[key] = analyser(_read(repository, entry))
    return memory[key]


def _less_telling(found: Found) -> tuple[bool, bool]:
    return found.analysis.kind is not Kind.CODE, found.analysis.link is None


def _defaults(repository: Repository) -> Repository | None:
    if repository.owner is None or file_name(repository.name) == ".github":
        return None
    try:
        return repository.open_repository(repository.owner, ".github")
    except OfflineError:
        return None


def _section_of(text: str, markup: Format) -> str:
    section = find_section(text, markup)
    return section.cut_from(text) if section else ""


def _refuse_huge(repository: Repository, entry: FolderEntry) -> None:
    if entry.size > MOST_BYTES:
        place = f"{repository.name}/{entry.path}"
        raise InputError(f"{place}: over {MOST_BYTES:,} bytes, too large for a code of conduct")


def _read(repository: Repository, entry: FolderEntry) -> str:
    return decode(repository.read(entry), f"{repository.name}/{entry.path}")
