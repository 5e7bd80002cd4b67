"""Trains the built-in model, exports it, measures it and writes its card."""

from __future__ import annotations

import json
from pathlib import Path
from typing import Any

import click
import torch

from comity.core.errors import ModelError
from comity.models import weights
from comity.models.builtin import BuiltinModel
from comity.models.calibration import Calibration
from scripts.training import card, cross_validation, held_out, written
from scripts.training.calibrate import calibrate
from scripts.training.checkpoints import Checkpoints
from scripts.training.export import Trained, export
from scripts.training.forecasting import fit_forecaster, fit_trigger, read_threads
from scripts.training.github import FOLDS, Case
from scripts.training.recalibrate import recalibrate
from scripts.training.replies import fit_replies
from scripts.training.restore import restore
from scripts.training.scores import Scores

_ROOT = Path(__file__).parents[2]
_CARD = _ROOT / "docs" / "model-card.md"
_FOLDER = click.Path(file_okay=False, path_type=Path)


@click.command()
@click.option("--data", type=_FOLDER, required=True, help="Holds github/ and corpora/.")
@click.option("--work", type=_FOLDER, default=".cache/training", help="Where stages are kept.")
@click.option("--seed", default=0)
@click.option(
    "--start",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    help="The folds.gguf of an earlier build. Only the last stage runs.",
)
def main(data: Path, work: Path, seed: int, start: Path | None) -> None:
    """Rebuild the shipped weights and docs/model-card.md. A stopped build resumes."""
    for needed in ("github", "corpora"):
        if not (data / needed).is_dir():
            raise click.ClickException(f"{data / needed} is missing: see docs/contributing.md")
    # A fixed number of threads gives the same sums on every run.
    torch.set_num_threads(2)
    checkpoints = Checkpoints(data, work, seed)
    try:
        if start:
            validation = card.kept_validation(_CARD, BuiltinModel(start).name)
        else:
            start = work / "folds.gguf"
            validation = card.validation(_build_folds(checkpoints, start))
        figures = _build_refined(checkpoints, start)
    except ModelError as error:
        raise click.ClickException(str(error)) from error
    card.write({"validation": validation, **figures}, _CARD)


def _build_folds(checkpoints: Checkpoints, path: Path) -> dict[str, Any]:
    """Export the mean of the folds' encoders, and give the figures of their cross-validation."""
    cases = checkpoints.cases
    scores = {
        text: rows for fold in range(FOLDS) for text, rows in checkpoints.unseen(fold).items()
    }
    blends = calibrate(cases, scores)
    fitted = _fit(cases, scores, Calibration(blends))
    export(Trained(checkpoints.average(), blends, fitted), path)
    judged = cross_validation.judge_folds(cases, scores)
    cross_validation.write_answers(judged, checkpoints.work / "forecasts.csv")
    recorded = checkpoints.data / "github" / "recorded-forecasts.csv.gz"
    return {
        "name": BuiltinModel(path).name,
        "replies": fitted["reply"],
        **cross_validation.figures(judged, recorded),
    }


def _build_refined(checkpoints: Checkpoints, start: Path) -> dict[str, Any]:
    """Export the shipped file, and give its figures."""
    folds = restore(start)
    spared = checkpoints.spared
    before = checkpoints.scores("before", lambda: folds.network, spared)
    network = checkpoints.refined(start)
    after = checkpoints.scores("after", lambda: network, spared)
    refined = recalibrate(folds, network, spared, before, after)
    export(refined, weights.SHIPPED)
    _record_scores(refined)
    model = BuiltinModel()
    return {
        "name": model.name,
        "megabytes": model.path.stat().st_size / 1e6,
        "change": [
            cross_validation.figures_of(
                cross_validation.judge(spared, scores, Calibration(each.blends), each.fitted)
            )
            for each, scores in ((folds, before), (refined, after))
        ],
        **held_out.figures(model, refined, checkpoints.data / "corpora"),
    }


def _fit(cases: list[Case], scores: Scores, calibration: Calibration) -> dict[str, Any]:
    threads = read_threads(cases, scores, calibration)
    readings = {
        comment.id: calibration.reading(scores[comment.body])
        for case in cases
        for comment in case.thread.comments
    }
    return {
        "forecaster": fit_forecaster(threads),
        "trigger": fit_trigger(threads),
        "reply": fit_replies(cases, readings),
    }


def _record_scores(trained: Trained) -> None:
    """What PyTorch answers, which a test holds the exported file against."""
    texts = [each.text for each in written.held_out("balanced-dev")[::11]]
    texts.append(" ".join(texts[:12]))
    lines = (
        f"{json.dumps(text)}: {json.dumps(held_out.before_export(trained, text))}" for text in texts
    )
    (_ROOT / "tests" / "scores-before-export.json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()
