"""Draws the examples of one pass from all the sources."""

from __future__ import annotations

import random
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

from scripts.training import comments
from scripts.training.augment import plain_sentences, varied
from scripts.training.case import Case
from scripts.training.corpora import corpus_examples, everyday_examples, graded_corpus_rows
from scripts.training.example import Example
from scripts.training.labels import archive_grades, read_grades, text_key
from scripts.training.recipe import Mixture
from scripts.training.written import written_examples

Item = TypeVar("Item")

_TONE_HEADS = ("uncivil", "edge")


def draw(
    settings: Mixture, cases: Sequence[Case], corpora: Path, rng: random.Random
) -> dict[str, list[Example]]:
    """The examples by source. No text of a dev or test thread is among them."""
    github = [case for case in cases if case.split == "train" and case.source == "github"]
    archives = [case for case in cases if case.split == "train" and case.source != "github"]
    grades = archive_grades(len(settings.archives))
    shares = {
        key: share
        for number, share in enumerate(settings.archives, 1)
        for key in read_grades(f"archives-{number}")
    }
    threads = list(comments.github_examples(github))
    labelled = list(comments.archive_examples(archives, grades))
    replies = comments.unlabelled_replies(archives, grades)
    filler = plain_sentences([example for example, _ in labelled])
    graded = _some(graded_corpus_rows(corpora), settings.graded_corpora, rng)
    drawn = {
        "github": [
            each
            for each, grade in threads
            if rng.random() < (settings.sharp if grade.sharp else settings.github)
        ],
        "archives": [
            each
            for each, grade in labelled
            if rng.random() < (settings.sharp if grade.sharp else shares[text_key(each.text)])
        ],
        "unlabelled": rng.sample(list(filter(comments.is_short, replies)), settings.unlabelled),
        "linked": rng.sample(list(filter(comments.is_linked, replies)), settings.linked),
        "graded corpora": [comments.graded_example(*pair) for pair in graded],
        "corpora": corpus_examples(corpora, settings.corpora, rng)
        + _some(everyday_examples(corpora), settings.corpora / 2, rng),
        "written": [
            _mostly_toneless(varied(each, filler, rng), rng)
            for folder, share in settings.written.items()
            for each in _some(list(written_examples(folder)), share, rng)
        ],
    }
    held_out = {
        comment.body
        for case in cases
        if case.split != "train"
        for comment in (*case.thread.comments, *case.thread.contributions[:1])
    }
    return {
        source: [each for each in examples if each.text not in held_out]
        for source, examples in drawn.items()
    }


def _some(items: Sequence[Item], share: float, rng: random.Random) -> list[Item]:
    return [*items] * int(share) + rng.sample(items, round(share % 1 * len(items)))


def _mostly_toneless(example: Example, rng: random.Random) -> Example:
    """Written tone is blunter than real tone, so most written examples do not teach it."""
    if rng.random() < 1 / 3:
        return example
    known = example.targets.items()
    return Example(example.text, {head: y for head, y in known if head not in _TONE_HEADS})
