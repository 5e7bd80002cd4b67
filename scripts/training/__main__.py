"""Builds the built-in model, measures it, and finds comments to label. See docs/training.md."""

from __future__ import annotations

import json
import random
import shelve
from collections.abc import Mapping
from dataclasses import asdict
from functools import partial
from pathlib import Path

import click
import torch

from comity.core.errors import ModelError
from comity.core.prose import read_prose
from comity.models import weights
from comity.models.builtin import BuiltinModel
from comity.models.calibration import Calibration
from scripts.training import card, github_figures, outside_figures, recipe, written
from scripts.training.assembly import assemble
from scripts.training.checkpoints import averaged, train
from scripts.training.export import Trained, export
from scripts.training.labels import text_key
from scripts.training.mining import suspects
from scripts.training.mixture import draw
from scripts.training.multilingual import build as multilingual
from scripts.training.multilingual import figures as language_figures
from scripts.training.network import Network
from scripts.training.sources import read_all

_FOLDER = click.Path(file_okay=False, path_type=Path)
_FILE = click.Path(dir_okay=False, path_type=Path)
_data = click.option("--data", type=_FOLDER, required=True, help="Holds the public data.")
_work = click.option("--work", type=_FOLDER, default=".cache/training", help="Holds checkpoints.")
_model = click.option("--model", type=_FILE, default=weights.SHIPPED, help="Other weights.")


@click.group()
def main() -> None:
    """Build and measure the built-in model. A stopped command resumes."""


@main.command()
@_data
@_work
def build(data: Path, work: Path) -> None:
    """Follow both recipes, and replace both files of weights."""
    cases = read_all(data)
    lessons = ((rate, partial(draw, each, cases, data / "corpora")) for rate, each in recipe.PASSES)
    passes = train(english := Network(), lessons, work)
    teacher = averaged(Network(), [passes[recipe.TEACHING_PASS - 1]])
    student = multilingual.trained(teacher, cases, data, work)
    second = multilingual.calibrated(student, english, cases, data, work)
    first = assemble(english, student, cases, work)
    export(second, weights.MULTILINGUAL)
    export(first, weights.SHIPPED)
    record_scores(first, student)


@main.command()
@_data
@_work
@_model
@click.option("--to", type=_FILE, default=card.METRICS, help="Where to write the figures.")
def measure(data: Path, work: Path, model: Path, to: Path) -> None:
    """Measure weights through llama.cpp on the test split, and write the model card."""
    cases = read_all(data)
    work.mkdir(parents=True, exist_ok=True)
    with shelve.open(str(work / "readings")) as readings:
        builtin = BuiltinModel(model, readings)
        figures = {
            "name": builtin.name,
            "megabytes": model.stat().st_size / 1e6,
            **github_figures.figures(builtin, cases, data / "github" / "recorded-forecasts.csv.gz"),
            **outside_figures.figures(builtin, data / "corpora"),
            "multilingual": language_figures.figures(builtin, data),
            "replies": {k: v for k, v in builtin.fitted("reply").items() if k != "weights"},
        }
    text = json.dumps(figures, default=asdict)
    rounded = json.loads(text, parse_float=lambda number: round(float(number), 4))
    to.write_text(json.dumps(rounded, indent=1) + "\n")
    if to == card.METRICS:
        card.CARD.write_text(card.render(), "utf-8")


@main.command()
@_data
@_model
@click.option("--threads", default=5000, help="How many threads to score.")
@click.option("--count", default=3000, help="How many comments to print at most.")
def mine(data: Path, model: Path, threads: int, count: int) -> None:
    """Print the key and the prose of unlabelled comments that score high, for labelling."""
    cases = [case for case in read_all(data) if case.split != "test"]
    for text in suspects(BuiltinModel(model), random.sample(cases, threads), count):
        click.echo(json.dumps({"key": text_key(text), "prose": read_prose(text).text}))


def record_scores(trained: Trained, second: Network) -> None:
    """What PyTorch answers, which a test holds the exported files against."""
    texts = [each.text for each in written.held_out("balanced-dev")[::11]]
    texts.append(" ".join(texts[:12]))
    calibration = Calibration(trained.blends)

    def scores(text: str) -> Mapping[str, float]:
        one, two = (n.logits(n.windows(text), torch.float32) for n in (trained.network, second))
        return calibration.reading(one, two if calibration.needs_second_opinion(one) else ()).scores

    lines = (f"{json.dumps(text)}: {json.dumps(scores(text))}" for text in texts)
    path = Path(__file__).parents[2] / "tests" / "scores-before-export.json"
    path.write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    try:
        main()
    except ModelError as error:
        raise SystemExit(str(error)) from error
