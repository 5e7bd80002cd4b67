"""Fits the calibration of the heads, so that a score of 0.5 is the place to say yes."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import precision_recall_curve

from comity.models.calibration import english_peak
from comity.models.heads import HEADS
from scripts.training.github import Case
from scripts.training.scores import Scores

Blend = dict[str, float]

_UNCIVIL_FROM = ("uncivil", "edge", "friction")
_ORDINARY_NEGATIVE = 0.003
_ORDINARY_POSITIVE = 0.08
"""The shares of ordinary threads' comments that may be called negative, and positive."""


def calibrate(cases: Sequence[Case], scores: Scores) -> dict[str, Blend]:
    """`scores` must come from networks that never trained on these cases."""
    return {"uncivil": _uncivil(cases, scores), **flag_blends(cases, scores)}


def flag_blends(cases: Sequence[Case], scores: Scores) -> dict[str, Blend]:
    """Where `breach` and `positive` start, which takes no label of a comment."""
    ordinary = _peaks(ordinary_texts(cases), scores)
    return {
        "breach": _rationed("breach", ordinary, _ORDINARY_NEGATIVE),
        "positive": _rationed("positive", ordinary, _ORDINARY_POSITIVE),
    }


def blended(blend: Mapping[str, float], texts: Sequence[str], scores: Scores) -> NDArray[Any]:
    """The blend's logit for each text that can be read."""
    weights = np.array([blend.get(head, 0.0) for head in HEADS])
    logits: NDArray[Any] = _peaks(texts, scores) @ weights + blend.get("bias", 0.0)
    return logits


def ordinary_texts(cases: Sequence[Case]) -> list[str]:
    return [
        comment.body
        for case in cases
        if case.outcome == "ordinary"
        for comment in case.thread.contributions
        if not comment.by_bot
    ]


def toned_texts(case: Case) -> list[tuple[str, bool]]:
    """The comments that people labelled, and whether they found each uncivil."""
    return [
        (comment.body, case.tones[comment.id] is not None)
        for comment in case.thread.comments
        if comment.id in case.tones
    ]


def _uncivil(cases: Sequence[Case], scores: Scores) -> Blend:
    """Blend three heads against people's labels, and centre the blend on its best F1."""
    labelled = [pair for case in cases for pair in toned_texts(case)]
    texts, truth = zip(
        *(pair for pair in labelled if english_peak(scores[pair[0]]) is not None), strict=True
    )
    logits = _peaks(texts, scores)[:, [HEADS.index(head) for head in _UNCIVIL_FROM]]
    weights = LogisticRegression(C=0.05).fit(logits, truth).coef_[0]
    precision, recall, thresholds = precision_recall_curve(truth, logits @ weights)
    f1 = (2 * precision * recall / (precision + recall + 1e-9))[:-1]
    # F1 is flat near its best, so the middle of the plateau is steadier than the peak.
    threshold = np.median(thresholds[f1 >= f1.max() - 0.01])
    return {**dict(zip(_UNCIVIL_FROM, weights.tolist(), strict=True)), "bias": -float(threshold)}


def _rationed(head: str, ordinary: NDArray[Any], share: float) -> Blend:
    return {head: 1.0, "bias": -float(np.quantile(ordinary[:, HEADS.index(head)], 1 - share))}


def _peaks(texts: Sequence[str], scores: Scores) -> NDArray[Any]:
    peaks = (english_peak(scores[text]) for text in texts)
    return np.array([peak for peak in peaks if peak is not None])
