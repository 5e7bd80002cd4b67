"""Writes the files through which a step speaks to its workflow."""

from __future__ import annotations

import secrets
from collections.abc import Mapping
from pathlib import Path

from comity.core.errors import InputError


def write_outputs(path: Path, outputs: Mapping[str, str]) -> None:
    """Append to GITHUB_OUTPUT. No value can end itself early, as it cannot guess the delimiter."""
    delimiter = f"comity_{secrets.token_hex(16)}"
    entries = (
        f"{name}<<{delimiter}\n{value}\n{delimiter}\n"
        if "\n" in value or "\r" in value
        else f"{name}={value}\n"
        for name, value in outputs.items()
    )
    append(path, "".join(entries))


def append(path: Path, text: str) -> None:
    try:
        with path.open("a", encoding="utf-8", errors="replace") as file:
            file.write(text)
    except OSError as error:
        raise InputError(f"{path}: cannot write: {error.strerror}") from error
