"""Options that several commands share."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import wraps
from pathlib import Path
from typing import Any, get_args

import click

from comity.analysis.analysts import ChatWhen, ModelChoice
from comity.core.environment import Environment

Callback = Callable[..., Any]
Decorator = Callable[[Callback], Callback]

FOUND = 3
"""The exit status when `--fail-on` is met. An error gives 1, and wrong usage 2."""

json_option = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object a line, for programs."
)
"""Hands the command `as_json: bool`."""


def fail_on_option(*choices: str, help: str) -> Decorator:
    """Hands the command `fail_on: str | None`. The command exits with `FOUND`."""
    return click.option("--fail-on", type=click.Choice(choices, case_sensitive=False), help=help)


def state_key() -> str | None:
    """It is no option, because other users of a machine can read a command line."""
    return Environment.read().COMITY_STATE_KEY or None


def with_parameters(callback: Callback, parameters: Sequence[Decorator]) -> Callback:
    """Apply click's decorators, so that the help lists them in this order."""
    for parameter in reversed(parameters):
        callback = parameter(callback)
    return callback


def _model_option(name: str, **settings: Any) -> Decorator:
    variable = f"COMITY_{name.upper().replace('-', '_')}"
    return click.option(f"--{name}", envvar=variable, show_envvar=True, **settings)


weights_option = _model_option(
    "model", type=click.Path(path_type=Path), help="A GGUF file that replaces the built-in weights."
)
"""Hands the command `model: Path | None`."""

_MODEL_OPTIONS = (
    weights_option,
    _model_option(
        "chat",
        metavar="MODEL",
        help="Also ask a chat model: a GGUF file, a hub reference or an OpenAI-compatible URL.",
    ),
    _model_option(
        "chat-when",
        type=click.Choice(get_args(ChatWhen)),
        default=ModelChoice.chat_when,
        show_default=True,
        help="Ask it only about doubtful and hot cases, or always.",
    ),
    _model_option(
        "chat-budget",
        type=click.FloatRange(min=0),
        metavar="SECONDS",
        default=ModelChoice.chat_budget,
        show_default=True,
        help="The time that it may take in all.",
    ),
    _model_option("chat-trust", is_flag=True, help="Rely on it, though it has passed no exam."),
    _model_option(
        "prompts",
        type=click.Path(exists=True, file_okay=False, path_type=Path),
        help="A folder whose prompts replace Comity's own.",
    ),
)


def model_options(callback: Callback) -> Callback:
    """Adds the options that choose the models, and hands the command `choice: ModelChoice`."""

    @wraps(callback)
    def with_choice(
        *args: Any,
        model: Path | None,
        chat: str | None,
        chat_when: ChatWhen,
        chat_budget: float,
        chat_trust: bool,
        prompts: Path | None,
        **others: Any,
    ) -> Any:
        choice = ModelChoice(
            model, chat or None, chat_when, chat_budget, prompts, chat_trust=chat_trust
        )
        return callback(*args, choice=choice, **others)

    return with_parameters(with_choice, _MODEL_OPTIONS)


def examples_option(callback: Callback) -> Callback:
    """Adds `--examples` to the command's `choice`. It goes under `model_options`."""

    @wraps(callback)
    def with_examples(*args: Any, choice: ModelChoice, examples: Path | None, **others: Any) -> Any:
        return callback(*args, choice=replace(choice, examples=examples), **others)

    return click.option(
        "--examples",
        metavar="FILE",
        type=click.Path(exists=True, dir_okay=False, path_type=Path),
        help="Decided comments, as `comity ledger dismissals` prints them, for verdicts to follow.",
    )(with_examples)
