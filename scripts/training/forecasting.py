"""Fits the thread forecaster and the trigger model to the calibrated heads."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression

from comity.analysis.derailment.forecast import HOT, TENSE
from comity.analysis.derailment.signals import signals
from comity.analysis.derailment.trigger import profile
from comity.analysis.derailment.turns import Turn, turns_of
from comity.core.thread import Comment
from comity.models.calibration import Blend, Calibration
from scripts.training import recipe
from scripts.training.calibrate import scaled
from scripts.training.case import Case
from scripts.training.comments import teaches_likeness
from scripts.training.scores import Scores

Read = tuple[Case, list[Turn]]

_WARNING_TURNS = 3
"""The paper's median distance from the first sign of derailment to the first toxic comment."""

_LONGEST = 30
"""Fitting reads this many comments before a thread's end. Earlier ones have faded by then."""

_TRIGGERS = {
    "Failed use of tool/code or error messages": "failed use of the software",
    "Technical disagreement": "technical disagreement",
    "Communication breakdown": "a breakdown in communication",
    "Politics/ideology": "politics or ideology",
}
_OTHER = "other"
_SURE_TRIGGER = 0.5


def forecast_cases(cases: Sequence[Case]) -> list[Case]:
    """The threads to fit on: the encoder was never told how any of them ended."""
    return [
        case
        for case in cases
        if case.split != "test"
        and not teaches_likeness(case)
        and (case.outcome == "derailed" or (case.source, case.outcome) == ("github", "ordinary"))
    ]


def before_toxic(case: Case) -> Sequence[Comment]:
    """The last comments up to, and without, the first toxic one."""
    return case.thread.contributions[: case.first_toxic][-_LONGEST:]


def read_threads(cases: Sequence[Case], scores: Scores, calibration: Calibration) -> list[Read]:
    result = []
    for case in cases:
        comments = [comment for comment in before_toxic(case) if not comment.by_bot]
        readings = [calibration.reading(scores[comment.body]) for comment in comments]
        result.append((case, turns_of(comments, readings)))
    return result


def fit_forecaster(threads: Sequence[Read], whole: Sequence[Read]) -> Blend:
    """An ordinary thread is negative at every prefix, a derailed one positive at its last few."""
    read = [(case.outcome == "derailed", _rows(turns)) for case, turns in threads if turns]
    rows = [each[-_WARNING_TURNS:] if derailed else each for derailed, each in read]
    model = LogisticRegression(C=0.3, max_iter=1000).fit(
        np.concatenate(rows),
        np.repeat([derailed for derailed, _ in read], [len(each) for each in rows]),
        sample_weight=np.concatenate([_prefix_weights(len(each)) for each in rows]),
    )
    weights = model.coef_[0]
    # A real project has far fewer derailed threads than the data. So the scale is set by how many
    # threads of whole repositories may raise an alarm, which no base rate changes.
    peaks = [(_rows(turns) @ weights).max() if turns else -99.0 for _, turns in whole]
    tense, hot = np.quantile(peaks, (1 - recipe.EVER_TENSE, 1 - recipe.EVER_HOT))
    named = dict(zip(recipe.SIGNALS, weights.tolist(), strict=True))
    return scaled(named, (tense, TENSE), (hot, HOT))


def _rows(turns: Sequence[Turn]) -> NDArray[Any]:
    return np.array([[prefix[name] for name in recipe.SIGNALS] for prefix in signals(turns)])


def _prefix_weights(length: int) -> list[float]:
    """A thread weighs 1. Half of that is on its last prefix, the one whose outcome is known."""
    return [0.5 / length] * (length - 1) + [0.5 / length + 0.5]


def trigger_name(case: Case) -> str | None:
    """The trigger that people gave the thread, as Comity names it."""
    return case.trigger and _TRIGGERS.get(case.trigger, _OTHER)


def fit_trigger(threads: Sequence[Read]) -> dict[str, Any]:
    known = [(turns, trigger_name(case)) for case, turns in threads if case.trigger and turns]
    model = LogisticRegression(C=3, max_iter=1000).fit(
        [profile(turns) for turns, _ in known], [name for _, name in known]
    )
    rows = np.column_stack([model.coef_, model.intercept_]).tolist()
    return {
        "weights": dict(zip(model.classes_.tolist(), rows, strict=True)),
        "named": list(_TRIGGERS.values()),
        "threshold": _SURE_TRIGGER,
    }
