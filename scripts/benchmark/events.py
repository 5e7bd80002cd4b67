"""What one event costs, in calls and in CPU time, and what a pile-on does to alerts."""

from __future__ import annotations

import os
import resource
import subprocess
import sys
from collections import Counter
from datetime import UTC, datetime, timedelta
from pathlib import Path
from statistics import median
from typing import Any

import click
import time_machine

from scripts.benchmark.community import History, repository
from tests.fake_github import shapes
from tests.fake_github.limits import RateLimit
from tests.fake_github.receivers import delivered
from tests.samples import CALM, HOT, INSULT, PLAIN

_DESK = "acme/desk"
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
@click.option("--desk", is_flag=True, help="Alert on a desk as well as on Slack.")
def pile_on(at_once: int, desk: bool) -> None:
    """200 comments within an hour, 34 of them breaches, under the real rate limit."""
    with repository() as (github, workflow, _):
        if desk:
            github.private[_DESK] = True
            workflow.environment |= {"COMITY_ALERT_REPOSITORY": _DESK, "COMITY_ALERT_TOKEN": "desk"}
        topic = github.converse(CALM).topic
        workflow.sweep()
        github.rate_limit = RateLimit()
        limited = 0
        for start in range(0, 200, at_once):
            events = [
                github.reply(topic, *(_heated(n) if n % 6 else (f"user-{n}", f"{INSULT} ({n})")))
                for n in range(start, min(start + at_once, 200))
            ]
            for run in [workflow.run(event, upload=False) for event in events]:
                limited += "rate limit" in run.stderr
                if path := run.outputs["state-path"]:
                    workflow.upload(Path(path))
        click.echo(f"{limited} runs met the limit. Within the hour: {_alerts(github, topic)}")
        github.rate_limit = None
        workflow.sweep()
        click.echo(f"After the next sweep: {_alerts(github, topic)}")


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
                first = _cpu_time(github, workflow, upload=False)
            workflow.upload(history.write(file, max(recent, 125), snapshot_at, now))
            workflow.run(github.event("push"))
            usual = median(_cpu_time(github, workflow) for _ in range(5))
            click.echo(f"{comments:,} comments: {usual:.2f} s, and {first:.2f} s after a snapshot")


def _heated(number: int) -> tuple[str, str]:
    return f"user-{number}", f"{HOT[3 + number % 4][1]} ({number})"


def _calls(run: Any) -> int:
    return sum(not each.path.startswith(("/storage/", "/webhooks/")) for each in run.requests)


def _alerts(github: Any, topic: Any) -> str:
    messages = [message["text"] for message in delivered(github, "slack")]
    named = Counter(word for text in messages for word in text.split())
    filed = " ".join(post.body for post in github.posts() if post.topic.repository == _DESK)
    links = [shapes.page_of(post) for post in topic.posts if post.body.startswith(INSULT)]
    untold = sum(not named[link] and link not in filed for link in links)
    twice = sum(named[link] > 1 for link in links)
    return (
        f"of {len(links)} breaches, {untold} untold and {twice} twice, in {len(messages)} messages"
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
