"""The archives of whole repositories, split by project."""

from __future__ import annotations

import json
import lzma
from collections.abc import Mapping
from dataclasses import replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any

from comity.core.thread import Comment, Thread
from scripts.training import recipe
from scripts.training.case import Case
from scripts.training.labels import Grades, text_key
from scripts.training.recipe import Split

WHOLE = (
    "bitcoin_moderated",
    "bitcoin_bips",
    "bitcoin_core",
    "golang",
    "ietf",
    "liao_projects",
    "neovim",
    "rust_2010_2015",
    "secp256k1",
    "temporal",
)
"""`bitcoin_moderated` is first because it restores the deleted comments of threads that recur."""

SELECTED = ("cli_spam", "premo", "qiu_heated_prs", "qiu_issues", "twitter_algorithm")

_WARNING_GRADE = 3


def read_archives(folder: Path) -> list[Case]:
    """Every thread once."""
    cases: dict[str, Case] = {}
    for name in (*WHOLE, *SELECTED):
        with lzma.open(folder / f"{name}.jsonl.xz", "rt", encoding="utf-8") as lines:
            for stored in map(json.loads, lines):
                cases.setdefault(stored["id"], stored_case(name, stored))
    return list(cases.values())


def with_outcome(case: Case, grades: Mapping[str, Grades]) -> Case:
    """A thread derails when a tone or friction comes before its first hostile comment."""
    warned = False
    for position, comment in enumerate(case.thread.contributions):
        if comment.by_bot or not (graded := grades.get(text_key(comment.body))):
            continue
        if graded.hostile:
            derailed = warned and position >= 2
            return replace(case, outcome="derailed" if derailed else "sudden", first_toxic=position)
        warned |= graded.uncivil >= _WARNING_GRADE or graded.friction > _WARNING_GRADE
    return case


def stored_case(archive: str, stored: dict[str, Any]) -> Case:
    rows = {f"{stored['id']}/{place}": row for place, row in enumerate(stored["comments"])}
    comments = tuple(
        Comment(name, row.get("body") or "", row.get("author"), bot=_is_bot(row))
        for name, row in rows.items()
    )
    project = stored.get("repo") or ""
    return Case(
        Thread(stored["id"], stored.get("title") or "", comments, repository=project),
        archive,
        _split(archive, project),
        outcome="heated" if stored.get("lock_reason") == "too heated" else "ordinary",
        labels={name: row["label"] for name, row in rows.items() if row.get("label")},
        sampled=archive in WHOLE and bool(stored.get("sampled")),
    )


def _is_bot(row: Mapping[str, Any]) -> bool:
    """The archives replace people's logins with `user…`, and keep only those of bots."""
    return not (row.get("author") or "user").startswith(("user", "ghost"))


def _split(archive: str, project: str) -> Split:
    if archive in recipe.TEST_ARCHIVES or project in recipe.TEST_PROJECTS:
        return "test"
    is_dev = any(fnmatchcase(project, pattern) for pattern in recipe.DEV_PROJECTS)
    return "dev" if is_dev else "train"
