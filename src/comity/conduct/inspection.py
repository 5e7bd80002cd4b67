"""All that is known of a repository's code of conduct, and its status."""

from __future__ import annotations

from dataclasses import dataclass

from comity.conduct import discovery
from comity.conduct.discovery import Found, Memory
from comity.conduct.pointers import Destination, PointerOutcome, follow
from comity.conduct.repository import Repository
from comity.conduct.settings import ConductSettings
from comity.conduct.values import Analysis, Kind, Status


@dataclass(frozen=True)
class Inspection:
    found: Found | None = None
    destination: Destination | None = None
    """Where it leads, if what was found is a pointer."""
    inherited: bool = False
    """Whether it is the owner's default, which is not this repository's to change."""

    @property
    def analysis(self) -> Analysis:
        """Of the file that was found."""
        return self.found.analysis if self.found else Analysis(Kind.EMPTY)

    @property
    def in_force(self) -> Found | None:
        """The code that a pointer led to, or else the file that was found."""
        return (self.destination and self.destination.code) or self.found

    @property
    def code(self) -> Analysis:
        """Of the code in force."""
        return self.in_force.analysis if self.in_force else self.analysis


def inspect(repository: Repository, memory: Memory | None = None) -> Inspection:
    """Find, analyse and follow a repository's code of conduct. New analyses go into `memory`."""
    memory = {} if memory is None else memory

    def leads_somewhere(mention: Found) -> bool:
        return follow(mention, memory).outcome is not PointerOutcome.DEAD

    return inspect_found(repository, discovery.find(repository, memory, leads_somewhere), memory)


def inspect_found(repository: Repository, found: Found | None, memory: Memory) -> Inspection:
    if found is None:
        return Inspection()
    destination = follow(found, memory) if found.analysis.kind is Kind.POINTER else None
    return Inspection(found, destination, inherited=found.repository is not repository)


def status_of(analysis: Analysis, settings: ConductSettings) -> Status:
    if analysis.kind is Kind.EMPTY:
        return Status.MISSING
    if analysis.kind is Kind.POINTER:
        return Status.POINTER
    if analysis.covenant_version and analysis.covenant_version < settings.oldest_version:
        return Status.OUTDATED
    return Status.INCOMPLETE if analysis.missing_flags else Status.COMPLETE
