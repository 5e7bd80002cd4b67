"""The labelled GitHub threads, joined across their files and split by thread."""

from __future__ import annotations

from collections import defaultdict
from pathlib import Path

from comity.core.thread import Comment, Thread
from scripts.training.case import Case, Outcome, shuffle_key
from scripts.training.example import read_rows
from scripts.training.recipe import THREAD_SPLITS

_TONE_SPELLINGS = {"bitter": "frustration", "identity": "identity_attack"}


def read_cases(folder: Path) -> list[Case]:
    """Every thread once. A locked thread that also derails keeps its later comments."""
    locked = _grouped(read_rows(folder / "heated-comments.csv.gz"))
    triggers = {
        row["issue_id"]: row["trigger"] for row in read_rows(folder / "heated-threads.csv.gz")
    }
    outcomes: tuple[Outcome, ...] = ("derailed", "sudden", "ordinary")
    groups = {
        outcome: _grouped(read_rows(folder / f"threads-{outcome}.csv.gz")) for outcome in outcomes
    }
    groups["heated"] = {
        issue: [] for issue in locked if not any(issue in group for group in groups.values())
    }
    return [
        _case(issue, outcome, group[issue], locked.get(issue, []), triggers.get(issue), place)
        for outcome, group in groups.items()
        for place, issue in enumerate(sorted(group, key=shuffle_key))
    ]


def _case(
    issue: str,
    outcome: Outcome,
    rows: list[dict[str, str]],
    locked: list[dict[str, str]],
    trigger: str | None,
    place: int,
) -> Case:
    comments = {
        row["comment_unique_id"]: Comment(row["comment_unique_id"], row["text"], row["speaker"])
        for row in rows
    }
    for row in locked:
        comments.setdefault(row["comment_id"], Comment(row["comment_id"], row["comment_body"]))
    return Case(
        thread=Thread(issue, rows[0]["title"] if rows else "", tuple(comments.values())),
        source="github",
        split=THREAD_SPLITS[place % len(THREAD_SPLITS)],
        outcome=outcome,
        first_toxic=next((index for index, row in enumerate(rows) if row["toxic"] == "1"), None),
        labels={row["comment_id"]: _tone(row["tbdf"]) for row in locked},
        trigger=None if trigger == "None" else trigger,
    )


def _grouped(rows: list[dict[str, str]]) -> dict[str, list[dict[str, str]]]:
    groups = defaultdict(list)
    for row in rows:
        groups[row["issue_id"]].append(row)
    return dict(groups)


def _tone(name: str) -> str | None:
    word = name.split()[0].lower()
    return None if word == "none" else _TONE_SPELLINGS.get(word, word)
