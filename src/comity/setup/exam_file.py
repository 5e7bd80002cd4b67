"""Keeps a chat model's exam on this machine, for `doctor` and the other commands."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from comity.core.environment import Environment
from comity.core.errors import InputError
from comity.evaluation.exam import Progress


@dataclass(frozen=True)
class ExamFile:
    key: str

    @property
    def path(self) -> Path:
        cache = Environment.read().XDG_CACHE_HOME or Path.home() / ".cache"
        return Path(cache, "comity", "exams", f"{self.key}.json")

    def read(self) -> Progress:
        try:
            return Progress.read(self.path.read_bytes())
        except OSError:
            return Progress()

    def write(self, progress: Progress) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            unfinished = self.path.with_suffix(".part")
            unfinished.write_text(progress.model_dump_json(), encoding="utf-8")
            unfinished.replace(self.path)
        except OSError as error:
            cause = f"{self.path.parent} ({error.strerror})"
            raise InputError(f"the exam cannot be kept in {cause}: set XDG_CACHE_HOME") from None
