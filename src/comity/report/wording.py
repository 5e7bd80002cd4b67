"""The words that the dashboard, the digest and the terminal share."""

from __future__ import annotations

from comity.report.cases import Case, Concern
from comity.report.overview import Overview
from comity.report.reminders import Sequel
from comity.report.trends import day_label

CONCERNS: dict[Concern, str] = {"breach": "possible breach", "hot": "hot", "tense": "tense"}
CATEGORIES = {
    "breach": "possible breach",
    "uncivil": "uncivil",
    "positive": "positive",
    "neutral": "neutral",
}
SEQUELS: dict[Sequel, str] = {
    "cooled": "cooled",
    "silent": "went silent",
    "tense": "stayed tense",
    "escalated": "escalated",
}


def counted(number: int, noun: str, plural: str | None = None) -> str:
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def headline(overview: Overview) -> str:
    if overview.since and overview.left_out and not overview.cases:
        return f"No thread has a comment since {day_label(overview.since)}"
    if not overview.cases:
        return "No thread has been read yet"
    if not overview.urgent:
        return "No thread needs a person now"
    return f"{counted(len(overview.urgent), 'thread needs', 'threads need')} a person"


def reasons(case: Case) -> str:
    return ", ".join(CONCERNS[concern] for concern in case.concerns)
