"""Writes the model card from `data/metrics.json` and `data/sources.json`."""

from __future__ import annotations

import json
from collections.abc import Mapping
from pathlib import Path

import jinja2

from comity.core.languages import NAMES
from scripts.training import recipe
from scripts.training.example import MODEL_LABELLED
from scripts.training.multilingual import recipe as languages
from scripts.training.sources import manifest

METRICS = MODEL_LABELLED / "metrics.json"
CARD = MODEL_LABELLED.parent / "docs" / "model-card.md"


def render() -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(score=_score, percent=_percent)
    metrics = json.loads(METRICS.read_text("utf-8"))
    template = environment.get_template("model-card.md.jinja")
    return template.render(
        metrics, sources=manifest(), recipe=recipe, languages=languages, names=NAMES
    )


def _score(estimate: Mapping[str, float]) -> str:
    return "{value:.3f} ({low:.3f}–{high:.3f})".format_map(estimate)


def _percent(estimate: Mapping[str, float]) -> str:
    return "{value:.1%} ({low:.1%}–{high:.1%})".format_map(estimate)
