"""Carries the thresholds over to a network that has trained further.

The earlier stages saw these threads, so thresholds fitted to their labels would be too bold. Each
is moved instead, until it passes as much as it did before.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from comity.analysis.derailment.signals import logits
from comity.models.calibration import Calibration
from scripts.training.calibrate import Blend, blended, flag_blends, toned_texts
from scripts.training.export import Trained
from scripts.training.forecasting import read_threads, turns_by_outcome
from scripts.training.github import Case
from scripts.training.network import Network
from scripts.training.scores import Scores

_TOXIC = {"toxic": 0.4, "edge": 0.4, "offensive": 0.2}
"""On text from other sources, this ranks toxic comments better than the `toxic` head alone."""

_RESTLESS = 0.15
"""The share of ordinary threads, those that peak highest, that anchors the forecast."""


def recalibrate(
    old: Trained, network: Network, cases: Sequence[Case], before: Scores, after: Scores
) -> Trained:
    """`before` and `after` are the two networks' scores of the cases."""
    texts = [text for case in cases for text, _ in toned_texts(case)]
    blends = flag_blends(cases, after)
    for head, blend in (("uncivil", old.blends["uncivil"]), ("toxic", _TOXIC)):
        passed = np.mean(blended(old.blends.get(head, {head: 1.0}), texts, before) >= 0)
        blends[head] = _shifted(blend, -np.quantile(blended(blend, texts, after), 1 - passed))
    forecaster = old.fitted["forecaster"]
    was = _restless_peak(cases, before, Calibration(old.blends), forecaster)
    now = _restless_peak(cases, after, Calibration(blends), forecaster)
    return Trained(network, blends, {**old.fitted, "forecaster": _shifted(forecaster, was - now)})


def _shifted(weights: Mapping[str, float], by: float) -> Blend:
    return {**weights, "bias": weights.get("bias", 0.0) + float(by)}


def _restless_peak(
    cases: Sequence[Case], scores: Scores, calibration: Calibration, forecaster: Mapping[str, float]
) -> float:
    """A mean over several threads is steadier than the one quantile at which alarms start."""
    ordinary = turns_by_outcome(read_threads(cases, scores, calibration), "ordinary")
    peaks = np.array([max(logits(turns, forecaster)) for turns in ordinary])
    return float(peaks[peaks >= np.quantile(peaks, 1 - _RESTLESS)].mean())
