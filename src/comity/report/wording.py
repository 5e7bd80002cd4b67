"""The words that the dashboard, the digest and the terminal share."""

from __future__ import annotations

from comity.conduct.values import Status
from comity.ledger.records import ConductRecord
from comity.report.cases import Case, Concern
from comity.report.overview import Overview
from comity.report.reminders import Sequel

CONCERNS: dict[Concern, str] = {"breach": "possible breach", "hot": "hot", "tense": "tense"}
SEQUELS: dict[Sequel, str] = {
    "cooled": "cooled",
    "silent": "went silent",
    "tense": "stayed tense",
    "escalated": "escalated",
}


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def headline(overview: Overview) -> str:
    if not overview.cases:
        return "No thread has been read yet"
    if not overview.urgent:
        return "No thread needs a person now"
    return f"{counted(len(overview.urgent), 'thread needs', 'threads need')} a person"


def reasons(case: Case) -> str:
    return ", ".join(CONCERNS[concern] for concern in case.concerns)


def conduct_note(record: ConductRecord) -> str:
    """What was found, and what it lacks."""
    if record.status is Status.MISSING:
        return "There is no code of conduct."
    notes = ["It is the owner's default."] if record.inherited else []
    if record.status is Status.POINTER:
        notes.append("The file only points elsewhere.")
    if record.covenant_version:
        notes.append(f"Contributor Covenant {record.covenant_version}.")
    if record.missing_flags:
        notes.append(
            f"It does not cover: {'; '.join(flag.label for flag in record.missing_flags)}."
        )
    return " ".join(notes)
