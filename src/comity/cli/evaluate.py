"""`comity evaluate`: scores the tiers, or recorded answers, on labelled files."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar, get_args

import click
from click.core import ParameterSource

from comity.analysis.analysts import ModelChoice
from comity.analysis.derailment.chat import DEFAULT_VARIANT, VARIANTS
from comity.analysis.derailment.forecast import TENSE
from comity.cli import output
from comity.cli.inputs import Input, reading_options
from comity.cli.options import (
    Callback,
    Decorator,
    examples_option,
    json_option,
    model_options,
    with_parameters,
)
from comity.core.errors import InputError
from comity.evaluation.answers import Run, read_runs
from comity.evaluation.cases import LabelledCase, comment_case, target_of, thread_case
from comity.evaluation.contestants import Contestant, Tiers, compete
from comity.evaluation.journal import Journal
from comity.evaluation.values import CLASS_OF, Target
from comity.models.reading import LIKELY
from comity.readers import record as keys
from comity.readers.entry import Entry, ReadOptions
from comity.readers.source import STANDARD_INPUT

Item = TypeVar("Item")


def _not_nan(_context: click.Context, _parameter: click.Parameter, value: float) -> float:
    """NaN passes click's check of a range."""
    if math.isnan(value):
        raise click.BadParameter("it must be a number from 0 to 1.")
    return value


@dataclass(frozen=True)
class _Request:
    """What both subcommands are asked."""

    sources: Sequence[Input]
    answers: Sequence[str]
    encoding: str | None
    choice: ModelChoice
    builtin: bool
    threshold: float
    save: Path | None
    as_json: bool


def _request_options(threshold: float, *more: Decorator) -> Decorator:
    """Adds the files and the shared options, and hands the command `request: _Request`."""
    parameters: tuple[Decorator, ...] = (
        click.argument("files", metavar="FILE...", nargs=-1, required=True),
        click.option(
            "--answers",
            metavar="FILE",
            multiple=True,
            help="Recorded answers, with id, model and probability. May be repeated.",
        ),
        click.option(
            "--builtin/--no-builtin",
            default=None,
            help="Score the built-in tier. It is scored unless --answers is given.",
        ),
        click.option(
            "--threshold",
            type=click.FloatRange(0, 1),
            callback=_not_nan,
            default=threshold,
            show_default=True,
            help="Where runs are compared.",
        ),
        click.option(
            "--save",
            type=click.Path(dir_okay=False, path_type=Path),
            help="Keep answers in this file as they come, and resume from it.",
        ),
        json_option,
        reading_options,
        model_options,
        *more,
    )
    return lambda callback: with_parameters(_with_request(callback), parameters)


def _with_request(callback: Callback) -> Callback:
    @wraps(callback)
    def with_request(
        files: Sequence[str],
        answers: Sequence[str],
        builtin: bool | None,
        threshold: float,
        save: Path | None,
        as_json: bool,
        options: ReadOptions,
        choice: ModelChoice,
        **others: Any,
    ) -> None:
        if builtin is None:
            builtin = not answers or choice.model is not None
        if not (builtin or answers or choice.chat):
            raise click.UsageError("With --no-builtin, give --chat or --answers.")
        if [*files, *answers].count(STANDARD_INPUT) > 1:
            raise click.UsageError("Only one file can be standard input.")
        context = click.get_current_context()
        if context.get_parameter_source("chat_budget") is ParameterSource.DEFAULT:
            choice = replace(choice, chat_budget=math.inf)
        sources = [Input(file, options) for file in files]
        request = _Request(
            sources, answers, options.encoding, choice, builtin, threshold, save, as_json
        )
        callback(request, **others)
        for source in sources:
            source.finish()

    return with_request


@click.group("evaluate")
def command() -> None:
    """Score a model, or recorded answers, against your own labels.

    The chat model has no time limit here, unless --chat-budget is given.

    \b
    Examples:
      comity evaluate comments labelled.csv
      comity evaluate threads threads.jsonl --answers theirs.csv --builtin
    """


