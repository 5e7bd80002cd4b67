"""Fits the thread forecaster and the trigger model on out-of-fold readings."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy.special import logit
from sklearn.linear_model import LogisticRegression

from comity.analysis.derailment.forecast import HOT, TENSE
from comity.analysis.derailment.signals import signals
from comity.analysis.derailment.trigger import profile
from comity.analysis.derailment.turns import Turn, turns_of
from comity.models.calibration import Calibration
from scripts.training.github import Case
from scripts.training.scores import Scores

Read = tuple[Case, list[Turn]]

_WARNING_TURNS = 3
"""The paper's median distance from the first sign of derailment to the first toxic comment."""

_EVER_TENSE = 0.045
_EVER_HOT = 0.007
"""The shares of ordinary threads that may reach each level at any prefix."""

_TRIGGERS = {
    "Failed use of tool/code or error messages": "failed use of the software",
    "Technical disagreement": "technical disagreement",
    "Communication breakdown": "a breakdown in communication",
    "Politics/ideology": "politics or ideology",
}
_OTHER = "other"
_SURE_TRIGGER = 0.5


def read_threads(cases: Sequence[Case], scores: Scores, calibration: Calibration) -> list[Read]:
    """Each thread's turns, up to and without its first toxic comment."""
    result = []
    for case in cases:
        comments = case.thread.contributions[: case.first_toxic]
        readings = [calibration.reading(scores[comment.body]) for comment in comments]
        result.append((case, turns_of(comments, readings)))
    return result


def fit_forecaster(threads: Sequence[Read]) -> dict[str, float]:
    """An ordinary thread is negative at every prefix, a derailed one positive at its last few."""
    derailed = [
        list(signals(turns))[-_WARNING_TURNS:] for turns in turns_by_outcome(threads, "derailed")
    ]
    ordinary = [list(signals(turns)) for turns in turns_by_outcome(threads, "ordinary")]
    names = list(ordinary[0][0])
    rows = [np.array([[*prefix.values()] for prefix in each]) for each in derailed + ordinary]
    lengths = [len(each) for each in rows]
    model = LogisticRegression(C=0.3).fit(
        np.concatenate(rows),
        np.repeat([True] * len(derailed) + [False] * len(ordinary), lengths),
        sample_weight=np.concatenate([_prefix_weights(length) for length in lengths]),
    )
    weights = model.coef_[0].clip(min=0)
    # The data has one derailed thread in seven, and a real project far fewer. So the scale is
    # set by how often ordinary threads may raise an alarm, which no base rate changes.
    peaks = [(each @ weights).max() for each in rows[len(derailed) :]]
    tense, hot = np.quantile(peaks, (1 - _EVER_TENSE, 1 - _EVER_HOT))
    slope = (logit(HOT) - logit(TENSE)) / (hot - tense)
    bias = float(logit(TENSE) - slope * tense)
    return {**dict(zip(names, (slope * weights).tolist(), strict=True)), "bias": bias}


def _prefix_weights(length: int) -> list[float]:
    """A thread weighs 1. Half of that is on its last prefix, the one whose outcome is known."""
    return [0.5 / length] * (length - 1) + [0.5 / length + 0.5]


def known_triggers(threads: Sequence[Read]) -> list[tuple[list[Turn], str]]:
    return [
        (turns, _TRIGGERS.get(case.trigger, _OTHER))
        for case, turns in threads
        if case.trigger and turns
    ]


def fit_trigger(threads: Sequence[Read]) -> dict[str, Any]:
    known = known_triggers(threads)
    model = LogisticRegression(C=3, max_iter=1000).fit(
        [profile(turns) for turns, _ in known], [name for _, name in known]
    )
    rows = np.column_stack([model.coef_, model.intercept_]).tolist()
    return {
        "weights": dict(zip(model.classes_.tolist(), rows, strict=True)),
        "named": list(_TRIGGERS.values()),
        "threshold": _SURE_TRIGGER,
    }


def turns_by_outcome(threads: Sequence[Read], outcome: str) -> list[list[Turn]]:
    return [turns for case, turns in threads if case.outcome == outcome and turns]
