"""The text that a project wants proposed in place of the Covenant from upstream."""

from __future__ import annotations

from pathlib import Path

from comity.conduct.repository import MOST_BYTES, EntryType, Repository, resolve
from comity.core.decoding import decode
from comity.core.errors import InputError


def load_template(repository: Repository, path: str | None, local: Path | None) -> str | None:
    """The config's file in the repository, or else the local one that the workflow names."""
    if path:
        name = f"`code-of-conduct.template`: {path}"
        entry = resolve(repository, path)
        if entry is None or entry.type is not EntryType.FILE:
            raise InputError(f"{name}: there is no such file on the default branch")
        _refuse_huge(entry.size, name)
        return decode(repository.read(entry), name)
    if local:
        name = f"COMITY_COVENANT_TEMPLATE: {local}"
        try:
            with local.open("rb") as file:
                data = file.read(MOST_BYTES + 1)
        except OSError as error:
            raise InputError(f"{name}: cannot read it: {error.strerror}") from error
        _refuse_huge(len(data), name)
        return decode(data, name)
    return None


def _refuse_huge(size: int, name: str) -> None:
    if size > MOST_BYTES:
        raise InputError(f"{name}: over {MOST_BYTES:,} bytes, too large for a code of conduct")
