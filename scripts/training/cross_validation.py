"""Measures on GitHub threads. Nothing that judges a fold was fitted on that fold's labels."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, median
from typing import Any

from sklearn.metrics import roc_auc_score

from comity.analysis.contribution.builtin import classify
from comity.analysis.derailment.forecast import HOT, TENSE
from comity.analysis.derailment.signals import probabilities
from comity.analysis.derailment.trigger import trigger_of
from comity.models.calibration import Calibration
from comity.models.reading import LIKELY
from scripts.training.calibrate import calibrate, ordinary_texts, toned_texts
from scripts.training.example import read_rows
from scripts.training.forecasting import fit_forecaster, fit_trigger, known_triggers, read_threads
from scripts.training.github import FOLDS, LAST_FOLD, Case
from scripts.training.scores import Scores
from scripts.training.uncertainty import best_f1, bootstrap, f1_from, share


@dataclass(frozen=True)
class Judged:
    """What the model said of a thread."""

    case: Case
    curve: list[float]
    uncivil: list[tuple[float, bool]]
    """The score and people's label, for each labelled comment."""
    classes: list[str]
    """For each comment of an ordinary thread."""
    triggers: list[tuple[str | None, str]]
    """The trigger named and the one that people gave, if they gave one."""

    @property
    def probability(self) -> float:
        return self.curve[-1]


def judge_folds(cases: Sequence[Case], scores: Scores) -> list[Judged]:
    judged = []
    for fold in range(FOLDS):
        others = [case for case in cases if case.fold != fold]
        calibration = Calibration(calibrate(others, scores))
        known = read_threads(others, scores, calibration)
        fitted = {"forecaster": fit_forecaster(known), "trigger": fit_trigger(known)}
        judged += judge([case for case in cases if case.fold == fold], scores, calibration, fitted)
    return judged


def judge(
    cases: Sequence[Case], scores: Scores, calibration: Calibration, fitted: Mapping[str, Any]
) -> list[Judged]:
    judged = []
    for read in read_threads(cases, scores, calibration):
        case, turns = read
        toned = [(calibration.reading(scores[text]), y) for text, y in toned_texts(case)]
        ordinary = [calibration.reading(scores[text]) for text in ordinary_texts([case])]
        triggers = known_triggers([read])
        judged.append(
            Judged(
                case,
                probabilities(turns, fitted["forecaster"]) or [0.0],
                [(reading["uncivil"], label) for reading, label in toned],
                [classify(reading)[0] for reading in ordinary],
                [(trigger_of(turns, fitted["trigger"]), name) for _, name in triggers],
            )
        )
    return judged


def figures(judged: Sequence[Judged], recorded: Path) -> dict[str, Any]:
    """Over every fold, and over the last alone, on which no choice of design was made."""
    untouched = [each for each in judged if each.case.fold == LAST_FOLD]
    return {
        "all": figures_of(judged),
        "last": figures_of(untouched),
        "peers": _peer_figures(judged, recorded),
    }


def figures_of(judged: Sequence[Judged]) -> dict[str, Any]:
    return {"threads": _thread_figures(judged), "comments": _comment_figures(judged)}


def write_answers(judged: Sequence[Judged], path: Path) -> None:
    """The out-of-fold forecasts, as recorded answers for `comity evaluate`."""
    rows = (f"{each.case.thread.id},built-in,{each.probability}\n" for each in judged)
    path.write_text("issue_id,model,probability\n" + "".join(rows))


def _thread_figures(judged: Sequence[Judged]) -> dict[str, Any]:
    derailed = [each for each in judged if each.case.outcome == "derailed"]
    ordinary = [each for each in judged if each.case.outcome == "ordinary"]
    truth = [True] * len(derailed) + [False] * len(ordinary)
    last = [each.probability for each in derailed + ordinary]
    warned = [each.curve for each in derailed if max(each.curve) >= TENSE]
    return {
        "derailed": len(derailed),
        "ordinary": len(ordinary),
        "auc": bootstrap(roc_auc_score, truth, last),
        "best_f1": bootstrap(best_f1, truth, last),
        "f1": bootstrap(f1_from(TENSE), truth, last),
        "equal_length_auc": _equal_length_auc(derailed, ordinary),
        "ever_tense": share([max(each.curve) >= TENSE for each in ordinary]),
        "ever_hot": share([max(each.curve) > HOT for each in ordinary]),
        "warned": share([max(each.curve) >= TENSE for each in derailed]),
        "lead": median(len(curve) - [p >= TENSE for p in curve].index(True) for curve in warned),
    }


def _comment_figures(judged: Sequence[Judged]) -> dict[str, Any]:
    toned = [(each.case.thread.id, *pair) for each in judged for pair in each.uncivil]
    threads, answers, truth = zip(*toned, strict=True)
    classes = [name for each in judged for name in each.classes]
    triggers = [pair for each in judged for pair in each.triggers]
    return {
        "heated": len(truth),
        "uncivil_auc": bootstrap(roc_auc_score, truth, answers, threads),
        "uncivil_f1": bootstrap(f1_from(LIKELY), truth, answers, threads),
        "ordinary": len(classes),
        "negative": share([name == "negative" for name in classes]),
        "positive": share([name == "positive" for name in classes]),
        "trigger_named": share([named is not None for named, _ in triggers]),
        "trigger_right": share([named == true for named, true in triggers if named]),
    }


def _peer_figures(judged: Sequence[Judged], recorded: Path) -> dict[str, Any]:
    """Comity beside the recorded runs of large models, on the threads that all of them answered."""
    cases = {
        each.case.thread.id: each
        for each in judged
        if each.case.outcome in ("derailed", "ordinary")
    }
    runs: dict[str, dict[str, float]] = defaultdict(dict)
    runs["Comity"] = {thread: each.probability for thread, each in cases.items()}
    for row in read_rows(recorded):
        runs[row["model"]][row["issue_id"]] = float(row["probability"])
    shared = [thread for thread in cases if all(thread in run for run in runs.values())]
    truth = [cases[thread].case.outcome == "derailed" for thread in shared]
    rows = {
        name: [
            bootstrap(metric, truth, [run[thread] for thread in shared])
            for metric in (roc_auc_score, best_f1)
        ]
        for name, run in runs.items()
    }
    return {"threads": len(shared), "runs": rows}


def _equal_length_auc(derailed: Sequence[Judged], ordinary: Sequence[Judged]) -> float:
    """Each derailed thread against the ordinary ones after as many turns."""
    ranks = []
    for each in derailed:
        length = len(each.curve)
        if rivals := [other.curve[length - 1] for other in ordinary if len(other.curve) >= length]:
            ranks.append(
                fmean((each.probability > p) + (each.probability == p) / 2 for p in rivals)
            )
    return fmean(ranks)
