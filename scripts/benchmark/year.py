"""The artifacts that a private repository holds after a year. docs/cost.md has the method."""

from __future__ import annotations

import shutil
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import mean
from typing import Any

import click
import time_machine

from comity.policy.config import Config
from scripts.benchmark.community import History, repository
from tests.fake_github.workflow import FOLD_DAYS

_YEAR = 365
_STEP = 5
"""Days between the folds that are really made."""
_SWEEPS_A_DAY = 4
_REPORT_DAYS = 3
"""As in action.yml."""


@click.command()
@click.argument("comments_a_day", type=click.IntRange(25))
@click.option("--first-day", default=0, help="Skip to this day, with the history so far.")
def main(comments_a_day: int, first_day: int) -> None:
    """Simulate a year with this many comments a day."""
    history, days = History(), _STEP
    delta = mean(history.delta_sizes[: comments_a_day // _SWEEPS_A_DAY])
    with repository() as (github, workflow, folder), time_machine.travel(_now()) as clock:
        if earlier := min(first_day, Config().state.keep_days):
            start = _now() - timedelta(days=earlier)
            workflow.upload(_history(history, folder, comments_a_day * earlier, start))
        peak = fold = 0
        for day in range(first_day + days, _YEAR + 1, days):
            start = _now()
            clock.shift(timedelta(days=days))
            written = _history(history, folder, comments_a_day * days, start)
            events = workflow.upload(written)
            # Only the last run makes the dashboard, which takes most of a sweep's time.
            run = workflow.sweep() if day + days > _YEAR else workflow.run(github.event("push"))
            assert run.status == 0 and not run.stderr.count("Warning"), run.stderr
            size, events.expired = len(github.artifacts[-1].content), True
            is_snapshot = run.outputs["state-part"] == "snapshot"
            # The folds before a snapshot are the largest: the last one, and what has come since.
            each = fold + len(events.content) if is_snapshot else size
            fold = 0 if is_snapshot else size
            _stand_in(github, each * (_SWEEPS_A_DAY * days - 1), retention_days=FOLD_DAYS)
            _stand_in(github, delta * comments_a_day * days)
            if page := run.outputs["report-path"]:
                report = workflow.upload(Path(page), name="comity-report")
                _stand_in(github, len(report.content) * (_SWEEPS_A_DAY * _REPORT_DAYS - 1))
                click.echo(f"A dashboard takes {len(report.content) / 1e6:.2f} MB.")
            shutil.rmtree(run.folder)
            peak = max(peak, github.stored)
            click.echo(
                f"day {day}: uploaded {size / 1e6:.2f} MB, holds {github.stored / 1e6:.0f} MB"
            )
    click.echo(f"The peak is {peak / 1e6:.0f} MB. An event uploads {delta / 1e3:.1f} kB.")


def _now() -> datetime:
    return datetime.now(UTC)


def _history(history: History, folder: Path, comments: int, start: datetime) -> Path:
    return history.write(folder / "ledger.sqlite", comments, start, _now())


def _stand_in(github: Any, size: float, **fields: int) -> None:
    """Takes the room of the uploads that are not really made."""
    github.upload(bytes(round(size)), name="stand-in", **fields)


if __name__ == "__main__":
    main()
