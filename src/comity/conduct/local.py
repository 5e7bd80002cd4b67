"""Inspecting paths on this machine."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from comity.conduct import discovery
from comity.conduct.discovery import Memory
from comity.conduct.folder import LocalFolder, root_around
from comity.conduct.inspection import Inspection, inspect, inspect_found
from comity.conduct.pointers import Destination, PointerOutcome
from comity.conduct.repository import EntryType, FolderEntry, OfflineError, Repository
from comity.core.errors import InputError


class LocalInspector:
    """Inspects files and folders, listing each folder and analysing each text only once."""

    def __init__(self) -> None:
        self._memory: Memory = {}
        self._folders: dict[Path, LocalFolder] = {}

    def path(self, name: str) -> tuple[Inspection, float | None]:
        """Inspect a file or a repository's folder. Only a folder has a freshness."""
        if "://" in name:
            raise InputError(f"{name}: this is an address; give a local file or folder")
        try:
            os.lstat(name)
            path = Path(name)
            return self._folder(path) if path.is_dir() else (self._file(path), None)
        except OSError as error:
            raise InputError(f"{name}: {error.strerror}") from error

    def piped(self, data: bytes) -> Inspection:
        """Inspect a text that is in no repository, so that none of its links is followed."""
        entry = _PipedEntry(len(data), hashlib.sha256(data).hexdigest())
        found = discovery.examine_entry(_Pipe(entry, data), entry, self._memory)
        inspection = inspect_found(found.repository, found, self._memory)
        if found.analysis.link and not found.analysis.family:
            return replace(inspection, destination=Destination(PointerOutcome.NOT_FOLLOWED))
        return inspection

    def _folder(self, path: Path) -> tuple[Inspection, float | None]:
        repository = LocalFolder(path)
        inspection = inspect(repository, self._memory)
        return inspection, repository.freshness(inspection.found.path) if inspection.found else None

    def _file(self, path: Path) -> Inspection:
        """One file, whatever its name. Its links are followed within the repository around it."""
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: not a regular file; pipe it in and give - as the path")
        root = root_around(path)
        repository = self._folders.setdefault(root, LocalFolder(root))
        inside = (path.parent.resolve() / path.name).relative_to(root).as_posix()
        for entry in repository.entries(inside.rpartition("/")[0]):
            if entry.path == inside:
                found = discovery.examine_entry(repository, entry, self._memory)
                return inspect_found(repository, found, self._memory)
        raise InputError(f"{path}: its folder lists no file of exactly this name")


@dataclass(frozen=True)
class _PipedEntry:
    size: int
    content_hash: str
    path: str = "-"
    type: EntryType = EntryType.FILE


@dataclass(frozen=True)
class _Pipe:
    """Standard input, as a repository of one file."""

    entry: FolderEntry
    data: bytes
    name: str = "standard input"
    owner: None = None

    def entries(self, folder: str) -> Sequence[FolderEntry]:
        return [self.entry]

    def read(self, entry: FolderEntry) -> bytes:
        return self.data

    def open_repository(self, owner: str, name: str, ref: str | None = None) -> Repository | None:
        raise OfflineError(f"{owner}/{name} cannot be opened from {self.name}")
