"""What a scan is asked to read, and a shard's part of it."""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal, Self
from urllib.parse import urlsplit

from comity.core.errors import InputError
from comity.github.references import REPOSITORY

_LOGIN = r"[A-Za-z0-9][\w-]*"
_DATA_SUFFIXES = (".json", ".jsonl", ".ndjson", ".csv", ".tsv", ".txt", ".gz")


@dataclass(frozen=True)
class Target:
    kind: Literal["file", "repository", "owner"]
    """A thread's URL counts as a file, as it does for every command that reads threads."""
    name: str
    host: str | None = None
    """That of a URL. No request goes to it."""

    @classmethod
    def of(cls, given: str) -> Self:
        """A file that exists wins. Say `https://github.com/NAME` for an owner of the same name."""
        name, host = given, None
        if given.lower().startswith(("https://", "http://")):
            try:
                address = urlsplit(given)
            except ValueError:
                raise InputError(f"{given!r} is not a valid address") from None
            name, host = address.path.lstrip("/"), address.hostname
        elif given.lower().endswith(_DATA_SUFFIXES) or _is_file(Path(given)):
            return cls("file", given)
        name = name.removesuffix("/").removesuffix(".git")
        if re.fullmatch(REPOSITORY, name, re.ASCII):
            return cls("repository", name, host)
        if re.fullmatch(_LOGIN, name, re.ASCII):
            return cls("owner", name, host)
        return cls("file", given)


@dataclass(frozen=True)
class Shard:
    number: int = 1
    of: int = 1

    @classmethod
    def parse(cls, text: str) -> Self:
        found = re.fullmatch(r"\s*([0-9]{1,4})\s*/\s*([0-9]{1,4})\s*", text)
        if not found or not 1 <= int(found[1]) <= int(found[2]):
            raise InputError("give I/N with I from 1 to N, such as 2/4")
        return cls(int(found[1]), int(found[2]))

    def holds(self, repository: str) -> bool:
        """By the name alone, so that a repository keeps its shard as others come and go."""
        digest = hashlib.sha256(repository.lower().encode()).digest()
        return int.from_bytes(digest[:8]) % self.of == self.number - 1


def _is_file(path: Path) -> bool:
    """A pipe is one too."""
    return path.exists() and not path.is_dir()
