"""What one event costs, in calls and in CPU time, and what a pile-on does to alerts."""

from __future__ import annotations

import os
import resource
import subprocess
import sys
from collections.abc import Sequence
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median
from typing import Any

import click
import time_machine

from comity.bot.outcome import Outcome
from comity.bot.rate_limit import wait_for_allowance
from comity.github.client import GitHub
from scripts.benchmark.community import History, repository
from tests.fake_github import shapes
from tests.fake_github.limits import RateLimit
from tests.fake_github.receivers import delivered
from tests.samples import CALM, HOT, INSULT, PLAIN

_WAIT_MINUTES = 45
"""As in the schedule's template."""
_KEY = {"COMITY_STATE_KEY": "a passphrase for the benchmark"}


@click.group()
def main() -> None:
    """Measure events against the fake GitHub."""


@main.command()
def calls() -> None:
    """API calls for a comment and for a breach, in a hot thread of 800 comments."""
    for kind in ("issue", "pull_request", "discussion"):
        with repository() as (github, workflow, _):
            topic = github.open(*CALM[0], kind).topic
            for number in range(800):
                github.reply(topic, *((f"cy-{number}", INSULT) if number == 9 else _heated(number)))
            workflow.sweep()
            workflow.run(github.reply(topic, *_heated(0)))
            runs = [workflow.run(github.reply(topic, *w)) for w in (_heated(1), ("di", INSULT))]
            click.echo(f"{kind}: {' and '.join(str(_calls(run)) for run in runs)} calls")


@main.command("pile-on")
@click.option("--at-once", default=1, help="How many runs overlap.")
@click.option("--sweep-at", default=23, help="The minute at which the hourly sweep starts.")
def pile_on(at_once: int, sweep_at: int) -> None:
    """200 comments by strangers in an hour, 34 of them breaches, under the real rate limit."""
    start = datetime.now(UTC)
    with repository() as (github, workflow, _), time_machine.travel(start, tick=False) as clock:
        topic = github.converse(CALM).topic
        workflow.sweep()
        github.rate_limit = RateLimit()
        steps = [(18.0 * n, "comments", n) for n in range(0, 200, at_once)]
        steps += [(60.0 * (sweep_at + later), "schedule", 0) for later in (0, 60)]
        limited, sent_at = 0, list[datetime]()
        while steps:
            steps.remove(step := min(steps))
            second, what, first = step
            clock.move_to(start + timedelta(seconds=second))
            if what == "comments":
                limited += _comment(github, workflow, topic, range(first, 200)[:at_once])
            elif what == "schedule":
                steps.append((second + _wait_of_a_sweep(github), "sweep", 0))
            else:
                workflow.sweep()
            sent_at += [datetime.now(UTC)] * (len(delivered(github, "slack")) - len(sent_at))
        click.echo(f"{limited} runs met the limit. {_alerts(github, topic, sent_at)}")


@main.command()
def cpu() -> None:
    """CPU seconds of an event's process, with the real model and a state key."""
    history = History()
    for comments in (1000, 100_000):
        with repository() as (github, workflow, folder):
            workflow.environment |= _KEY
            now, recent = datetime.now(UTC), comments // 20
            snapshot_at, file = now - timedelta(days=9), folder / "ledger.sqlite"
            with time_machine.travel(snapshot_at):
                start = snapshot_at - timedelta(days=170)
                workflow.upload(history.write(file, comments - recent, start, snapshot_at))
                workflow.run(github.event("workflow_dispatch"))
            workflow.upload(history.write(file, max(recent, 125), snapshot_at, now))
            workflow.run(github.event("push"))
            usual = median(_cpu_time(github, workflow) for _ in range(5))
            # An event's process keeps the real time, and must find this snapshot new.
            workflow.run(github.event("workflow_dispatch"))
            first = _cpu_time(github, workflow, upload=False)
            click.echo(f"{comments:,} comments: {usual:.2f} s, and {first:.2f} s after a snapshot")


def _heated(number: int) -> tuple[str, str]:
    return f"user-{number}", f"{HOT[3 + number % 4][1]} ({number})"


def _calls(run: Any) -> int:
    return sum(not each.path.startswith(("/storage/", "/webhooks/")) for each in run.requests)


def _comment(github: Any, workflow: Any, topic: Any, numbers: range) -> int:
    """Their runs overlap. Returns how many of them met the rate limit."""
    turns = (_heated(n) if n % 6 else (f"user-{n}", f"{INSULT} ({n})") for n in numbers)
    events = [github.reply(topic, *turn, association="NONE") for turn in turns]
    runs = [workflow.run(event, upload=False) for event in events]
    for path in filter(None, (run.outputs["state-path"] for run in runs)):
        workflow.upload(Path(path))
    return sum("rate limit lifts" in run.stderr for run in runs)


def _wait_of_a_sweep(github: Any) -> float:
    """Comments go on meanwhile, so the wait is taken apart from the sweep's run."""
    waits: list[float] = []
    wait_for_allowance(GitHub(github.token, github.url), _WAIT_MINUTES, waits.append, Outcome())
    return sum(waits)


def _alerts(github: Any, topic: Any, sent_at: Sequence[datetime]) -> str:
    messages = [message["text"].split() for message in delivered(github, "slack")]
    breaches = [post for post in topic.posts if post.body.startswith(INSULT)]
    waits = [
        [
            (at - post.created_at) / timedelta(minutes=1)
            for words, at in zip(messages, sent_at, strict=True)
            if shapes.page_of(post) in words
        ]
        for post in breaches
    ]
    late = sum(not each or each[0] > 60 for each in waits)
    return (
        f"Of {len(breaches)} breaches, {late} had no alert within the hour, and "
        f"{sum(len(each) > 1 for each in waits)} had two. The longest wait was "
        f"{max(each[0] for each in waits if each):.0f} minutes. Slack got {len(messages)} messages."
    )


def _cpu_time(github: Any, workflow: Any, upload: bool = True) -> float:
    variables = workflow.prepare(github.open("ana", PLAIN))
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    command = [sys.executable, "-m", "comity", "run"]
    subprocess.run(command, env={**os.environ, **variables}, check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    if upload:
        workflow.upload(*Path(variables["RUNNER_TEMP"]).glob("comity-state/upload/*"))
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


if __name__ == "__main__":
    main()
