"""How often Comity would speak in public, by a replay of files of threads.

python -m scripts.measure_restraint --state FOLDER --sampled ARCHIVE.jsonl...
"""

from __future__ import annotations

import json
import random
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from comity.analysis.analysts import ModelChoice, load_analysts
from comity.cli import output
from comity.cli.inputs import Input
from comity.core.thread import Thread
from comity.history.naming import Namer
from comity.history.recording import record_analyses
from comity.history.replay import Replayed, replay
from comity.ledger.readings import Readings
from comity.ledger.state import open_ledger
from comity.ledger.store import Ledger
from comity.policy.config import Config
from comity.policy.effects import REMINDER, Edit, Label, Post, React, Unlabel
from comity.readers.entry import ReadOptions

_LONG_THREAD = 100


def read_threads(files: Sequence[Path], sampled: bool) -> Iterator[Thread]:
    namer = Namer(output.warn)
    for file in files:
        with TemporaryDirectory() as folder:
            if sampled:
                lines = file.read_bytes().splitlines()
                file = Path(folder, file.name)
                file.write_bytes(b"\n".join(x for x in lines if json.loads(x).get("sampled")))
            yield from map(namer.thread, Input(str(file), ReadOptions()).threads())


def rows(replays: Sequence[Replayed]) -> Iterator[tuple[str, str]]:
    def share(count: int, total: int) -> str:
        return f"{count:,} of {total:,} ({count / (total or 1):.2%})"

    acts = [act for each in replays for act in each.acts]
    comments = sum(not c.by_bot for each in replays for c in each.thread.comments)
    reminders = [a for a in acts if isinstance(a.effect, Post) and a.effect.purpose == REMINDER]
    reactions = sum(isinstance(act.effect, React) for act in acts)
    yield "people's comments that get a reaction", share(reactions, comments)
    yield "threads that get a public reminder", share(len(reminders), len(replays))
    after_members = sum(act.cause.by_member for act in reminders)
    yield "reminders straight after a member's comment", share(after_members, len(reminders))
    for is_long, size in ((False, "under"), (True, "at least")):
        changes = (
            sum(isinstance(act.effect, Label | Unlabel | Edit) for act in each.acts)
            for each in replays
            if (len(each.thread.comments) >= _LONG_THREAD) == is_long
        )
        what = f"most label changes and edits in a thread of {size} {_LONG_THREAD} comments"
        yield what, str(max(changes, default=0))


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option(
    "--state", type=click.Path(path_type=Path), help="Keeps the scores for the next time."
)
@click.option("--model", type=click.Path(path_type=Path), help="Replaces the built-in weights.")
@click.option("--sampled", is_flag=True, help="Take only the threads that have `sampled: true`.")
@click.option("--show", default=0, help="Print this many of the comments that get a reaction.")
def main(
    files: tuple[Path, ...], state: Path | None, model: Path | None, sampled: bool, show: int
) -> None:
    """Replay FILES in assist mode, with the default config, and print the rates."""
    bodies: dict[tuple[str, str], str] = {}
    with open_ledger(state) if state else Ledger() as scores, Ledger() as ledger:
        analysts = load_analysts(ModelChoice(model), output.warn, known := Readings(scores))
        for thread in read_threads(files, sampled):
            record_analyses(ledger, thread, analysts)
            keys = (analysts.builtin.key(comment.body) for comment in thread.contributions)
            Readings(ledger).update({key: known[key] for key in keys if key in known})
            bodies |= {(thread.id, comment.id): comment.body for comment in thread.contributions}
        replays = list(replay(ledger, Config(), analysts.builtin, output.warn))
    output.print_table("Restraint", [("what", "measured"), *rows(replays)], 1)
    thanked = [
        bodies[each.thread.id, act.cause.id]
        for each in replays
        for act in each.acts
        if isinstance(act.effect, React)
    ]
    for body in random.Random(0).sample(thanked, min(show, len(thanked))):
        click.echo(f"- {output.shortened(body, 300)}")


if __name__ == "__main__":
    main()
