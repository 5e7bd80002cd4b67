"""The sentences that a project wrote into a Contributor Covenant."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from comity.conduct.document import DEFINITION, Document, Sentence, blank
from comity.conduct.fingerprints import RUN, Fingerprint, hash_runs

_NOT_THE_PROJECTS = re.compile(
    r"contributor[\s-]covenant|^\W*code of conduct\W*$|will review and investigate all complaints",
    re.I,
)
"""The credit, the title, and a sentence that GitHub's copy of 1.4 words differently."""
_FILLED_IN = re.compile(r"\bmay be reported\b|^[^.]{0,60}code of conduct[\s=#*-]*$", re.I)
"""Where every project puts its contact, and its name."""
_LEAST_KEPT = 0.8
"""Upstream reworded 1.4 without a new number, so an untouched copy can lack some of its runs."""


def own_sentences(
    document: Document, known: Sequence[Fingerprint], other: Document | None = None
) -> Iterator[str]:
    """The sentences with words that stand neither in any Covenant nor in the `other` text."""
    runs = set(hash_runs(other.words if other else ())).union(*(each.runs for each in known))
    borrowed = {
        document.offsets[start + step]
        for start, run in enumerate(hash_runs(document.words))
        if run in runs
        for step in range(RUN)
    }
    shared = {sentence.words for sentence in other.sentences} if other else set()
    text = blank(DEFINITION, document.visible)

    def is_novel(sentence: Sentence) -> bool:
        return sentence.words not in shared and not borrowed.issuperset(sentence.offsets)

    for sentence in filter(is_novel, document.sentences):
        source = " ".join(text[sentence.start : sentence.end].split())
        if not _NOT_THE_PROJECTS.search(source):
            yield source


def is_unmodified(document: Document, original: Fingerprint, known: Sequence[Fingerprint]) -> bool:
    """Whether the project filled in its name and contact, and neither added nor cut much else."""
    kept = original.runs.intersection(hash_runs(document.words))
    return len(kept) >= _LEAST_KEPT * len(original.runs) and all(
        map(_FILLED_IN.search, own_sentences(document, known))
    )
