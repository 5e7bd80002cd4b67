"""The values that the ledger stores about a code of conduct. Importing them loads no parser."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from comity.core.flags import Flag


class Reporting(StrEnum):
    GIVEN = "given"
    PLACEHOLDER = "placeholder"
    MISSING = "missing"


class Kind(StrEnum):
    EMPTY = "empty"
    POINTER = "pointer"
    CODE = "code"


@dataclass(frozen=True)
class Evidence:
    """Where a text shows a flag."""

    flag: Flag
    line: int
    column: int

    def quote(self, text: str, width: int = 160) -> str:
        """The line, or as much of a long one as surrounds the evidence."""
        from comity.conduct.document import unix_lines

        line = unix_lines(text).split("\n")[self.line - 1]
        start = 0 if len(line) <= width else max(0, self.column - 1 - width // 4)
        return line[start : start + width].strip()


@dataclass(frozen=True)
class Analysis:
    """Holds places rather than passages, so that no contact address is ever stored with it."""

    kind: Kind
    lines: int = 0
    language: str | None = None
    """`en`, the language of a known translation, or None for one that Comity cannot read."""
    family: str | None = None
    covenant_version: str | None = None
    declared_version: str | None = None
    evidence: tuple[Evidence, ...] = ()
    missing_flags: tuple[Flag, ...] = ()
    """The flags known to be absent: none, when the text cannot be read or lies elsewhere."""
    reporting: Reporting | None = None
    placeholder_line: int | None = None
    link: str | None = None
    unmodified: bool = False
    """Whether it is the English Covenant with no rule of the project's own, and none cut."""

    @property
    def flags(self) -> tuple[Flag, ...]:
        return tuple(each.flag for each in self.evidence)


class Status(StrEnum):
    MISSING = "missing"
    POINTER = "pointer"
    OUTDATED = "outdated"
    INCOMPLETE = "incomplete"
    COMPLETE = "complete"


class Remedy(StrEnum):
    """The value is the remedy's key on GitHub, and the name of its message template."""

    ADD = "coc-add"
    UPDATE = "coc-update"
    IMPROVE = "coc-improve"
    REPAIR_POINTER = "coc-pointer"

    @property
    def changes_a_file(self) -> bool:
        return self in (Remedy.ADD, Remedy.UPDATE)
