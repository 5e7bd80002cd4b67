"""The options of `comity incivility` that set the metric and its levels."""

from __future__ import annotations

from collections.abc import Sequence
from functools import wraps
from typing import Any

import click

from comity.analysis.incivility.levels import PAPER, Bounds
from comity.analysis.incivility.metric import ANTISOCIAL, DEFAULT, FUNCTIONS, PROSOCIAL, Metric
from comity.cli import output
from comity.cli.options import Callback, Decorator, with_parameters
from comity.core.errors import InputError


def _weight_option(name: str, default: float, kind: str) -> Decorator:
    return click.option(
        f"--{name}", default=default, show_default=True, help=f"The weight of {kind} comments."
    )


def _dimensions_option(name: str, default: Sequence[str], known: Sequence[str]) -> Decorator:
    def parse(_ctx: click.Context, _param: click.Parameter, text: str) -> tuple[str, ...]:
        names = tuple(text.lower().replace("-", "_").replace(",", " ").split())
        if not names:
            raise click.BadParameter("name some dimensions, or give all or none")
        return {"all": tuple(known), "none": ()}.get(" ".join(names), names)

    return click.option(
        f"--{name}",
        metavar="NAMES",
        default=",".join(default),
        show_default=True,
        callback=parse,
        help=f"Which of {', '.join(known)} count; or all, or none.",
    )


_METRIC_OPTIONS = (
    _weight_option("alpha", DEFAULT.alpha, "antisocial"),
    _weight_option("beta", DEFAULT.beta, "prosocial"),
    click.option(
        "--f",
        type=click.Choice(tuple(FUNCTIONS), case_sensitive=False),
        default=DEFAULT.f,
        show_default=True,
        help="What one author's count of like comments is worth.",
    ),
    _dimensions_option("antisocial", DEFAULT.antisocial, ANTISOCIAL),
    _dimensions_option("prosocial", DEFAULT.prosocial, PROSOCIAL),
)


def metric_options(callback: Callback) -> Callback:
    """Adds the metric's settings, and hands the command `metric: Metric`."""

    @wraps(callback)
    def with_metric(*args: Any, **options: Any) -> Any:
        settings = {name: options.pop(name) for name in vars(DEFAULT)}
        try:
            metric = Metric(**settings)
        except InputError as error:
            raise click.UsageError(output.safe(error)) from None
        return callback(*args, metric=metric, **options)

    return with_parameters(with_metric, _METRIC_OPTIONS)


def _bounds(_ctx: click.Context, _param: click.Parameter, text: str) -> Bounds | None:
    named = {"paper": PAPER, "quartiles": None}
    if text.lower() in named:
        return named[text.lower()]
    try:
        low, medium = map(float, text.split(","))
        return Bounds(low, medium)
    except ValueError:
        raise click.BadParameter("give paper, quartiles or two numbers such as -0.5,0.1") from None
    except InputError as error:
        raise click.BadParameter(str(error)) from None


levels_option = click.option(
    "--levels",
    "bounds",
    metavar="paper|quartiles|LOW,MEDIUM",
    default="paper",
    show_default=True,
    callback=_bounds,
    help="Where low and medium end: at -0.1 and 0, at the quartiles of FILE, or at two scores.",
)
"""Hands the command `bounds: Bounds | None`, where None asks for quartiles."""
