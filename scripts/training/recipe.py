"""Every setting of a build: the base model, the splits, the passes and the alarm rates."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

Split = Literal["train", "dev", "test"]


@dataclass(frozen=True)
class Base:
    """A pretrained encoder on Hugging Face."""

    name: str
    revision: str
    embeddings: str = "Q8_0"
    """The GGUF type in which its word embeddings are stored."""


BASE = Base("intfloat/e5-small-v2", "ffb93f3bd4047442299a41ebb6fa998a38507c52")
SEED = 0
THREADS = 2
"""A fixed number of threads gives the same sums on every run."""

TEST_PROJECTS = ("golang/go", "alvarotrigo/fullPage.js", "teamcapybara/capybara", "cli/cli")
DEV_PROJECTS = (
    "temporalio/*",
    "facebook/relay",
    "reactjs/react-redux",
    "segmentio/nightmare",
    "junegunn/fzf",
    "sindresorhus/awesome",
    "chjj/marked",
    "moq-wg/moq-transport",
)
TEST_ARCHIVES = ("qiu_issues",)
THREAD_SPLITS: tuple[Split, ...] = (
    "test",
    "test",
    "dev",
    "train",
    "train",
    "train",
    "train",
    "train",
)
"""Threads that belong to no whole project are dealt out in this order."""


@dataclass(frozen=True)
class Mixture:
    """How much of each source a pass draws, afresh."""

    sharp: float
    """The share of the labelled GitHub comments that show a tone, friction or a flag."""
    github: float
    """The share of the other comments of the labelled threads."""
    archives: tuple[float, ...]
    """The same for each round of the archives' labels that it learns from."""
    unlabelled: int
    """Short comments of the archives, taken to be no breach."""
    graded_corpora: float
    corpora: float
    """The share of each corpus's quota in `corpora.py`."""
    written: Mapping[str, float]
    """The share of each folder of `data/examples`. With 2, each example is seen twice."""
    linked: int = 0
    """Replies of the archives that carry a link, taken to be no advert."""
    in_parts: bool = False
    """Whether a long labelled comment is read in parts."""
    excerpts: float = 0
    """The share of the GitHub comments with graded sentences that are cut into excerpts."""
    corpus_excerpts: float = 0
    passages: int = 0
    """Passages of the archives' longer replies, taken to be no breach."""
    foreign: int = 0
    """Short written comments in other languages with Latin letters."""
    quiet_toxicity: bool = True
    """Whether written breaches other than insults teach `toxic`, which then fears small talk."""


PASSES = (
    (
        1.6e-4,
        Mixture(
            sharp=1.0,
            github=0.5,
            archives=(0.4,),
            unlabelled=2500,
            graded_corpora=0.5,
            corpora=0.2,
            written={"flags": 0.4, "near-misses": 0.3, "groups": 0.4},
        ),
    ),
    (
        1.3e-4,
        Mixture(
            sharp=1.0,
            github=0.6,
            archives=(0.45, 0.45),
            unlabelled=4000,
            graded_corpora=0.45,
            corpora=0.12,
            written={"flags": 0.4, "near-misses": 0.3, "groups": 0.3, "rare-kinds": 1.0},
        ),
    ),
    (
        9e-5,
        Mixture(
            sharp=1.0,
            github=0.4,
            archives=(0.15, 0.15, 0.9),
            unlabelled=4500,
            graded_corpora=0.25,
            corpora=0.05,
            written={"flags": 0.3, "near-misses": 0.22, "groups": 0.25, "rare-kinds": 1.0},
        ),
    ),
    (
        7e-5,
        Mixture(
            sharp=0.28,
            github=0.08,
            archives=(0.04, 0.04, 0.2),
            unlabelled=1500,
            graded_corpora=0.05,
            corpora=0.02,
            written={
                "flags": 0.1,
                "near-misses": 0.07,
                "groups": 0.12,
                "rare-kinds": 0.3,
                "indirect": 2,
            },
        ),
    ),
    (
        1e-4,
        Mixture(
            sharp=1.0,
            github=0.4,
            archives=(0.3, 0.4, 0.4),
            unlabelled=4000,
            linked=1500,
            graded_corpora=0.3,
            corpora=0.08,
            written={
                "flags": 0.8,
                "near-misses": 0.7,
                "groups": 0.4,
                "rare-kinds": 1,
                "indirect": 1,
            },
        ),
    ),
    (
        1e-4,
        Mixture(
            sharp=0.4,
            github=0.12,
            archives=(0.06, 0.1, 0.1),
            unlabelled=1200,
            linked=250,
            graded_corpora=0.1,
            corpora=0.02,
            written={
                "flags": 0.2,
                "near-misses": 0.15,
                "groups": 0.15,
                "rare-kinds": 0.4,
                "indirect": 0.3,
            },
            in_parts=True,
            excerpts=1.5,
            corpus_excerpts=1,
            passages=1500,
            foreign=300,
        ),
    ),
    (
        7e-5,
        Mixture(
            sharp=0.9,
            github=0.3,
            archives=(0.25, 0.5, 0.7, 0, 1),
            unlabelled=2500,
            linked=400,
            graded_corpora=0.08,
            corpora=0.02,
            written={
                "flags": 0.22,
                "near-misses": 0.25,
                "groups": 0.15,
                "rare-kinds": 0.6,
                "indirect": 0.4,
                "small-talk": 0.7,
            },
            in_parts=True,
            excerpts=0.5,
            corpus_excerpts=0.25,
            passages=2500,
            foreign=200,
            quiet_toxicity=False,
        ),
    ),
)
"""Each pass's learning rate and mixture."""
TEACHING_PASS = 5
"""The multilingual encoder learns from the scores after this one."""

