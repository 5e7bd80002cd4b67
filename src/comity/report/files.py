"""Writes a report so that a failure leaves the earlier one as it was."""

from __future__ import annotations

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from comity.core.errors import InputError


@contextmanager
def replacing(path: Path, encoding: str = "utf-8") -> Iterator[IO[str]]:
    """The file takes its name only once it is whole. A device or a pipe is written directly."""
    special = path.exists() and not path.is_file()
    final = path if special else path.resolve()
    draft = final if special else final.with_name(f".{final.name}.{os.getpid()}")
    try:
        final.parent.mkdir(parents=True, exist_ok=True)
        file = draft.open("w", encoding=encoding, errors="replace", newline="")
    except OSError as error:
        raise InputError(f"{path}: cannot write the report: {error.strerror}") from error
    try:
        with file:
            yield file
        if not special:
            draft.replace(final)
    finally:
        if not special:
            draft.unlink(missing_ok=True)
