"""Draws the examples of one pass from all the sources."""

from __future__ import annotations

import random
from collections.abc import Mapping, Sequence
from itertools import filterfalse
from pathlib import Path
from typing import TypeVar

from scripts.training import comments
from scripts.training.augment import plain_sentences, varied
from scripts.training.case import Case
from scripts.training.corpora import (
    corpus_examples,
    corpus_texts,
    everyday_examples,
    graded_corpus_rows,
)
from scripts.training.example import Example
from scripts.training.labels import Grades, archive_grades, read_grades, text_key
from scripts.training.recipe import Mixture
from scripts.training.sentences import excerpts, graded_sentences, in_parts, passages
from scripts.training.written import short_foreign_examples, written_examples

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
    held_out = {
        comment.body
        for case in cases
        if case.split != "train"
        for comment in (*case.thread.comments, *case.thread.contributions[:1])
    }
    threads = list(comments.github_examples(github))
    labelled = list(comments.archive_examples(archives, grades))
    replies = comments.unlabelled_replies(archives, grades)
    filler = plain_sentences([example for example, _ in labelled])
    corpus = corpus_texts(corpora)
    graded = _some(graded_corpus_rows(corpus), settings.graded_corpora, rng)

    def kept(example: Example, grade: Grades, calm_share: float) -> list[Example]:
        if rng.random() >= (settings.sharp if grade.sharp else calm_share):
            return []
        return in_parts(example, grade, rng) if settings.in_parts else [example]

    drawn = {
        "github": [part for each, grade in threads for part in kept(each, grade, settings.github)],
        "archives": [
            part
            for each, grade in labelled
            for part in kept(each, grade, shares[text_key(each.text)])
        ],
        "unlabelled": rng.sample(list(filter(comments.is_short, replies)), settings.unlabelled),
        "linked": rng.sample(list(filter(comments.is_linked, replies)), settings.linked),
        "graded corpora": [comments.graded_example(*pair) for pair in graded],
        "corpora": corpus_examples(corpora, settings.corpora, rng)
        + _some(everyday_examples(corpora), settings.corpora / 2, rng),
        "written": [
            _mostly_toneless(varied(each, filler, rng), settings.quiet_toxicity, rng)
            for folder, share in settings.written.items()
            for each in _some(list(written_examples(folder)), share, rng)
        ],
    }
    # A part of a text cannot be recognised afterwards, so held-out texts are never cut up.
    texts = {text_key(e.text): e.text for e, _ in (*threads, *labelled) if e.text not in held_out}
    long = list(filterfalse(comments.is_short, replies))
    drawn |= {
        "excerpts": _excerpts(texts, settings.excerpts, filler, rng),
        "corpus excerpts": _excerpts(corpus, settings.corpus_excerpts, filler, rng),
        "passages": [
            Example(rng.choice(parts), each.targets)
            for each in rng.sample(long, settings.passages)
            if each.text not in held_out and (parts := passages(each.text))
        ],
        "foreign": rng.sample(short_foreign_examples(), settings.foreign),
    }
    return {
        source: [each for each in examples if each.text not in held_out]
        for source, examples in drawn.items()
    }


def _excerpts(
    texts: Mapping[str, str], share: float, filler: Sequence[str], rng: random.Random
) -> list[Example]:
    graded = [found for key, text in texts.items() if (found := graded_sentences(key, text))]
    return [
        each for comment in _some(graded, share, rng) for each in excerpts(comment, filler, rng)
    ]


def _some(items: Sequence[Item], share: float, rng: random.Random) -> list[Item]:
    return [*items] * int(share) + rng.sample(items, round(share % 1 * len(items)))


def _mostly_toneless(example: Example, quiet_toxicity: bool, rng: random.Random) -> Example:
    """Written tone is blunter than real tone, so most written examples do not teach it."""
    targets = example.targets
    unknown = set() if rng.random() < 1 / 3 else set(_TONE_HEADS)
    if not quiet_toxicity and targets.get("breach") and not targets["F7"]:
        unknown |= {"toxic", *_TONE_HEADS}
    return Example(example.text, {head: y for head, y in targets.items() if head not in unknown})
