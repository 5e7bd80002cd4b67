"""`comity incivility`: how uncivil each conversation is as a whole."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import click

from comity.analysis.analysts import ModelChoice
from comity.analysis.incivility.judgements import read_judgements
from comity.analysis.incivility.levels import LEVELS, PAPER, Bounds, Level, quartiles
from comity.analysis.incivility.metric import Incivility, Metric, measure_thread
from comity.analysis.incivility.tuning import tune
from comity.cli import output
from comity.cli.incivility_options import levels_option, metric_options
from comity.cli.incivility_tuning import judged_pairs, print_tuning
from comity.cli.inputs import Input, input_argument
from comity.cli.options import FOUND, fail_on_option, json_option, model_options
from comity.core.errors import InputError
from comity.core.thread import Thread
from comity.models.builtin import BuiltinModel
from comity.readers.entry import Entry, GivenId
from comity.readers.source import STANDARD_INPUT, name_of

_COLOURS: dict[Level, str] = {"low": "green", "medium": "yellow", "high": "red"}
_MARGIN = 16


@dataclass(frozen=True)
class _Result:
    """Without the thread's text, so that quartiles can wait for the end of a large file."""

    id: GivenId
    title: str
    after: int
    incivility: Incivility


@click.command("incivility")
@input_argument
@json_option
@click.option(
    "--after",
    type=click.IntRange(min=1),
    metavar="NUMBER",
    help="Score only what followed this comment. The opening post is 1.",
)
@click.option("--after-id", metavar="ID", help="The same, by the comment's id or its link.")
@metric_options
@levels_option
@click.option(
    "--tune", "pairs", metavar="PAIRS", help="Fit alpha and beta to a file of judged pairs instead."
)
@fail_on_option("medium", "high", help="Exit with status 3 if a thread is at this level or above.")
@model_options
def command(
    source: Input,
    as_json: bool,
    after: int | None,
    after_id: str | None,
    metric: Metric,
    bounds: Bounds | None,
    pairs: str | None,
    fail_on: Level | None,
    choice: ModelChoice,
) -> None:
    """Score how uncivil each thread is: low, medium or high.

    Antisocial comments raise the score, and prosocial and neutral ones lower it. Many authors
    weigh more than one who repeats. FILE holds threads, as for `comity forecast`. The built-in
    model reads them, even where a chat model is set.

    \b
    Examples:
      comity incivility examples/threads.jsonl
      comity incivility https://github.com/OWNER/REPO/issues/123 --after 4
      comity incivility threads.jsonl --levels quartiles --json
      comity incivility threads.jsonl --tune pairs.csv
    """
    if after and after_id is not None:
        raise click.UsageError("give --after or --after-id, not both")
    anchor = after or after_id
    if choice.chat:
        output.warn("the metric uses only the built-in model, so the chat model is not asked")
    model = BuiltinModel(choice.model, warn=output.warn)
    if pairs is not None:
        if anchor is not None or fail_on or bounds is not PAPER:
            raise click.UsageError("--tune takes no --after, --after-id, --levels or --fail-on")
        _tune(source, pairs, model, metric, as_json)
        return
    results: Iterable[_Result] = (
        _Result(entry.id, entry.item.title, start, measure_thread(entry.item, model, metric, start))
        for entry, start in _starts(source, anchor)
    )
    if bounds is None:
        results = list(results)
        bounds = quartiles([each.incivility.score for each in results if each.incivility.counted])
    counts = _print(results, bounds, model, as_json)
    found = fail_on and any(counts[level] for level in LEVELS[LEVELS.index(fail_on) :])
    if found and not source.errors:
        raise click.exceptions.Exit(FOUND)


def _tune(source: Input, file: str, model: BuiltinModel, metric: Metric, as_json: bool) -> None:
    if file == source.file == STANDARD_INPUT:
        raise click.UsageError("only one of FILE and --tune can be standard input")
    pairs = judged_pairs(
        read_judgements(file, source.options.encoding, output.warn),
        source.threads(),
        lambda thread: measure_thread(thread, model, metric).components,
    )
    print_tuning(tune(pairs, metric), model.name, as_json)


def _starts(source: Input, anchor: int | str | None) -> Iterator[tuple[Entry[Thread], int]]:
    """Each thread that has the comment, with that comment's number. Without one, each with 0."""
    kept = dropped = 0
    for entry in source.threads():
        number = 0 if anchor is None else _number(entry.item, anchor)
        if number is None:
            dropped += 1
        else:
            kept += 1
            yield entry, number
    if dropped and not kept:
        raise InputError(f"{name_of(source.file)}: no thread has a comment {anchor!r}")
    if dropped:
        output.warn(f"left out {output.counted(dropped, 'thread')} with no comment {anchor!r}")


def _number(thread: Thread, anchor: int | str) -> int | None:
    for number, comment in enumerate(thread.comments, 1):
        fragment = (comment.url or "").partition("#")[2] or None
        if anchor in (number, comment.id, comment.url, fragment):
            return number
    return None


def _print(
    results: Iterable[_Result], bounds: Bounds, model: BuiltinModel, as_json: bool
) -> Counter[Level]:
    counts: Counter[Level] = Counter()
    for result in results:
        level = bounds.level(result.incivility.score)
        counts[level] += 1
        if as_json:
            measured = {"id": result.id, "level": level, **result.incivility.to_json()}
            basis = {"after": result.after or None, "bounds": vars(bounds), "model": model.name}
            output.print_json(measured | basis)
        else:
            click.echo("\n".join(_view(result, level)))
    if counts and not as_json:
        click.echo("\n" + output.tally(counts, LEVELS, "thread"))
        click.echo(f"Low is up to {bounds.low:g}, and medium up to {bounds.medium:g}.")
    return counts


def _view(result: _Result, level: Level) -> Iterator[str]:
    incivility = result.incivility
    name = output.titled(result.id, result.title, output.width() - _MARGIN)
    start = click.style(level.ljust(7), fg=_COLOURS[level], bold=True)
    yield f"{start}{incivility.score:+7.2f}  {name}"
    details = output.counted(incivility.counted, "comment")
    if result.after:
        details += f" after comment {result.after}"
    if incivility.counted:
        shown = (f"{count:,} {name}" for name, count in incivility.counts.items() if count)
        details += ": " + ", ".join(shown).replace("_", " ")
    if incivility.skipped:
        details += f"; {incivility.skipped:,} skipped"
    yield click.style(output.wrapped(details, _MARGIN), dim=True)
