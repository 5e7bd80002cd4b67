"""How often Comity would speak in public, by a replay. docs/measurements.md has the commands."""

from __future__ import annotations

import json
import lzma
import random
import shelve
from collections import ChainMap
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory

import click

from comity.analysis.analysts import Analysts, ModelChoice, load_analysts
from comity.cli import output
from comity.cli.inputs import Input
from comity.core.thread import Thread
from comity.history.naming import Namer
from comity.history.recording import record_analyses
from comity.history.replay import Replayed, replay
from comity.ledger.readings import Readings
from comity.ledger.state import open_ledger
from comity.ledger.store import Ledger
from comity.models.reading import Reading
from comity.policy.config import Config
from comity.policy.effects import REMINDER, Alert, Edit, Effect, Label, Post, React, Unlabel
from comity.readers.entry import ReadOptions
from scripts.training.archives import WHOLE, read_archives
from scripts.training.case import whole_sample
from scripts.training.github import read_cases

_LONG_THREAD = 100


def read_threads(files: Sequence[Path], sampled: bool) -> Iterator[Thread]:
    namer = Namer(output.warn)
    for file in files:
        if sampled:
            lines = file.read_bytes().splitlines()
            yield from _threads_in((x for x in lines if json.loads(x).get("sampled")), namer)
        else:
            yield from map(namer.thread, Input(str(file), ReadOptions()).threads())


def held_out_threads(folder: Path) -> Iterator[Thread]:
    """The model card's sample of whole repositories, with the times and roles that it drops."""
    wanted = {case.thread.id for case in whole_sample(read_archives(folder), "test")}
    lines: dict[str, bytes] = {}
    for name in WHOLE:
        with lzma.open(folder / f"{name}.jsonl.xz") as archive:
            for line in archive:
                if (thread := json.loads(line)["id"]) in wanted:
                    lines.setdefault(thread, line)
    return _threads_in(lines.values(), Namer(output.warn))


def derailing_threads(folder: Path) -> Iterator[Thread]:
    """Those of the test split, up to their first toxic comment.

    They have no times or roles, so each counts as open, recent and without a member's comment.
    """
    for case in read_cases(folder):
        if (case.split, case.outcome) == ("test", "derailed"):
            yield replace(case.thread, comments=case.thread.comments[: case.first_toxic])


def _threads_in(lines: Iterable[bytes], namer: Namer) -> Iterator[Thread]:
    with TemporaryDirectory() as folder:
        (file := Path(folder, "threads.jsonl")).write_bytes(b"\n".join(map(bytes.strip, lines)))
        yield from map(namer.thread, Input(str(file), ReadOptions()).threads())


def rows(replays: Sequence[Replayed]) -> Iterator[tuple[str, str]]:
    acts = [act for each in replays for act in each.acts]
    comments = sum(not c.by_bot for each in replays for c in each.thread.comments)
    reminders = [a for a in acts if _is_reminder(a.effect)]
    reactions = sum(isinstance(act.effect, React) for act in acts)
    yield "people's comments that get a reaction", _share(reactions, comments)
    yield "threads that get a public reminder", _share(len(reminders), len(replays))
    after_members = sum(act.cause.by_member for act in reminders)
    yield "reminders straight after a member's comment", _share(after_members, len(reminders))
    for is_long, size in ((False, "under"), (True, "at least")):
        changes = (
            sum(isinstance(act.effect, Label | Unlabel | Edit) for act in each.acts)
            for each in replays
            if (len(each.thread.comments) >= _LONG_THREAD) == is_long
        )
        what = f"most label changes and edits in a thread of {size} {_LONG_THREAD} comments"
        yield what, str(max(changes, default=0))


def warning_rows(replays: Sequence[Replayed]) -> Iterator[tuple[str, str]]:
    """For threads that end just before their first toxic comment."""
    for what, counts in (
        ("a public reminder", _is_reminder),
        ("a label or an alert", lambda e: isinstance(e, Label | Alert)),
    ):
        warned = sum(any(counts(act.effect) for act in each.acts) for each in replays)
        yield f"derailing threads that get {what} in time", _share(warned, len(replays))


def _is_reminder(effect: Effect) -> bool:
    return isinstance(effect, Post) and effect.purpose == REMINDER


def _share(count: int, total: int) -> str:
    return f"{count:,} of {total:,} ({count / (total or 1):.2%})"


def _replayed(
    threads: Iterable[Thread], analysts: Analysts, known: Mapping[str, Reading]
) -> list[Replayed]:
    with Ledger() as ledger:
        for thread in threads:
            record_analyses(ledger, thread, analysts)
            keys = (analysts.builtin.key(comment.body) for comment in thread.contributions)
            Readings(ledger).update({key: known[key] for key in keys if key in known})
        return list(replay(ledger, Config(), analysts.builtin, output.warn))


_PATH = click.Path(path_type=Path)
_DATA = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command()
@click.argument("files", nargs=-1, type=click.Path(exists=True, path_type=Path))
@click.option("--held-out", type=_DATA, help="The archives, for the sample of the test projects.")
@click.option("--derailing", type=_DATA, help="The labelled threads, for those that derail.")
@click.option("--state", type=_PATH, help="Keeps the scores for the next time.")
@click.option("--readings", type=_PATH, help="The scores that `scripts.training measure` kept.")
@click.option("--model", type=_PATH, help="Replaces the built-in weights.")
@click.option("--sampled", is_flag=True, help="Take only FILES' threads that have `sampled: true`.")
@click.option("--show", default=0, help="Print this many of the comments that get a reaction.")
def main(
    files: tuple[Path, ...],
    held_out: Path | None,
    derailing: Path | None,
    state: Path | None,
    readings: Path | None,
    model: Path | None,
    sampled: bool,
    show: int,
) -> None:
    """Replay threads in assist mode, with the default config, and print the rates."""
    if not (files or held_out or derailing):
        raise click.UsageError("Give FILES, --held-out or --derailing.")
    threads = [*read_threads(files, sampled), *(held_out_threads(held_out) if held_out else ())]
    with ExitStack() as stack:
        scores = stack.enter_context(open_ledger(state) if state else Ledger())
        kept = stack.enter_context(shelve.open(str(readings))) if readings else {}
        known = ChainMap[str, Reading](Readings(scores), kept)
        analysts = load_analysts(ModelChoice(model), output.warn, known)
        replays = _replayed(threads, analysts, known)
        table = list(rows(replays)) if threads else []
        if derailing:
            table += warning_rows(_replayed(derailing_threads(derailing), analysts, known))
    output.print_table("Restraint", [("what", "measured"), *table], 1)
    bodies = {(t.id, comment.id): comment.body for t in threads for comment in t.contributions}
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
