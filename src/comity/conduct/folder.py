"""A repository in a local folder. It uses no network."""

from __future__ import annotations

import hashlib
import os
import stat
import subprocess
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from comity.conduct.freshness import freshness
from comity.conduct.repository import EntryType, FolderEntry, OfflineError, Repository
from comity.core.errors import InputError

_GIT_TIMEOUT = 30
_NEW_FILE_MODE = 0o644


@dataclass(frozen=True)
class _LocalEntry:
    """Reads the disk only when asked, because nearly every entry is passed over by name."""

    folder: LocalFolder
    path: str
    type: EntryType

    @property
    def size(self) -> int:
        with _named_errors(self.folder.root / self.path) as file:
            return file.lstat().st_size

    @property
    def content_hash(self) -> str:
        data = self.folder.read(self)
        return hashlib.sha1(b"blob %d\0%b" % (len(data), data), usedforsecurity=False).hexdigest()


class LocalFolder:
    """The `Repository` of a folder on this machine."""

    owner = None

    def __init__(self, root: Path) -> None:
        self.root = root
        self.name = str(root)
        self._listed: dict[str, list[FolderEntry]] = {}

    def entries(self, folder: str) -> Sequence[FolderEntry]:
        if folder not in self._listed:
            with _named_errors(self.root / folder) as path, os.scandir(path) as found:
                self._listed[folder] = [
                    _LocalEntry(self, f"{folder}/{each.name}" if folder else each.name, kind)
                    for each in found
                    if each.name != ".git" and (kind := _type_of(each))
                ]
        return self._listed[folder]

    def read(self, entry: FolderEntry) -> bytes:
        with _named_errors(self.root / entry.path) as file:
            if entry.type is EntryType.SYMLINK:
                return os.fsencode(file.readlink().as_posix())
            return file.read_bytes()

    def open_repository(self, owner: str, name: str, ref: str | None = None) -> Repository | None:
        raise OfflineError(f"{owner}/{name} is not in the local folder {self.root}")

    def write(self, path: str, text: str) -> None:
        """Replace or make a file in one step, so that a failure leaves the old one whole.

        A symbolic link at the path is replaced, and never written through.
        """
        with _named_errors(self.root / path) as file:
            if not file.parent.resolve().is_relative_to(self.root.resolve()):
                raise InputError(f"{file}: this leads outside {self.root}")
            replaces_a_file = file.is_file() and not file.is_symlink()
            mode = stat.S_IMODE(file.stat().st_mode) if replaces_a_file else _NEW_FILE_MODE
            with tempfile.TemporaryDirectory(dir=file.parent) as scratch:
                draft = Path(scratch, file.name)
                draft.write_bytes(text.encode())
                draft.chmod(mode)
                draft.replace(file)
        self._listed.clear()

    def freshness(self, path: str) -> float | None:
        """A file's freshness ratio. None without Git, a full history or a commit of the file."""
        if self._git("rev-parse", "--is-shallow-repository") != ["false"]:
            return None
        log = ("log", "--no-show-signature", "--format=%ct")
        changed = self._git(*log, "-1", "--", path)
        first = self._git(*log, "--max-parents=0")
        last = self._git(*log, "-1")
        if not (changed and first and last):
            return None
        return freshness(min(map(int, first)), int(changed[0]), int(last[0]))

    def _git(self, *arguments: str) -> list[str]:
        try:
            done = subprocess.run(
                ["git", "--literal-pathspecs", *arguments],
                cwd=self.root,
                env={**os.environ, "GIT_NO_LAZY_FETCH": "1"},
                capture_output=True,
                timeout=_GIT_TIMEOUT,
                check=True,
            )
        except (OSError, subprocess.SubprocessError):
            return []
        return done.stdout.decode().split()


def root_around(file: Path) -> Path:
    """The root of the repository that a file is in or, failing Git, most likely is in."""
    folder = file.parent.resolve()
    for candidate in (folder, *folder.parents):
        if (candidate / ".git").exists():
            return candidate
    return folder.parent if folder.name.lower() in (".github", "docs") else folder


def _type_of(entry: os.DirEntry[str]) -> EntryType | None:
    if entry.is_symlink():
        return EntryType.SYMLINK
    if entry.is_dir():
        return EntryType.FOLDER
    return EntryType.FILE if entry.is_file() else None


@contextmanager
def _named_errors(path: Path) -> Iterator[Path]:
    try:
        yield path
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}") from error
