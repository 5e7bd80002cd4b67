"""The ten flags: five behaviours that the Contributor Covenant asks for, and five it forbids."""

from __future__ import annotations

from enum import StrEnum


class Flag(StrEnum):
    F1 = "F1"
    F2 = "F2"
    F3 = "F3"
    F4 = "F4"
    F5 = "F5"
    F6 = "F6"
    F7 = "F7"
    F8 = "F8"
    F9 = "F9"
    F10 = "F10"

    @property
    def label(self) -> str:
        """The behaviour's name, in lower case."""
        return _LABELS[self]


_LABELS = {
    Flag.F1: "empathy and kindness",
    Flag.F2: "respect for differences",
    Flag.F3: "constructive feedback",
    Flag.F4: "responsibility and apology",
    Flag.F5: "the common good",
    Flag.F6: "sexualised language or imagery",
    Flag.F7: "insulting or derogatory comments",
    Flag.F8: "harassment",
    Flag.F9: "publishing private information",
    Flag.F10: "unprofessional conduct",
}

ALL_FLAGS: tuple[Flag, ...] = tuple(Flag)
POSITIVE_FLAGS = ALL_FLAGS[:5]
NEGATIVE_FLAGS = ALL_FLAGS[5:]
