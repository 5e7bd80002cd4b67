"""`comity forecast`: how likely each thread is to turn toxic."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import click

from comity.analysis.analysts import ModelChoice, load_analysts
from comity.analysis.derailment.forecast import Forecast, Level, level_of
from comity.cli import output
from comity.cli.inputs import Input, input_argument
from comity.cli.options import FOUND, fail_on_option, json_option, model_options
from comity.cli.preview import preview
from comity.cli.unproven import warn_if_unproven
from comity.core.thread import Thread

_COLOURS: dict[Level, str] = {"calm": "green", "tense": "yellow", "hot": "red"}
_BAR = 10
_LONGEST_LOGIN = 14
_TURN = ">"


@click.command("forecast")
@input_argument
@json_option
@fail_on_option("tense", "hot", help="Exit with status 3 if a thread is at this level or above.")
@model_options
def command(source: Input, as_json: bool, fail_on: str | None, choice: ModelChoice) -> None:
    """Forecast whether each thread will turn toxic.

    FILE holds threads as JSON Lines or JSON, or one comment a row as CSV or TSV. It may be - for
    standard input, or the URL of a thread on GitHub. A thread is calm, tense from a probability
    of 0.3, or hot above 0.7.

    \b
    Examples:
      comity forecast examples/thread.jsonl
      comity forecast https://github.com/OWNER/REPO/issues/123
      gh issue view 123 --json title,body,author,comments | comity forecast -
      comity forecast threads.csv --json --fail-on hot
    """
    analysts = load_analysts(choice, output.warn)
    warn_if_unproven(choice, analysts)
    forecaster = analysts.forecaster
    counts: Counter[Level] = Counter()
    for entry in source.threads():
        forecast = forecaster.forecast(entry.item)
        if as_json:
            output.print_json({**forecast.to_json(), "id": entry.id})
        else:
            click.echo(("\n" if counts else "") + "\n".join(_view(entry.item, forecast)))
        counts[forecast.level] += 1
    if not as_json and counts.total() > 1:
        click.echo("\n" + output.tally(counts, _COLOURS, "thread"))
    found = counts["hot"] or (fail_on == "tense" and counts["tense"])
    if fail_on and found and not source.errors:
        raise click.exceptions.Exit(FOUND)


def _view(thread: Thread, forecast: Forecast) -> Iterator[str]:
    yield click.style(output.titled(f"Thread {thread.id}", thread.title, output.width()), bold=True)
    level = click.style(forecast.level.capitalize(), fg=_COLOURS[forecast.level], bold=True)
    source = ", says the chat model" if forecast.tier == "chat" else ""
    yield f"{level}: the probability that it turns toxic is {forecast.probability:.2f}{source}."
    yield ""
    yield output.wrapped(forecast.summary, 2)
    if thread.comments:
        yield ""
        yield from _curve(thread, forecast)


def _curve(thread: Thread, forecast: Forecast) -> Iterator[str]:
    """A row for each comment: its number, its author, the probability after it, and its start."""
    logins = [comment.author or "-" for comment in thread.comments]
    digits = len(str(len(logins)))
    login_width = min(max(map(len, logins)), _LONGEST_LOGIN)
    rows = zip(thread.comments, logins, forecast.curve, strict=True)
    for number, (comment, login, probability) in enumerate(rows, 1):
        mark = _TURN if number == forecast.turning_point else " "
        who = f"{mark} {number:>{digits}}  {output.padded(login, login_width)}"
        start = f"{who}  {_bar(probability)} {probability:.2f}  "
        yield start + preview(comment, max(output.width() - len(click.unstyle(start)), 10))
    if forecast.turning_point:
        yield click.style(f"\n{_TURN} marks where the tone turned.", dim=True)


def _bar(probability: float) -> str:
    filled = round(probability * _BAR)
    colour = _COLOURS[level_of(probability)]
    return click.style("█" * filled, fg=colour) + click.style("·" * (_BAR - filled), dim=True)
