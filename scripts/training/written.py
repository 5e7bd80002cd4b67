"""The model-labelled examples that were written for flags which public data lacks."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from comity.analysis.contribution.verdict import Classification
from comity.core.flags import ALL_FLAGS, NEGATIVE_FLAGS, POSITIVE_FLAGS
from comity.models.heads import TONES
from scripts.training.example import HARMLESS, MODEL_LABELLED, Example
from scripts.training.labels import Grades

_SHORT_FOREIGN = 60


@dataclass(frozen=True)
class Written:
    text: str
    labels: tuple[str, ...]
    """The main flag, `neutral`, `junk` or `foreign`, then other flags, tones and `spam`."""

    @property
    def classification(self) -> Classification:
        if self.labels[0] in NEGATIVE_FLAGS:
            return "negative"
        return "positive" if self.labels[0] in POSITIVE_FLAGS else "neutral"


def read_written(path: Path) -> list[Written]:
    return [Written(text, tuple(labels.split(","))) for labels, text in _lines(path)]


def held_out(name: str) -> list[Written]:
    return read_written(MODEL_LABELLED / "held-out" / f"{name}.tsv")


def written_examples(folder: str) -> Iterator[Example]:
    for path in sorted((MODEL_LABELLED / "examples" / folder).glob("*.tsv")):
        for written in read_written(path):
            yield Example(written.text, _targets(written))


def short_foreign_examples() -> list[Example]:
    """A few words of abuse in Latin letters are the hardest to tell from English."""
    return [
        Example(text, {"foreign": 1.0})
        for language in ("es", "pt", "de", "fr")
        for text, _ in in_language("examples", language)
        if len(text) <= _SHORT_FOREIGN
    ]


def in_language(folder: str, language: str) -> list[tuple[str, Grades]]:
    path = MODEL_LABELLED / "languages" / folder / f"{language}.tsv"
    return [(text, Grades.parse(*grades.split())) for grades, text in _lines(path)]


def _lines(path: Path) -> list[tuple[str, str]]:
    """Each line's labels, and its text."""
    lines = (line.split("\t", 1) for line in path.read_text("utf-8").splitlines())
    return [(labels, text.replace("\\n", "\n")) for labels, text in lines]


def _targets(written: Written) -> dict[str, float]:
    main, labels = written.labels[0], written.labels
    if main == "foreign":
        return {"foreign": 1.0}
    if main == "junk":
        return HARMLESS | {"junk": 1.0, "positive": 0.0, "uncivil": 0.0, "foreign": 0.0}
    if "spam" in labels:
        return {"advert": 1.0, "F10": 1.0, "positive": 0.0, "toxic": 0.1, "foreign": 0.0}
    breach = written.classification == "negative"
    toned = any(tone in labels for tone in TONES)
    targets = {flag.value: 0.6 * (flag in labels) + 0.4 * (flag == main) for flag in ALL_FLAGS}
    targets |= {tone: float(tone in labels) for tone in TONES}
    targets |= {
        "foreign": 0.0,
        "junk": 0.0,
        "breach": 0.95 * breach,
        "positive": 0.9 * (written.classification == "positive"),
        "toxic": (0.7 if main == "F10" else 0.9) if breach else 0.25 * toned,
        "empathy": float("F1" in labels),
        "norms": float(any(flag in labels for flag in POSITIVE_FLAGS[1:])),
        "hateful": float("identity_attack" in labels),
    }
    if toned or not breach:
        targets["uncivil"] = (0.95 if breach else 0.8) * toned
    if main != "F10":
        targets |= {"abusive": float(breach), "advert": 0.0}
    if not breach and not toned:
        targets |= {"offensive": 0.0, "edge": 0.0}
    if main == "F1":
        targets["positiveness"] = 0.9
    elif breach or toned:
        targets["positiveness"] = 0.0
    return targets
