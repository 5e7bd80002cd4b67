"""`comity report`: the dashboard, or its rows as CSV or JSON."""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, redirect_stdout
from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Literal, get_args

import click

from comity.analysis.analysts import ModelChoice
from comity.analysis.incivility.levels import Bounds
from comity.cli import output
from comity.cli.incivility_options import levels_option
from comity.cli.inputs import reading_options
from comity.cli.options import json_option, model_options
from comity.cli.sources import config_option, gathered, is_ledger, sources_argument
from comity.core.environment import Environment
from comity.core.errors import InputError
from comity.desk.channels import desk_from
from comity.github.client import GitHub
from comity.ledger.records import Record
from comity.policy.config import Config
from comity.readers.entry import ReadOptions
from comity.report import audit, comparison, dashboard, outcomes, tables
from comity.report.files import replacing
from comity.report.overview import Overview, overview_of
from comity.report.wording import headline, reasons

Form = Literal["html", "csv", "json"]
Rows = Literal["audit", "threads", "periods", "cases"]

_FORMS: dict[str, Form] = {
    ".html": "html",
    ".htm": "html",
    ".csv": "csv",
    ".json": "json",
    ".jsonl": "json",
}
_MOST_LISTED = 10


@click.command("report")
@sources_argument
@click.option(
    "--output",
    "-o",
    "target",
    metavar="FILE",
    type=click.Path(dir_okay=False, allow_dash=True),
    help=f"Where to write: .html, .csv, .json or .jsonl. The page's default is {dashboard.FILE}.",
)
@json_option
@click.option("--csv", "as_csv", is_flag=True, help="Print CSV, for spreadsheets.")
@click.option(
    "--rows",
    type=click.Choice(get_args(Rows), case_sensitive=False),
    help="What CSV or JSON lists: the audit trail (default), the threads, the charts' periods, "
    "or counts of the cases on the desk in COMITY_ALERT_REPOSITORY.",
)
@click.option(
    "--since",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="YYYY-MM-DD",
    help="Leave out threads with no comment since this day, and count comments from it.",
)
@config_option
@levels_option
@reading_options
@model_options
def command(
    sources: tuple[str, ...],
    target: str | None,
    as_json: bool,
    as_csv: bool,
    rows: Rows | None,
    since: datetime | None,
    config: Config,
    bounds: Bounds | None,
    options: ReadOptions,
    choice: ModelChoice,
) -> None:
    """Write a dashboard: one HTML page that needs no server and makes no request.

    A SOURCE is a state folder, a ledger, a downloaded artifact or a file of threads, and by default
    the folder that `comity scan` filled. Several are merged. COMITY_STATE_KEY opens a sealed one.

    \b
    Examples:
      comity report examples/threads.jsonl
      comity report shard-*/ -o community.html
      comity report --since 2026-01-01
      comity report --json
      comity report --rows threads -o threads.csv
      comity report --rows cases --csv
    """
    form = _form(target, as_json, as_csv, rows)
    target = target or (dashboard.FILE if form == "html" else "-")
    _protect(target, sources)
    if rows == "cases":
        with _opened(target, form) as file:
            _write_table(file, target, form, outcomes.COLUMNS, _case_rows(since))
        return
    with gathered(sources, choice, options) as ledger:
        overview, trail = None, audit.trail(ledger)
        if form == "html" or rows in ("threads", "periods") or since:
            day = since.date() if since else None
            overview = overview_of(ledger, config, datetime.now(UTC), bounds, day)
            trail = filter(overview.covers, trail)
        with _opened(target, form) as file:
            if overview and form == "html":
                file.write(dashboard.render(overview, trail))
            else:
                _write_table(file, target, form, *_table(trail, overview, rows, form))
        if target != "-":
            lines = _view(overview) if overview and form == "html" else ()
            click.echo("\n".join((*lines, f"Wrote {output.safe(target)}.")), err=as_json)


def _form(target: str | None, as_json: bool, as_csv: bool, rows: Rows | None) -> Form:
    if as_json and as_csv:
        raise click.UsageError("give --json or --csv, not both")
    named = _FORMS.get(Path(target or "").suffix.lower())
    form = "json" if as_json else "csv" if as_csv else named or "html"
    if named and named != form:
        raise click.UsageError(f"--{form} does not fit the suffix of {output.safe(target)}")
    if rows and form == "html":
        raise click.UsageError("--rows needs --csv or --json")
    return form


def _protect(target: str, sources: Sequence[str]) -> None:
    if target == "-" or not (path := Path(target)).is_file():
        return
    if is_ledger(path) or any(Path(each).exists() and path.samefile(each) for each in sources):
        raise click.UsageError(
            f"{output.safe(target)} is a source or a ledger: choose another name"
        )


@contextmanager
def _opened(target: str, form: Form) -> Iterator[IO[str]]:
    if target == "-":
        yield sys.stdout
        sys.stdout.flush()
    else:
        with replacing(Path(target), "utf-8-sig" if form == "csv" else "utf-8") as file:
            yield file


def _table(
    trail: Iterable[Record], overview: Overview | None, rows: Rows | None, form: Form
) -> tuple[Sequence[str], Iterable[tables.Row]]:
    if overview and rows == "threads":
        return tables.THREAD_COLUMNS, tables.thread_rows(overview)
    if overview and rows == "periods":
        return tables.PERIOD_COLUMNS, tables.period_rows(overview)
    return tables.AUDIT_COLUMNS, (
        tables.audit_row(record) if form == "csv" else record.to_json() for record in trail
    )


def _case_rows(since: datetime | None) -> list[tables.Row]:
    environment = Environment.read()
    if not (desk := desk_from(environment, GitHub.from_environment(environment))):
        raise InputError(
            "cases are on the desk: set COMITY_ALERT_REPOSITORY and COMITY_ALERT_TOKEN"
        )
    return list(outcomes.rows(desk.files, since.date() if since else None))


def _write_table(
    file: IO[str], target: str, form: Form, columns: Sequence[str], rows: Iterable[tables.Row]
) -> None:
    if form == "csv":
        tables.write_csv(file, columns, rows, output.safe)
    elif target.lower().endswith(".json"):
        tables.write_json_list(file, rows)
    else:
        with redirect_stdout(file):
            for row in rows:
                output.print_json(row)


def _view(overview: Overview) -> Iterator[str]:
    yield click.style(f"{headline(overview)}.", bold=True)
    for case in overview.urgent[:_MOST_LISTED]:
        yield f"  {reasons(case):24}{output.titled(case.id, case.title, output.width() - 26)}"
    if len(overview.urgent) > _MOST_LISTED:
        yield f"  and {len(overview.urgent) - _MOST_LISTED:,} more"
    if compared := comparison.sentence(overview.trend):
        yield output.wrapped(compared)
