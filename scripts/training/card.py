"""Writes the model card from the measured figures."""

from __future__ import annotations

import re
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import jinja2

from comity.core.errors import ModelError
from comity.evaluation.metrics import Estimate

_VALIDATION = re.compile(r"^## On GitHub threads\n.*?(?=^\n## )", re.MULTILINE | re.DOTALL)


def write(figures: Mapping[str, Any], path: Path) -> None:
    path.write_text(_render("model-card.md.jinja", figures), "utf-8")


def validation(figures: Mapping[str, Any]) -> str:
    """The card's section on cross-validation."""
    return _render("cross-validation.md.jinja", figures)


def kept_validation(path: Path, model: str) -> str:
    """That section as it stands. It holds only for the weights that it names."""
    section = _VALIDATION.search(path.read_text("utf-8"))
    if not section or model not in section[0]:
        raise ModelError(
            f"{path} has no cross-validation of {model}: "
            "give --start the weights that it names, or leave --start out"
        )
    return section[0]


def _render(template: str, figures: Mapping[str, Any]) -> str:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(Path(__file__).parent),
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        keep_trailing_newline=True,
    )
    environment.filters.update(score=_score, percent=_percent)
    return environment.get_template(template).render(figures)


def _score(estimate: Estimate) -> str:
    return f"{estimate.value:.3f} ({estimate.low:.3f}–{estimate.high:.3f})"


def _percent(estimate: Estimate) -> str:
    return f"{estimate.value:.1%} ({estimate.low:.1%}–{estimate.high:.1%})"
