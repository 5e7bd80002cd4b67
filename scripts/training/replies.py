"""Fits and tests the model that forecasts what follows a reply to a hostile post."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.linear_model import LogisticRegression
from sklearn.preprocessing import StandardScaler

from comity.analysis.incivility.follow_up import Exchange, exchanges, likeliest, probabilities
from comity.analysis.incivility.levels import LEVELS, PAPER, Level
from comity.analysis.incivility.metric import measure
from comity.models.reading import Reading
from scripts.training.case import Case, shuffle_key

Floats = NDArray[np.float64]

_RESAMPLES = 2000
_FOLDS = 3


@dataclass(frozen=True)
class Triple:
    """A hostile post and its reply, with the level of all that followed."""

    thread: str
    fold: int
    exchange: Exchange
    level: Level
    anonymous: bool
    """The follow-up lacks authors, so one person's repeats count as many people's."""


def fit_replies(cases: Sequence[Case], readings: Mapping[str, Reading]) -> dict[str, Any]:
    """The model's parameters, with its cross-validated figures."""
    triples = [triple for case in cases for triple in triples_of(case, readings)]
    counts = Counter(triple.level for triple in triples)
    return {
        "weights": _fit(triples),
        "shares": {level: round(counts[level] / len(triples), 4) for level in LEVELS},
        "triples": len(triples),
        "threads": len({triple.thread for triple in triples}),
        "anonymous_triples": sum(triple.anonymous for triple in triples),
        **compare(triples, _out_of_fold(triples)),
    }


def fold_of(thread_id: str) -> int:
    return shuffle_key(thread_id)[1] % _FOLDS


def triples_of(case: Case, readings: Mapping[str, Reading]) -> Iterator[Triple]:
    """`readings` are by comment id, and need not hold those of bots."""
    comments = case.thread.comments
    read = [Reading() if comment.by_bot else readings[comment.id] for comment in comments]
    for exchange in exchanges(comments, read):
        later = comments[exchange.number :]
        level = PAPER.level(measure(later, read[exchange.number :]).score)
        anonymous = sum(comment.author is None for comment in later) > 1
        yield Triple(case.thread.id, fold_of(case.thread.id), exchange, level, anonymous)


def compare(triples: Sequence[Triple], answers: Sequence[Level]) -> dict[str, Any]:
    """Weighted F1 beside that of always giving the commonest level, with 95% intervals.

    The triples of a thread share most of their follow-up, so the bootstrap draws whole threads.
    """
    ((commonest, _),) = Counter(triple.level for triple in triples).most_common(1)
    tables = _confusions(triples, answers), _confusions(triples, [commonest] * len(triples))
    threads = len(tables[0])
    draws = np.random.default_rng(0).multinomial(threads, [1 / threads] * threads, _RESAMPLES)
    model, baseline = (_weighted_f1(np.tensordot(draws, table, 1)) for table in tables)
    gain = _interval(model - baseline)
    return {
        "weighted_f1": round(float(_weighted_f1(tables[0].sum(axis=0))), 4),
        "weighted_f1_interval": _interval(model),
        "baseline_f1": round(float(_weighted_f1(tables[1].sum(axis=0))), 4),
        "gain_interval": gain,
        "beats_baseline": gain[0] > 0,
    }


def _fit(triples: Sequence[Triple]) -> dict[Level, dict[str, float]]:
    """The classes are not reweighted, so that the probabilities can be taken at their word."""
    levels = [triple.level for triple in triples]
    if missing := [level for level in LEVELS if level not in levels]:
        raise ValueError(f"no reply to learn from has a {' or '.join(missing)} follow-up")
    names = list(triples[0].exchange.features)
    rows = [[triple.exchange.features[name] for name in names] for triple in triples]
    scaler = StandardScaler().fit(rows)
    model = LogisticRegression(max_iter=1000).fit(scaler.transform(rows), levels)
    slopes = model.coef_ / scaler.scale_
    table = np.column_stack([slopes, model.intercept_ - slopes @ scaler.mean_]).round(5)
    by_level = dict(zip(model.classes_, table.tolist(), strict=True))
    return {level: dict(zip([*names, "bias"], by_level[level], strict=True)) for level in LEVELS}


def _out_of_fold(triples: Sequence[Triple]) -> list[Level]:
    """Each triple's forecast by the other folds' weights, through the code that users run."""
    weights = {
        fold: _fit([triple for triple in triples if triple.fold != fold])
        for fold in {triple.fold for triple in triples}
    }
    return [likeliest(probabilities(triple.exchange, weights[triple.fold])) for triple in triples]


def _confusions(triples: Sequence[Triple], answers: Sequence[Level]) -> Floats:
    """Counts by thread, then by true level, then by answer."""
    ids, threads = np.unique([triple.thread for triple in triples], return_inverse=True)
    tables = np.zeros((len(ids), len(LEVELS), len(LEVELS)))
    for thread, triple, answer in zip(threads, triples, answers, strict=True):
        tables[thread, LEVELS.index(triple.level), LEVELS.index(answer)] += 1
    return tables


def _weighted_f1(tables: Floats) -> Floats:
    """For each table of true levels by answers."""
    true, answered = tables.sum(axis=-1), tables.sum(axis=-2)
    f1 = 2 * tables.diagonal(axis1=-2, axis2=-1) / np.maximum(true + answered, 1)
    weighted: Floats = np.average(f1, axis=-1, weights=true)
    return weighted


def _interval(samples: Floats) -> list[float]:
    return [round(float(end), 4) for end in np.percentile(samples, (2.5, 97.5))]