@command.command()
@click.option(
    "--variant",
    "variants",
    type=click.Choice([*VARIANTS, "all"]),
    multiple=True,
    help=f"How the chat model summarises, if not {DEFAULT_VARIANT}. May be repeated.",
)
@_request_options(TENSE)
def threads(request: _Request, variants: Sequence[str]) -> None:
    """Score forecasts on threads labelled `derailed`, or with their `toxic` comments marked.

    \b
    Examples:
      comity evaluate threads threads.jsonl
      comity evaluate threads threads.csv --chat qwen3-4b --save answers.jsonl
    """
    if variants and not request.choice.chat:
        raise click.UsageError("--variant needs --chat.")
    chosen = VARIANTS if "all" in variants else dict.fromkeys(variants or [DEFAULT_VARIANT])
    entries = [list(source.threads()) for source in request.sources]
    cases = _cases(request.sources, entries, thread_case)
    tiers = Tiers(request.choice, request.builtin, output.warn)
    _report(request, cases, _runs(request, tiers.forecasters(list(chosen)), cases, None), None)


@command.command()
@click.option(
    "--target",
    type=click.Choice(get_args(Target)),
    help="What to score, if not what the first comment's labels are about.",
)
@_request_options(LIKELY, examples_option)
def comments(request: _Request, target: Target | None) -> None:
    """Score verdicts on comments labelled with flags, a class, `toxic` or `uncivil`.

    \b
    Examples:
      comity evaluate comments labelled.csv
      comity evaluate comments labelled.jsonl --target uncivil --json
    """
    entries = [list(source.comments()) for source in request.sources]
    scored: Target = target or next((target_of(each[0]) for each in entries if each), "breach")
    if request.choice.chat and scored not in CLASS_OF:
        raise click.UsageError(f"The chat tier has no {scored} score: use --target breach.")
    if request.choice.examples and scored not in CLASS_OF:
        raise click.UsageError(f"Examples change no {scored} score: use --target breach.")
    cases = _cases(request.sources, entries, lambda entry: comment_case(entry, scored))
    tiers = Tiers(request.choice, request.builtin, output.warn)
    _report(request, cases, _runs(request, tiers.judges(), cases, scored), scored)


def _cases(
    sources: Sequence[Input],
    entries: Sequence[Sequence[Entry[Item]]],
    case_of: Callable[[Entry[Item]], LabelledCase[Item] | None],
) -> list[LabelledCase[Item]]:
    cases: dict[str, LabelledCase[Item]] = {}
    for source, in_file in zip(sources, entries, strict=True):
        for entry in in_file:
            # Records without ids are numbered, and the numbers start again in each file.
            is_numbered = not any(key in entry.fields for key in (*keys.ID, *keys.THREAD_ID))
            id = f"{source.file}:{entry.id}" if is_numbered and len(sources) > 1 else entry.id
            try:
                case = case_of(replace(entry, id=id))
            except InputError as error:
                source.reject(error)
                continue
            if case is None:
                output.warn(f"{entry.place}: left out, because its opening post is toxic")
            elif cases.setdefault(case.id, case) is not case:
                source.reject(InputError(f"{entry.place}: the id {case.id} is used twice"))
    if not cases:
        raise InputError("there are no labelled cases to score")
    return list(cases.values())


def _runs(
    request: _Request,
    contestants: Iterable[Contestant[Item]],
    cases: Sequence[LabelledCase[Item]],
    target: Target | None,
) -> list[Run]:
    """Every file is read before the first model is asked, so that a fault in one costs nothing."""
    recorded = [
        run
        for file in request.answers
        for run in read_runs(file, target, request.encoding, output.warn)
    ]
    journal = Journal(request.save)
    return [*(compete(each, cases, target, journal) for each in list(contestants)), *recorded]


def _report(
    request: _Request,
    cases: Sequence[LabelledCase[object]],
    runs: Sequence[Run],
    target: Target | None,
) -> None:
    from comity.evaluation import report, scoring

    evaluation = scoring.evaluate(cases, runs, request.threshold)
    if evaluation.positives in (0, evaluation.cases):
        output.warn("every case has the same label, so some figures are undefined")
    if request.as_json:
        for record in report.records(evaluation, target or "derailed"):
            output.print_json(record)
    else:
        counted = output.counted(evaluation.cases, "comment" if target else "thread")
        click.echo(f"{counted}, {evaluation.positives:,} of them labelled {target or 'derailed'}.")
        if left_out := evaluation.labelled - evaluation.cases:
            click.echo(f"Left out, for lack of an answer from every run: {left_out:,}.")
        for table in report.tables(evaluation):
            output.print_table(table.title, [table.header, *table.rows], table.names)
