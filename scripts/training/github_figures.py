"""Measures a model on the GitHub projects and threads of the test split."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from statistics import median
from typing import Any

import click
from sklearn.metrics import average_precision_score, roc_auc_score

from comity.analysis.contribution.builtin import classify, spam_of
from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.analysis.derailment.forecast import HOT, TENSE, Forecast
from comity.core.thread import Thread
from comity.models.builtin import BuiltinModel
from comity.models.reading import LIKELY, Reading
from scripts.training.calibrate import SURE, toned_texts
from scripts.training.case import Case, openings, spoken_texts, whole_sample
from scripts.training.example import read_rows
from scripts.training.labels import archive_grades, text_key
from scripts.training.uncertainty import best_f1, bootstrap, f1_from, share

_REAL_ISSUES_AS_SPAM = 0.02


def figures(model: BuiltinModel, cases: Sequence[Case], recorded: Path) -> dict[str, Any]:
    test = [case for case in cases if case.split == "test"]
    github = [case for case in test if case.source == "github"]
    whole = whole_sample(test, "test")
    return {
        "whole": _whole_repositories(model, whole),
        "forecast": _forecasts(model, github, recorded),
        "comments": _comments(model, github),
        "other_study": _other_study(model, [case for case in test if case.source == "qiu_issues"]),
        "spam": _spam(model, [case for case in test if case.source == "cli_spam"], whole),
    }


def is_negative(reading: Reading) -> bool:
    return classify(reading)[0] == "negative"


def _forecast(model: BuiltinModel, case: Case) -> Forecast:
    """Without the first toxic comment and all that follows it."""
    thread = case.thread
    seen = Thread(thread.id, thread.title, thread.comments[: case.first_toxic])
    return BuiltinForecaster(model).forecast(seen)


def alerts(texts: Sequence[str], readings: Sequence[Reading]) -> dict[str, int]:
    """An alert on a comment that has no label counts as false."""
    grades = archive_grades()
    raised = [(text, r) for text, r in zip(texts, readings, strict=True) if is_negative(r)]
    false = []
    for text, reading in raised:
        if not (graded := grades.get(text_key(text))):
            click.echo(f"An alert has no label: {text_key(text)}", err=True)
        if not (graded and graded.contested):
            false.append(reading)
    return {
        "comments": len(texts),
        "alerts": len(raised),
        "false_alerts": len(false),
        "false_hidings": sum(reading["breach"] >= SURE for reading in false),
    }


def alarms(model: BuiltinModel, threads: Sequence[Thread]) -> dict[str, Any]:
    forecaster = BuiltinForecaster(model)
    peaks = [max(forecaster.forecast(thread).curve, default=0) for thread in threads]
    return {
        "threads": len(threads),
        "ever_tense": share([peak >= TENSE for peak in peaks]),
        "ever_hot": share([peak > HOT for peak in peaks]),
    }


def _whole_repositories(model: BuiltinModel, cases: Sequence[Case]) -> dict[str, Any]:
    texts = spoken_texts(cases)
    readings = model.read(texts)
    positive = [r["positive"] for r in readings if classify(r)[0] == "positive"]
    return {
        "projects": sorted({case.thread.repository or "" for case in cases}),
        **alerts(texts, readings),
        **alarms(model, [case.thread for case in cases]),
        "positive": len(positive) / len(texts),
        "heartfelt": sum(score >= SURE for score in positive) / len(texts),
    }


def _forecasts(model: BuiltinModel, cases: Sequence[Case], recorded: Path) -> dict[str, Any]:
    known = {case.thread.id: case for case in cases if case.outcome in ("derailed", "ordinary")}
    forecasts = {name: _forecast(model, case) for name, case in known.items()}
    truth = {name: case.outcome == "derailed" for name, case in known.items()}
    curves = [forecasts[name].curve for name in known if truth[name]]
    warned = [[risk >= TENSE for risk in curve] for curve in curves if max(curve) >= TENSE]
    runs: dict[str, dict[str, float]] = defaultdict(dict)
    runs["Comity"] = {name: forecast.probability for name, forecast in forecasts.items()}
    for row in read_rows(recorded):
        runs[row["model"]][row["issue_id"]] = float(row["probability"])
    shared = [name for name in known if all(name in run for run in runs.values())]

    def ranking(run: dict[str, float], names: Sequence[str]) -> dict[str, Any]:
        pair = [truth[name] for name in names], [run[name] for name in names]
        return {"auc": bootstrap(roc_auc_score, *pair), "best_f1": bootstrap(best_f1, *pair)}

    return {
        "derailed": len(curves),
        "ordinary": len(known) - len(curves),
        **ranking(runs["Comity"], list(known)),
        "warned": share([max(curve) >= TENSE for curve in curves]),
        "lead": median([len(tense) - tense.index(True) for tense in warned] or [0]),
        "ordinary_tense": share([max(forecasts[n].curve) >= TENSE for n in known if not truth[n]]),
        "shared": len(shared),
        "peers": {name: ranking(run, shared) for name, run in runs.items()},
    }


def _comments(model: BuiltinModel, cases: Sequence[Case]) -> dict[str, Any]:
    toned = [(case.thread.id, *pair) for case in cases for pair in toned_texts(case)]
    threads, texts, truth = zip(*toned, strict=True)
    uncivil = [reading["uncivil"] for reading in model.read(texts)]
    first = [
        case.thread.contributions[case.first_toxic].body
        for case in cases
        if case.first_toxic is not None
    ]
    return {
        "toned": len(texts),
        "uncivil_auc": bootstrap(roc_auc_score, truth, uncivil, threads),
        "uncivil_f1": bootstrap(f1_from(LIKELY), truth, uncivil, threads),
        "first_toxic": len(first),
        "first_toxic_negative": share(list(map(is_negative, model.read(first)))),
    }


def _labelled(model: BuiltinModel, cases: Sequence[Case]) -> list[tuple[Reading, str | None]]:
    pairs = [(c.body, case.labels[c.id]) for case in cases for c in case.spoken]
    readings = model.read([text for text, _ in pairs])
    return [(reading, label) for reading, (_, label) in zip(readings, pairs, strict=True)]


def _other_study(model: BuiltinModel, cases: Sequence[Case]) -> dict[str, Any]:
    read = _labelled(model, cases)
    truth, toxic = [label == "toxic" for _, label in read], [r["toxic"] for r, _ in read]
    return {
        "comments": len(read),
        "toxic": sum(truth),
        "negative": share([is_negative(r) for r, label in read if label == "toxic"]),
        "others_negative": share([is_negative(r) for r, label in read if label != "toxic"]),
        "average_precision": bootstrap(average_precision_score, truth, toxic),
    }


def _spam(model: BuiltinModel, cases: Sequence[Case], whole: Sequence[Case]) -> dict[str, Any]:
    read = _labelled(model, cases)
    spam = [spam_of(reading) for reading, label in read if label == "spam"]
    real = sorted(map(spam_of, model.read(openings(whole))), reverse=True)
    threshold = real[int(_REAL_ISSUES_AS_SPAM * len(real))]
    others = [spam_of(reading) >= LIKELY for reading, label in read if label != "spam"]
    return {
        "posts": len(spam),
        "found": share([score >= LIKELY for score in spam]),
        "found_at_two_percent": share([score > threshold for score in spam]),
        "others": len(others),
        "others_as_spam": share(others),
        "openings_as_spam": share([score >= LIKELY for score in real]),
    }
