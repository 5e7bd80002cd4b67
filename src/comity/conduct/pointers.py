"""Following a pointer to the code of conduct that it names."""

from __future__ import annotations

import posixpath
from dataclasses import dataclass
from enum import StrEnum
from urllib.parse import unquote

from comity.conduct import discovery, places
from comity.conduct.discovery import Found, Memory
from comity.conduct.links import GitHubLink, is_address, on_github
from comity.conduct.markup import SUFFIXES
from comity.conduct.repository import EntryType, OfflineError, Repository, resolve
from comity.conduct.values import Kind

_MOST_HOPS = 4
_MOST_STEPS_IN_A_REF = 3


class PointerOutcome(StrEnum):
    FOLLOWED = "followed"
    WELL_KNOWN = "well-known"
    NOT_FOLLOWED = "not-followed"
    DEAD = "dead"


@dataclass(frozen=True)
class Destination:
    outcome: PointerOutcome
    code: Found | None = None
    """The code that was reached, when the pointer was followed."""


def follow(pointer: Found, memory: Memory) -> Destination:
    """Follow paths and links into GitHub repositories. No other address is ever fetched."""
    here = pointer
    for _ in range(_MOST_HOPS):
        if here.analysis.family:
            return Destination(PointerOutcome.WELL_KNOWN)
        try:
            reached = _step(here, memory)
        except OfflineError:
            return Destination(PointerOutcome.NOT_FOLLOWED)
        if isinstance(reached, PointerOutcome):
            return Destination(reached)
        if reached.analysis.kind is Kind.CODE:
            return Destination(PointerOutcome.FOLLOWED, reached)
        here = reached
    return Destination(PointerOutcome.DEAD)


def _step(here: Found, memory: Memory) -> Found | PointerOutcome:
    link = here.analysis.link
    if link is None:
        return PointerOutcome.DEAD
    if is_address(link):
        address = on_github(link)
        return (
            _on_github(here.repository, address, memory) if address else PointerOutcome.NOT_FOLLOWED
        )
    path = unquote(link.partition("#")[0])
    path = posixpath.normpath(posixpath.join(posixpath.dirname(here.path), path))
    if path.partition("/")[0] == "..":
        # On GitHub, a link that climbs out of the files leads to the wiki or another repository.
        return PointerOutcome.NOT_FOLLOWED
    return _at(here.repository, path, memory) or PointerOutcome.DEAD


def _on_github(origin: Repository, link: GitHubLink, memory: Memory) -> Found | PointerOutcome:
    default = origin.open_repository(link.owner, link.name)
    if default is None:
        return PointerOutcome.DEAD
    if len(link.tail) <= 1:
        return _in_repository(default, memory)
    for steps in range(1, min(len(link.tail), _MOST_STEPS_IN_A_REF + 1)):
        at_ref = origin.open_repository(link.owner, link.name, "/".join(link.tail[:steps]))
        if at_ref is not None:
            return _at(at_ref, "/".join(link.tail[steps:]), memory) or PointerOutcome.DEAD
    # GitHub sends a link to a renamed branch on to the new one, which is mostly the default.
    return _at(default, "/".join(link.tail[1:]), memory) or PointerOutcome.DEAD


def _in_repository(repository: Repository, memory: Memory) -> Found | PointerOutcome:
    """A repository with no code that Comity can find may still show one on its front page."""
    return discovery.find(repository, memory, lambda _mention: False) or PointerOutcome.NOT_FOLLOWED


def _at(repository: Repository, path: str, memory: Memory) -> Found | PointerOutcome | None:
    entry = resolve(repository, path)
    if entry is None:
        return None
    if entry.type is EntryType.FOLDER:
        files = places.own_files(repository, entry.path)
        return (
            discovery.examine(repository, files[0].path, memory)
            if files
            else PointerOutcome.NOT_FOLLOWED
        )
    if posixpath.splitext(entry.path)[1].lower() not in SUFFIXES:
        return PointerOutcome.NOT_FOLLOWED
    found = discovery.examine(repository, entry.path, memory)
    if found and found.lacks_section:
        return (
            PointerOutcome.NOT_FOLLOWED
        )  # The guide exists, and may hold its rules under any heading.
    return found
