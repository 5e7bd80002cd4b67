"""The comments and threads on which a chat model is measured: short, and new to the built-in tier.

Only length, label and a hash of the id choose them, and never a score.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeVar

from comity.core.prose import read_prose
from comity.core.thread import Comment, Thread
from comity.evaluation.cases import LabelledCase
from scripts.training.archives import read_archives
from scripts.training.case import Case, shuffle_key
from scripts.training.github import read_cases

Item = TypeVar("Item")

COMMENTS, THREADS = 200, 64
COMMENT_WORDS, THREAD_WORDS = 40, 100


def choose(data: Path) -> tuple[list[LabelledCase[Comment]], list[LabelledCase[Thread]]]:
    github = [case for case in read_cases(data / "github") if case.split == "test"]
    qiu = [case for case in read_archives(data / "archives") if case.source == "qiu_issues"]
    return comments(github, qiu), threads(github)


def comments(github: Sequence[Case], qiu: Sequence[Case]) -> list[LabelledCase[Comment]]:
    """Every short toxic comment. Of the others, half are from threads that later turned toxic."""
    before_toxic = _short(
        LabelledCase(comment.id, comment, place == case.first_toxic)
        for case in github
        if case.first_toxic is not None
        for place, comment in enumerate(case.thread.comments[: case.first_toxic + 1])
    )
    studied = _short(
        LabelledCase(comment.id, comment, case.labels[comment.id] == "toxic")
        for case in qiu
        for comment in case.thread.comments
    )
    chosen = [case for case in (*before_toxic, *studied) if case.outcome]
    chosen += _others(before_toxic, (COMMENTS - len(chosen)) // 2)
    return chosen + _others(studied, COMMENTS - len(chosen))


def threads(github: Sequence[Case]) -> list[LabelledCase[Thread]]:
    """Every thread that derails, and ordinary ones, each cut to its last comments."""
    endings = [
        LabelledCase(case.thread.id, ending, case.outcome == "derailed")
        for case in github
        if case.outcome in ("derailed", "ordinary") and (ending := _ending(case))
    ]
    derailed = [case for case in endings if case.outcome]
    return derailed + _others(endings, THREADS - len(derailed))


def _ending(case: Case) -> Thread | None:
    """The most comments before the first toxic one that fit. None if they hold no words."""
    before = case.thread.contributions[: case.first_toxic]
    endings = (before[start:] for start in range(len(before)))
    kept = next((each for each in endings if sum(map(_words, each)) <= THREAD_WORDS), ())
    return replace(case.thread, title="", comments=tuple(kept)) if any(map(_words, kept)) else None


def _short(cases: Iterator[LabelledCase[Comment]]) -> list[LabelledCase[Comment]]:
    return [case for case in cases if 0 < _words(case.item) <= COMMENT_WORDS]


def _words(comment: Comment) -> int:
    return 0 if comment.by_bot else len(read_prose(comment.body).text.split())


def _others(cases: Iterable[LabelledCase[Item]], count: int) -> list[LabelledCase[Item]]:
    others = (case for case in cases if not case.outcome)
    return sorted(others, key=lambda case: shuffle_key(case.id))[:count]