FROZEN_LAYERS = 3
STEP_EXAMPLES = 32
HEAD_RATE = 2e-3
LAYER_DECAY = 0.92
HEAD_WEIGHTS = {"breach": 4.0, "toxic": 4.0, "uncivil": 3.0, "edge": 3.0, "friction": 3.0} | {
    "derails": 2.0,
    "advert": 2.0,
    "junk": 2.0,
    "positive": 1.5,
}
SHARP_WINDOWS = 4
CALM_WINDOWS = 2
"""How many windows of a long comment are trained on. A sharp comment's cause may be in any."""
SHORT_CHARACTERS = 160
LINKED_CHARACTERS = 400
PASSAGE_CHARACTERS = 360
"""About as many as fit a window."""

WHOLE_PART: Mapping[Split, tuple[float, float]] = {"dev": (0.0, 0.28), "test": (0.55, 1.0)}
"""The part of a held-out project's shuffled threads that is scored. The test projects' other
threads have been read for false alerts, so they no longer measure anything."""


@dataclass(frozen=True)
class Ground:
    """One way in which a comment can be a breach. Values are in raw logits."""

    blend: Mapping[str, float]
    lowest: float
    """No alert starts below this. The calibration projects are calmer than many others."""
    surest: float
    """Nor is anything hidden below this."""


HOSTILE = Ground({"toxic": 0.6, "edge": 0.2, "friction": 0.2}, lowest=0.3, surest=1.6)
"""Its heads learn mostly from real comments."""
QUIET = (
    Ground({"breach": 0.5, "F6": 0.5}, lowest=1.0, surest=3.0),
    Ground({"breach": 0.5, "F7": 0.5}, lowest=1.5, surest=3.0),
    Ground({"breach": 0.5, "F8": 0.5}, lowest=1.0, surest=2.6),
    Ground({"breach": 0.5, "F9": 0.5}, lowest=1.5, surest=3.0),
    Ground({"breach": 0.5, "F10": 0.5}, lowest=0.7, surest=3.0),
)
"""Doxxing, leering and threats need not sound hostile, and are learnt from written examples.
Ordinary comments score far lower on one flag than on `breach`, so each flag is a ground."""
ADVERT = Ground({"advert": 1.0}, lowest=2.3, surest=4.7)
GROUNDS = (ADVERT, HOSTILE, *QUIET)
SECOND_SHARE = 0.5
"""The multilingual encoder's part in each ground."""
FALSE_ALERTS = 1 / 24000
"""The share of a repository's comments that each ground may accuse wrongly."""
HIDING_MARGIN = 0.2
"""How far the score for hiding stands above the highest false accusation."""
JUNK_OPENINGS = 0.01
POSITIVE = 0.04
HEARTFELT = 0.005
"""The shares of comments whose `positive` reaches 0.5 and 0.9."""
EVER_TENSE = 0.004
EVER_HOT = 0.0005
"""The shares of the calibration projects' threads that ever reach each level."""
SIGNALS = ("rudeness", "quarrel", "same_pair_quarrel", "suggestion", "likeness")
TOXIC_BLEND = {"toxic": 0.4, "edge": 0.4, "offensive": 0.2}
