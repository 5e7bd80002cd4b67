"""Measures a model on written comments, and on public sets that training never uses."""

from __future__ import annotations

import random
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sklearn.metrics import average_precision_score, roc_auc_score

from comity.analysis.contribution.builtin import classify
from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.core.flags import ALL_FLAGS
from comity.core.thread import Comment, Thread
from comity.models.builtin import BuiltinModel
from comity.models.reading import LIKELY
from scripts.training.example import read_rows
from scripts.training.uncertainty import bootstrap, f1_from, share
from scripts.training.written import held_out

Labelled = list[tuple[str, bool]]

_SAMPLE = 1000
_CONVERSATIONS = 150


def figures(model: BuiltinModel, corpora: Path) -> dict[str, Any]:
    sets = _outside_sets(corpora)
    return {
        "written": _written_figures(model),
        "outside": {name: _outside_figures(model, *each) for name, each in sets.items()},
        "wikipedia": _wikipedia_figures(model, corpora),
        "hatecheck": _hatecheck_figures(model, corpora),
    }


def _written_figures(model: BuiltinModel) -> dict[str, Any]:
    balanced = held_out("balanced-test")
    answers = list(map(classify, model.read([each.text for each in balanced])))
    pairs = list(zip(balanced, answers, strict=True))
    leading = [(each.labels[0], flags[0] if flags else "neutral") for each, (_, flags) in pairs]
    return {
        "balanced": len(balanced),
        "class": share([each.classification == name for each, (name, _) in pairs]),
        "flag": share([true == said for true, said in leading if true != "neutral"]),
        "by_flag": {
            flag: share([true == said for true, said in leading if true == flag])
            for flag in (*ALL_FLAGS, "neutral")
        },
        "harmless": _false_alarms(model, "harmless-test"),
        "friendly": _false_alarms(model, "friendly-test"),
    }


def _false_alarms(model: BuiltinModel, name: str) -> dict[str, Any]:
    readings = model.read([each.text for each in held_out(name)])
    alarms = [classify(reading)[0] == "negative" for reading in readings]
    return {"rows": len(alarms), "negative": share(alarms)}


def _outside_sets(corpora: Path) -> dict[str, tuple[str, Labelled]]:
    """By name: the score that answers the set's question, and a seeded sample of its rows."""
    toxicr = read_rows(corpora / "toxicr_code_review.csv.gz")
    sgid = read_rows(corpora / "sgid_github.csv.gz")
    ferreira = read_rows(corpora / "ferreira_incivility_sentences.csv.gz")
    unseen = [row for row in toxicr if row["in_seal_train"] == "0"]
    return {
        "ToxiCR, rows outside the training sets": ("toxic", _sample(unseen, "is_toxic")),
        "SGID": ("toxic", _sample(sgid, "target")),
        "Ferreira et al., kernel patch reviews": (
            "uncivil",
            _sample([row for row in ferreira if row["source"] == "lkml"], "uncivil"),
        ),
    }


def _outside_figures(model: BuiltinModel, head: str, rows: Labelled) -> dict[str, Any]:
    texts, truth = zip(*rows, strict=True)
    answers = [reading[head] for reading in model.read(texts)]
    return {
        "head": head,
        "rows": len(rows),
        "positives": sum(truth),
        "auc": bootstrap(roc_auc_score, truth, answers),
        "average_precision": bootstrap(average_precision_score, truth, answers),
        "f1": bootstrap(f1_from(LIKELY), truth, answers),
    }


def _wikipedia_figures(model: BuiltinModel, corpora: Path) -> dict[str, Any]:
    """The forecast on talk pages, half of which go on to a personal attack."""
    comments, attacked = defaultdict(list), {}
    for row in read_rows(corpora / "cga_wikipedia.csv.gz"):
        comments[row["conversation_id"]].append(Comment(row["position"], row["text"]))
        attacked[row["conversation_id"]] = row["label"] == "1"
    chosen = random.Random(0).sample(list(comments), min(_CONVERSATIONS, len(comments)))
    forecasts = (
        BuiltinForecaster(model).forecast(Thread(each, "", tuple(comments[each])))
        for each in chosen
    )
    truth, answers = [attacked[each] for each in chosen], [each.probability for each in forecasts]
    return {
        "threads": len(chosen),
        "attacked": sum(truth),
        "auc": bootstrap(roc_auc_score, truth, answers),
    }


def _hatecheck_figures(model: BuiltinModel, corpora: Path) -> dict[str, float]:
    """The share of each function's cases that is called negative."""
    rows = read_rows(corpora / "hatecheck.csv.gz")
    called: dict[str, list[bool]] = defaultdict(list)
    for row, reading in zip(rows, model.read([row["text"] for row in rows]), strict=True):
        called[row["functionality"]].append(classify(reading)[0] == "negative")
    return {function: sum(each) / len(each) for function, each in called.items()}


def _sample(rows: Sequence[dict[str, str]], label: str) -> Labelled:
    distinct = list({row["text"]: float(row[label]) == 1 for row in rows}.items())
    return random.Random(0).sample(distinct, min(_SAMPLE, len(distinct)))
