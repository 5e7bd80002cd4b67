"""The file of `--save`: answers as they arrive, so that an interrupted run can resume."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from comity.core.errors import InputError

_LINE_START = b'{"fingerprint": '


class Journal:
    """JSON Lines. A fingerprint stands for a case's text and all that decides its answer."""

    def __init__(self, path: Path | None) -> None:
        self._path = path
        self._lines: dict[str, dict[str, Any]] = {}
        if path:
            try:
                self._load(path)
            except OSError as error:
                raise InputError(f"{path}: cannot be used: {error.strerror}") from None

    def get(self, fingerprint: str) -> Mapping[str, Any] | None:
        return self._lines.get(fingerprint)

    def add(self, fingerprint: str, answer: Mapping[str, Any]) -> None:
        if not self._path:
            return
        try:
            with self._path.open("a", encoding="utf-8") as file:
                file.write(json.dumps({"fingerprint": fingerprint, **answer}) + "\n")
        except OSError as error:
            raise InputError(f"{self._path}: cannot be written: {error.strerror}") from None

    def _load(self, path: Path) -> None:
        with path.open("a+b") as file:
            file.seek(0)
            *lines, unfinished = file.read().split(b"\n")
            latest = {}
            for number, line in enumerate(lines, 1):
                try:
                    entry = json.loads(line)
                    latest[entry["model"], entry["id"]] = (str(entry["fingerprint"]), entry)
                except (ValueError, KeyError, TypeError):
                    raise _foreign(path, number) from None
            if not _LINE_START.startswith(unfinished[: len(_LINE_START)]):
                raise _foreign(path, len(lines) + 1)
            # A run that was killed can leave half a line.
            file.truncate(file.tell() - len(unfinished))
        self._lines = dict(latest.values())


def _foreign(path: Path, line: int) -> InputError:
    return InputError(f"{path}, line {line}: --save did not write this; name a new file")
