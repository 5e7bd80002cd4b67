"""How time and memory grow at ten times the input."""

from __future__ import annotations

import json
import sys
from collections.abc import Callable, Sequence
from pathlib import Path
from tempfile import mkdtemp

import click

from comity.ledger import state
from comity.ledger.records import VerdictRecord
from scripts.benchmark.processes import run

Command = list[str | Path]

_COMITY: Command = [sys.executable, "-m", "comity"]
_SMALL = 100
_RECORDS_A_COMMENT = 50


def print_table(bodies: Sequence[str], folder: Path) -> None:
    cases: dict[str, Callable[[Sequence[str], Path], Command]] = {
        "comments, in `classify`": classify,
        "thread length, in `forecast`": _forecast,
        "ledger size, in `ledger merge`": _merge,
    }
    click.echo("| ten times the | time | memory |\n| --- | --- | --- |")
    for what, command in cases.items():
        small, large = (run(command(bodies[:size], folder)) for size in (_SMALL, 10 * _SMALL))
        time, memory = large.last / small.last, large.megabytes / small.megabytes
        click.echo(f"| {what} | ×{time:.1f} | ×{memory:.2f} |")


def classify(bodies: Sequence[str], folder: Path) -> Command:
    file = Path(mkdtemp(dir=folder), "comments.jsonl")
    lines = (json.dumps({"id": number, "body": body}) for number, body in enumerate(bodies))
    file.write_text("\n".join(lines))
    return [*_COMITY, "classify", file, "--json"]


def _forecast(bodies: Sequence[str], folder: Path) -> Command:
    file = folder / "thread.jsonl"
    comments = [{"author": f"user{n % 7}", "body": body} for n, body in enumerate(bodies)]
    file.write_text(json.dumps({"id": 1, "title": "", "comments": comments}))
    return [*_COMITY, "forecast", file, "--json"]


def _merge(bodies: Sequence[str], folder: Path) -> Command:
    count = len(bodies) * _RECORDS_A_COMMENT
    source = folder / f"ledger-{count}"
    with state.open_ledger(source) as ledger:
        ledger.note(*map(_record, range(count)))
    return [*_COMITY, "ledger", "merge", source, "--into", folder / f"merged-{count}"]


def _record(number: int) -> VerdictRecord:
    return VerdictRecord(
        thread=f"owner/repo#{number // 10}",
        comment=str(number),
        digest=str(number),
        classification="neutral",
        scores={"toxic": 0.0},
        model="benchmark",
    )
