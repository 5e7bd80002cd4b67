"""How well probabilities tell two outcomes apart, and how far they can be taken at their word."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Counts = NDArray[np.int64]

RESAMPLES = 2000
_RESAMPLES_AT_ONCE = 50
_CALIBRATION_BINS = 10


@dataclass(frozen=True)
class Estimate:
    """A figure with its 95% interval. All are None where the cases leave it undefined."""

    value: float | None
    low: float | None
    high: float | None


@dataclass(frozen=True)
class AtThreshold:
    threshold: float
    precision: Estimate
    recall: Estimate
    f1: Estimate


@dataclass(frozen=True)
class Discrimination:
    auc: Estimate
    average_precision: Estimate
    thresholds: tuple[AtThreshold, ...]


@dataclass(frozen=True)
class Bin:
    start: float
    end: float
    cases: int
    predicted: float
    observed: float


@dataclass(frozen=True)
class CalibrationScores:
    brier: float
    expected_error: float
    bins: tuple[Bin, ...]
    """Those that hold a case."""


def discrimination(
    outcomes: Sequence[bool], probabilities: Sequence[float], thresholds: Sequence[float]
) -> Discrimination:
    """Intervals are percentiles of a bootstrap that resamples each outcome apart."""
    negated, group = np.unique(-np.asarray(probabilities, float), return_inverse=True)
    truth = np.asarray(outcomes, bool)
    positives = np.bincount(group[truth], minlength=len(negated))
    negatives = np.bincount(group[~truth], minlength=len(negated))
    flagged = -negated[:, None] >= np.asarray(thresholds)
    random = np.random.default_rng(0)
    resampled = np.concatenate(
        [
            _figures(_resample(positives, random), _resample(negatives, random), flagged)
            for _ in range(RESAMPLES // _RESAMPLES_AT_ONCE)
        ]
    )
    values = _figures(positives[None], negatives[None], flagged)[0]
    auc, average_precision, *rest = map(_estimate, values, resampled.T)
    rows = (
        AtThreshold(threshold, *rest[index :: len(thresholds)])
        for index, threshold in enumerate(thresholds)
    )
    return Discrimination(auc, average_precision, tuple(rows))


def calibration(outcomes: Sequence[bool], probabilities: Sequence[float]) -> CalibrationScores:
    """A probability on the edge of two bins is in the upper one, as it is at a threshold."""
    truth, stated = np.asarray(outcomes, float), np.asarray(probabilities, float)
    edges = np.arange(_CALIBRATION_BINS + 1) / _CALIBRATION_BINS
    places = np.digitize(stated, edges[1:-1])
    bins = tuple(
        Bin(
            start=float(edges[place]),
            end=float(edges[place + 1]),
            cases=int(np.sum(places == place)),
            predicted=float(stated[places == place].mean()),
            observed=float(truth[places == place].mean()),
        )
        for place in np.unique(places)
    )
    error = sum(bin.cases * abs(bin.predicted - bin.observed) for bin in bins) / len(stated)
    return CalibrationScores(float(np.mean((stated - truth) ** 2)), error, bins)


def _figures(positives: Counts, negatives: Counts, flagged: NDArray[np.bool_]) -> Floats:
    """For each sample: AUC, average precision, then the precisions, the recalls and the F1s.

    A sample is a row that counts the cases at each distinct probability, the highest first.
    """
    hits, alarms = positives.cumsum(axis=1), negatives.cumsum(axis=1)
    all_positive, all_negative = hits[:, -1:], alarms[:, -1:]
    wins = (negatives * (hits - positives / 2)).sum(axis=1, keepdims=True)
    precisions = (positives * hits / np.maximum(hits + alarms, 1)).sum(axis=1, keepdims=True)
    true, raised = positives @ flagged, (positives + negatives) @ flagged
    with np.errstate(invalid="ignore"):
        return np.hstack(
            [
                wins / (all_positive * all_negative),
                precisions / all_positive,
                true / raised,
                true / all_positive,
                2 * true / (raised + all_positive),
            ]
        )


def _resample(counts: Counts, random: np.random.Generator) -> Counts:
    total = int(counts.sum())
    return random.multinomial(total, counts / max(total, 1), _RESAMPLES_AT_ONCE)


def _estimate(value: float, resampled: Floats) -> Estimate:
    if np.isnan(value):
        return Estimate(None, None, None)
    low, high = np.nanpercentile(resampled, (2.5, 97.5))
    return Estimate(float(value), float(low), float(high))
