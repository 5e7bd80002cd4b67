"""Which Contributor Covenant a text is, judged by its wording."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from comity.conduct.document import Document
from comity.conduct.fingerprints import Fingerprint, hash_runs
from comity.core.flags import Flag

ENGLISH = "en"
VERSIONS = ("1.0", "1.1", "1.2", "1.3", "1.4", "2.0", "2.1", "3.0")
"""Oldest first, which is also their order as strings."""

_LEAST_SHARE = 0.4
_LEAST_RUNS = 90
"""A text is the Covenant if it holds that share of one version, or this many of its runs."""
_LEAST_RUNS_IF_DECLARED = 60
"""A code that borrows a sentence or two, and says so, is still the project's own."""
_COST_OF_A_CUT = 0.15
"""Projects often cut a passage, and seldom write one of another version's by chance."""
_A_SENTENCE = 25
_A_PASSAGE = 25

_NAMED = re.compile(r"contributor[\s_-]covenant", re.I)
_NUMBERED = re.compile(
    r"covenant\b[^\d]{0,80}?(?<!\d)([1-3])[./]([0-4])(?!\d)"
    r"|version ([1-3])\.([0-4])\S* of the \W?contributor",
    re.I,
)


@dataclass(frozen=True)
class Match:
    version: str
    language: str
    flags: dict[Flag, int] = field(default_factory=dict)
    """For a translation, the offset of each flag's item."""


def declared_version(document: Document) -> str | None:
    """The version that the text's attribution names."""
    if not _NAMED.search(document.visible):
        return None
    for match in _NUMBERED.finditer(" ".join(document.visible.split())):
        version = ".".join(filter(None, match.groups()))
        if version in VERSIONS:
            return version
    return None


def recognise(
    document: Document, declared: str | None, known: Sequence[Fingerprint]
) -> Match | None:
    """Match the wording. The attribution only settles what the wording leaves open."""
    runs = hash_runs(document.words)
    held = frozenset(runs)
    originals = [each for each in known if each.language == ENGLISH]
    if version := _english_version(held, declared, originals):
        return Match(version, ENGLISH)
    for translation in known:
        if translation.language != ENGLISH and _share(translation.runs, held) >= _LEAST_SHARE:
            flags = {
                flag: document.offsets[next(i for i, run in enumerate(runs) if run in item)]
                for flag, item in translation.flags.items()
                if _share(item, held) >= _LEAST_SHARE
            }
            return Match(declared or translation.version, translation.language, flags)
    return None


def _english_version(
    held: frozenset[int], declared: str | None, originals: Sequence[Fingerprint]
) -> str | None:
    seen = frozenset().union(*(held & each.runs for each in originals))
    least = _LEAST_RUNS_IF_DECLARED if declared else _LEAST_RUNS
    if len(seen) < least and all(_share(each.runs, seen) < _LEAST_SHARE for each in originals):
        return None
    misfit = {
        each.version: len(seen - each.runs) + _COST_OF_A_CUT * len(each.runs - seen)
        for each in _not_ruled_out(seen, originals)
    }
    best = min(misfit, key=misfit.__getitem__)
    if declared in misfit and misfit[declared] - misfit[best] <= _A_SENTENCE:
        return declared
    return best


def _not_ruled_out(seen: frozenset[int], originals: Sequence[Fingerprint]) -> Sequence[Fingerprint]:
    """A blend of versions is no older than the newest one that it took a passage from."""
    oldest = 0
    earlier: frozenset[int] = frozenset()
    for index, each in enumerate(originals):
        if len(seen & (each.runs - earlier)) >= _A_PASSAGE:
            oldest = index
        earlier |= each.runs
    return originals[oldest:]


def _share(wanted: frozenset[int], held: frozenset[int]) -> float:
    return len(wanted & held) / len(wanted) if wanted else 0.0
