"""Scores runs on the cases that all of them answered, and compares them."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Literal

from comity.core.errors import InputError
from comity.core.flags import ALL_FLAGS
from comity.evaluation.answers import Answer, Run
from comity.evaluation.cases import LabelledCase
from comity.evaluation.metrics import CalibrationScores, Discrimination, calibration, discrimination
from comity.evaluation.significance import benjamini_hochberg, mcnemar

THRESHOLDS = (0.1, 0.3, 0.5, 0.7)

Family = Literal["runs", "ablations"]

_CLASSES = ("positive", "neutral", "negative")
_FLAGS = (*(flag.value for flag in ALL_FLAGS), "neutral")
_ABLATION = re.compile(r" \[no-\w+\]$")


@dataclass(frozen=True)
class Confusion:
    names: tuple[str, ...]
    counts: tuple[tuple[int, ...], ...]
    """A row for each label, and a column for each answer."""
    accuracy: float


@dataclass(frozen=True)
class Score:
    name: str
    answered: int
    """Of all the labelled cases. Its figures are on those that every run answered."""
    discrimination: Discrimination
    calibration: CalibrationScores
    classes: Confusion | None
    flags: Confusion | None


@dataclass(frozen=True)
class Comparison:
    family: Family
    """The comparisons that its p-value is adjusted with."""
    first: str
    second: str
    threshold: float
    only_first_right: int
    only_second_right: int
    p: float
    adjusted_p: float


@dataclass(frozen=True)
class Evaluation:
    labelled: int
    cases: int
    positives: int
    scores: tuple[Score, ...]
    comparisons: tuple[Comparison, ...]


def evaluate(
    cases: Sequence[LabelledCase[object]], runs: Sequence[Run], threshold: float
) -> Evaluation:
    """`threshold` is where runs are compared."""
    for name, count in Counter(run.name for run in runs).items():
        if count > 1:
            raise InputError(f'two runs are called {name}; give one another "model" or file name')
    answered = {run.name: sum(case.id in run.answers for case in cases) for run in runs}
    shared = [case for case in cases if all(case.id in run.answers for run in runs)]
    if not shared:
        counts = ", ".join(f"{name}: {count}" for name, count in answered.items())
        raise InputError(f"no labelled case has an answer from every run ({counts})")
    thresholds = sorted({*THRESHOLDS, threshold})
    return Evaluation(
        labelled=len(cases),
        cases=len(shared),
        positives=sum(case.outcome for case in shared),
        scores=tuple(_score(shared, run, answered[run.name], thresholds) for run in runs),
        comparisons=_comparisons(shared, runs, threshold),
    )


def _score(
    cases: Sequence[LabelledCase[object]], run: Run, answered: int, thresholds: Sequence[float]
) -> Score:
    pairs = [(case, run.answers[case.id]) for case in cases]
    outcomes = [case.outcome for case in cases]
    probabilities = [answer.probability for _, answer in pairs]
    has_flags = any(case.flags for case in cases)
    flag_pairs = ((_main_flag(case), _main_flag(answer)) for case, answer in pairs if has_flags)
    return Score(
        run.name,
        answered,
        discrimination(outcomes, probabilities, thresholds),
        calibration(outcomes, probabilities),
        _confusion(_CLASSES, ((case.classification, each.classification) for case, each in pairs)),
        _confusion(_FLAGS, flag_pairs),
    )


def _main_flag(judged: LabelledCase[object] | Answer) -> str | None:
    if judged.classification == "neutral":
        return "neutral"
    return judged.flags[0].value if judged.flags else None


def _confusion(
    names: tuple[str, ...], pairs: Iterable[tuple[str | None, str | None]]
) -> Confusion | None:
    seen = Counter(pair for pair in pairs if None not in pair)
    if not seen:
        return None
    counts = tuple(tuple(seen[label, answer] for answer in names) for label in names)
    return Confusion(names, counts, sum(seen[name, name] for name in names) / seen.total())


def _comparisons(
    cases: Sequence[LabelledCase[object]], runs: Sequence[Run], threshold: float
) -> tuple[Comparison, ...]:
    """An ablation is compared with its full prompt only, and every other run with every other."""
    right = {
        run.name: {
            case.id
            for case in cases
            if (run.answers[case.id].probability >= threshold) == case.outcome
        }
        for run in runs
    }
    full = {name: _ABLATION.sub("", name) for name in right}
    ablations = [name for name in right if full[name] != name and full[name] in right]
    families: dict[Family, list[tuple[str, str]]] = {
        "runs": list(combinations((name for name in right if name not in ablations), 2)),
        "ablations": [(full[name], name) for name in ablations],
    }
    comparisons: list[Comparison] = []
    for family, pairs in families.items():
        disputes = [(len(right[a] - right[b]), len(right[b] - right[a])) for a, b in pairs]
        p_values = [mcnemar(*dispute) for dispute in disputes]
        rows = zip(pairs, disputes, p_values, benjamini_hochberg(p_values), strict=True)
        comparisons.extend(
            Comparison(family, *pair, threshold, *dispute, p, adjusted)
            for pair, dispute, p, adjusted in rows
        )
    return tuple(comparisons)
