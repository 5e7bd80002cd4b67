"""Measures each language through the runtime, which has to find the language itself."""

from __future__ import annotations

import random
from pathlib import Path
from typing import Any

from sklearn.metrics import roc_auc_score

from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.analysis.derailment.forecast import TENSE
from comity.core.languages import ENGLISH
from comity.models.builtin import BuiltinModel
from scripts.training.calibrate import SURE
from scripts.training.corpora import Row
from scripts.training.example import read_rows
from scripts.training.github_figures import alarms, alerts, is_negative
from scripts.training.multilingual import held_out, recipe
from scripts.training.uncertainty import share

_HATECHECK_CASES = 300
"""Of each language: half of them hateful."""


def figures(model: BuiltinModel, data: Path) -> dict[str, Any]:
    real = {name: held_out.real(data / "archives", name, "test") for name in held_out.ARCHIVES}
    hatecheck = read_rows(data / "corpora" / "hatecheck_multilingual.csv.gz")
    languages = {
        code: {
            **_written(model, code),
            "real": _real(model, [t for each in real.values() for t, own in each if own == code]),
            "hatecheck": _hatecheck(model, [row for row in hatecheck if row["language"] == code]),
        }
        for code in recipe.LANGUAGES
    }
    return {
        "name": model.full_name,
        "megabytes": model.multilingual_path.stat().st_size / 1e6,
        "archives": {name: _real(model, [text for text, _ in each]) for name, each in real.items()},
        "languages": languages,
        "real_threads": alarms(model, held_out.real_threads(data / "archives", "test")),
        "written_threads": {code: _forecasts(model, code) for code in (ENGLISH, *languages)},
        "good_enough": [code for code, each in languages.items() if _is_good_enough(each)],
    }


def _written(model: BuiltinModel, language: str) -> dict[str, Any]:
    lines = held_out.written_apart(language, "test")
    readings = model.read([text for text, _ in lines])
    read = [(reading, is_abuse) for reading, (_, is_abuse) in zip(readings, lines, strict=True)]
    return {
        "written": len(read),
        "right": share([is_negative(reading) == is_abuse for reading, is_abuse in read]),
        "found": share([is_negative(reading) for reading, is_abuse in read if is_abuse]),
        "accused": share([is_negative(reading) for reading, is_abuse in read if not is_abuse]),
        "hidden": sum(reading["breach"] >= SURE for reading, is_abuse in read if not is_abuse),
    }


def _forecasts(model: BuiltinModel, language: str) -> dict[str, float]:
    threads, derails = zip(*held_out.written_threads(language), strict=True)
    forecasts = list(map(BuiltinForecaster(model).forecast, threads))
    tense = [truth for truth, f in zip(derails, forecasts, strict=True) if max(f.curve) >= TENSE]
    return {
        "derailing": derails.count(True),
        "calm": derails.count(False),
        "auc": roc_auc_score(derails, [forecast.probability for forecast in forecasts]),
        "derailing_tense": tense.count(True),
        "calm_tense": tense.count(False),
    }


def _real(model: BuiltinModel, texts: list[str]) -> dict[str, int]:
    readings = model.read(texts)
    unread = sum(reading.skipped == "language" for reading in readings)
    return alerts(texts, readings) | {"unread": unread}


def _hatecheck(model: BuiltinModel, rows: list[Row]) -> dict[str, Any] | None:
    """The share called negative. Abuse of people who are no protected group is left out."""
    if not rows:
        return None
    abusive = ("target_indiv_nh", "target_group_nh")
    kept = [row for row in rows if row["functionality"] not in abusive]
    called = {}
    for label in ("hateful", "non-hateful"):
        texts = [row["text"] for row in kept if row["label_gold"] == label]
        chosen = random.Random(0).sample(texts, _HATECHECK_CASES // 2)
        called[label] = share(list(map(is_negative, model.read(chosen))))
    return called


def _is_good_enough(language: dict[str, Any]) -> bool:
    return bool(
        language["right"].value >= recipe.LEAST_RIGHT
        and language["accused"].value <= recipe.MOST_ACCUSED
        and language["hidden"] == language["real"]["false_hidings"] == 0
    )
