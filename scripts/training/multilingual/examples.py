"""What the multilingual encoder learns from: written comments, public corpora, and English."""

from __future__ import annotations

import random
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path

from scipy.special import expit

from comity.models.calibration import english_peak
from scripts.training import mixture
from scripts.training.case import Case
from scripts.training.checkpoints import Drawn
from scripts.training.comments import marked_example
from scripts.training.corpora import Row, Targets, politeness, short_rows
from scripts.training.example import HARMLESS, Example
from scripts.training.labels import Grades
from scripts.training.multilingual import recipe
from scripts.training.scores import Scores
from scripts.training.written import in_language

Teacher = Callable[[Sequence[str]], Scores]

_ABUSIVE = {"breach": 0.8, "toxic": 0.8, "uncivil": 0.9, "edge": 0.75, "abusive": 1.0, "F7": 0.9}
_HATEFUL = _ABUSIVE | {"hateful": 1.0, "identity_attack": 1.0}
_PROFANE = HARMLESS | {"toxic": 0.2, "vulgarity": 1.0, "offensive": 1.0}
_LONGEST_ROW = 110


def draw(
    settings: recipe.Pass,
    cases: Sequence[Case],
    corpora: Path,
    teacher: Teacher,
    rng: random.Random,
) -> Drawn:
    english = {
        source: [
            each
            for each in examples
            if len(each.text) <= settings.longest_english and not each.targets.get("foreign")
        ]
        for source, examples in mixture.draw(settings.english, cases, corpora, rng).items()
    }
    if settings.taught:
        english |= {source: _taught(english[source], teacher) for source in ("github", "archives")}
    return english | {
        "languages": [
            each
            for language in recipe.LANGUAGES
            for folder in settings.written
            for each in _varied(in_language(folder, language), rng)
        ],
        "foreign corpora": list(_corpus_examples(corpora, settings.corpora, rng)),
    }


def _taught(examples: Sequence[Example], teacher: Teacher) -> list[Example]:
    scores = teacher([each.text for each in examples])
    peaks = (english_peak(scores[each.text]) or {} for each in examples)
    return [
        Example(each.text, {head: float(expit(x)) for head, x in peak.items()} | each.targets)
        for each, peak in zip(examples, peaks, strict=True)
    ]


def _varied(graded: Sequence[tuple[str, Grades]], rng: random.Random) -> Iterator[Example]:
    """Some stand beside an ordinary comment, or lose their last stop."""
    filler = [text for text, grades in graded if not grades.sharp and grades.friction <= 1]
    for text, grades in graded:
        parts = [text.rstrip(".!。！") if rng.random() < 0.25 else text]
        if rng.random() < 0.15 and "junk" not in grades.flags:
            parts.insert(rng.randint(0, 1), rng.choice(filler))
        yield marked_example("\n\n".join(parts), grades)


def _cold(row: Row) -> Targets | None:
    """Its "offensive" is wide: it covers mild stereotypes too."""
    return {"breach": 0.65, "toxic": 0.65, "hateful": 0.8} if row["label"] == "1" else HARMLESS


def _germeval(row: Row) -> Targets | None:
    return {"OTHER": HARMLESS, "PROFANITY": _PROFANE, "INSULT": _ABUSIVE}.get(row["fine"])


def _told(row: Row) -> Targets | None:
    """Rows on which its three annotators disagree are left out."""
    hate = max(int(row[kind]) for kind in ("homophobia", "racism", "misogyny", "xenophobia"))
    insult, obscene = int(row["insult"]), int(row["obscene"])
    if max(hate, insult) >= 2:
        return _HATEFUL if hate >= 2 else _ABUSIVE
    if hate or insult:
        return None
    return _PROFANE if obscene else HARMLESS


def _tydip(row: Row) -> Targets | None:
    return HARMLESS | politeness(row) if row["language"] in recipe.LANGUAGES else None


_CORPORA: tuple[tuple[str, int, Callable[[Row], Targets | None]], ...] = (
    ("cold_zh", 900, _cold),
    ("germeval2018_de", 700, _germeval),
    ("told_br_pt", 900, _told),
    ("tydip_politeness", 1200, _tydip),
)


def _corpus_examples(folder: Path, share: float, rng: random.Random) -> Iterator[Example]:
    """Half of each quota is abusive, where the corpus has that much."""
    for name, quota, label in _CORPORA:
        pool = [
            Example(row["text"], targets)
            for row in short_rows(folder, name)
            if len(row["text"]) <= _LONGEST_ROW and (targets := label(row))
        ]
        rng.shuffle(pool)
        half = round(share * quota / 2)
        yield from [each for each in pool if each.targets["breach"]][:half]
        yield from [each for each in pool if not each.targets["breach"]][:half]
