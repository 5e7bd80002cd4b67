"""Every setting of the multilingual file. The optimiser's are those of the English one."""

from __future__ import annotations

from dataclasses import dataclass

from scripts.training.recipe import Base, Ground, Mixture

BASE = Base(
    "sentence-transformers/paraphrase-multilingual-MiniLM-L12-v2",
    "e8f8c211226b894fcb81acc59f3b34ba3efd5f42",
    embeddings="Q5_0",
)
LANGUAGES = ("zh", "ja", "ko", "ru", "es", "pt", "de", "fr")
VOCABULARY = 54_000
"""As many of the 250,000 pieces as fit in 40 MB."""


SOME_ENGLISH = Mixture(
    sharp=0.8,
    github=0.2,
    archives=(0.2, 0.2, 0.2),
    unlabelled=800,
    linked=150,
    graded_corpora=0.04,
    corpora=0.01,
    written={"flags": 0.15, "near-misses": 0.1, "groups": 0.25, "rare-kinds": 0.2},
)
"""The encoder carries what it learns in English to other languages."""
MORE_ENGLISH = Mixture(
    sharp=0.9,
    github=0.2,
    archives=(0.15, 0.4, 0.5, 0, 1),
    unlabelled=1200,
    linked=300,
    graded_corpora=0.08,
    corpora=0.01,
    written={
        "flags": 0.25,
        "near-misses": 0.25,
        "groups": 0.15,
        "rare-kinds": 0.6,
        "indirect": 0.6,
        "small-talk": 0.4,
    },
    in_parts=True,
    excerpts=0.6,
    corpus_excerpts=0.35,
    passages=1500,
    quiet_toxicity=False,
)
"""Enough to give a second opinion on English comments."""


@dataclass(frozen=True)
class Pass:
    rate: float
    written: tuple[str, ...]
    """Folders of `data/languages`. One that is named twice is seen twice."""
    corpora: float
    """The share of each corpus's quota in `examples.py`."""
    taught: bool
    """The English model's scores fill in the heads that an English example has no label for."""
    english: Mixture = SOME_ENGLISH
    longest_english: int = 260
    """In characters. Short comments teach the most for their cost."""


PASSES = (
    Pass(rate=1.4e-4, written=("examples",), corpora=1.0, taught=False),
    Pass(rate=1e-4, written=("examples",), corpora=0.6, taught=True),
    Pass(rate=7e-5, written=("examples", "look-alikes", "look-alikes"), corpora=0.3, taught=True),
    Pass(
        rate=9e-5,
        written=("examples", "look-alikes"),
        corpora=0.2,
        taught=False,
        english=MORE_ENGLISH,
        longest_english=460,
    ),
)
AVERAGED = (2, 3, 4)
"""The mean of these passes' weights accuses fewer real comments than the last alone."""

ABUSE = Ground({"breach": 0.5, "toxic": 0.5}, lowest=1.1, surest=3.1)
ADVERT = Ground({"advert": 1.0}, lowest=2.6, surest=4.5)
FALSE_ALERTS = 1 / 1000
"""The share of real comments in other languages that each ground may accuse wrongly."""
DEV_SHARE = 1 / 3
"""The share of the real threads and of the written held-out lines that calibration reads."""
JUNK = 0.01
"""The share of those real comments that may score as junk."""
POSITIVE = (0.0, 2.5)
"""The raw logits at which `positive` is 0.5 and 0.9."""
FORECAST_HEADS = ("edge", "friction", "derails", "suggests")
"""The forecaster is fitted to the English encoder's scores on these."""
READ_BY_BOTH = 1500
"""The English comments on which the two encoders' scales are compared."""
PUBLIC_LANGUAGES: tuple[str, ...] = LANGUAGES
"""Those that `measure` found good enough. Findings in the others stay private."""
LEAST_RIGHT = 0.85
MOST_ACCUSED = 0.05
"""Good enough is so much of the written test right, so few of its harmless lines accused, and no
real or written harmless comment sure enough to be hidden."""
