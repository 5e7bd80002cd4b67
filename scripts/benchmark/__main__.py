"""Prints the tables of docs/performance.md. Run it on an idle Linux machine."""

from __future__ import annotations

import compileall
import json
import os
import platform
import random
import re
import sys
import timeit
import tomllib
from collections.abc import Sequence
from importlib.metadata import version
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

import click
from huggingface_hub import snapshot_download

import comity
from comity.core.prose import read_prose
from comity.models import weights
from comity.models.encoder import Encoder
from comity.models.windows import cut
from scripts.benchmark import growth
from scripts.benchmark.processes import best
from scripts.benchmark.sizes import installed_megabytes

_ROOT = Path(__file__).parents[2]
_DETOXIFY = "unitary/toxic-bert"
_SAME_ARCHITECTURE = "google-bert/bert-base-uncased"
_STARTS, _READINGS = 7, 3
"""The best of so many runs counts."""
_BREACH = "I tried the new release. You are an idiot, and your code is garbage."
_PEER_FILES = ["config.json", "model.safetensors", "tokenizer*.json", "vocab.txt"]


@click.command()
@click.argument("file", type=click.Path(exists=True, dir_okay=False))
@click.option(
    "--comments",
    "count",
    type=click.IntRange(min=20),
    default=200,
    help="How many of FILE's comments to sample.",
)
@click.option(
    "--peer",
    type=click.Choice([_DETOXIFY, _SAME_ARCHITECTURE]),
    default=_DETOXIFY,
    help="The model on the Hugging Face hub to compare with.",
)
@click.option("--growth", "of_growth", is_flag=True, help="Print the table of growth instead.")
def main(file: str, count: int, peer: str, of_growth: bool) -> None:
    """Measure Comity and the peer on the real comments in FILE."""
    bodies = [each.body for each in comity.read_comments(file) if not each.by_bot]
    random.Random(0).shuffle(bodies)
    spoken = (body for body in bodies if read_prose(body).sentences)
    with TemporaryDirectory() as folder:
        if of_growth:
            growth.print_table(list(spoken), Path(folder))
            return
        sample, downloaded = list(islice(spoken, count)), _download(peer)
        click.echo(f"{_conditions(len(sample), peer)}\n")
        _compare(sample, downloaded, Path(folder))


def _download(peer: str) -> Path:
    try:
        return Path(snapshot_download(peer, allow_patterns=_PEER_FILES))
    except OSError as error:
        other = f" `--peer {_SAME_ARCHITECTURE}` has its architecture." if peer == _DETOXIFY else ""
        problem = f"{peer} cannot be downloaded ({type(error).__name__}).{other}"
        raise click.ClickException(problem) from error


def _conditions(count: int, peer: str) -> str:
    named = re.search(r"model name\s*: (.+)", Path("/proc/cpuinfo").read_text())
    return (
        f"Measured against `{peer}` on {count} comments, with {len(os.sched_getaffinity(0))} cores "
        f"({named[1] if named else platform.machine()}),\nPython {platform.python_version()}, "
        f"PyTorch {version('torch')} and llama-cpp-python {version('llama-cpp-python')}:"
    )


def _compare(bodies: Sequence[str], peer: Path, folder: Path) -> None:
    # pip compiles what it installs, as it did the peer's packages, but not an editable source.
    compileall.compile_dir(_ROOT / "src", quiet=1)
    encoder = Encoder(weights.SHIPPED)
    starts = (*_both(bodies[:1], encoder, peer, folder), growth.classify([_BREACH], folder))
    ours_one, peer_one, breach = best(starts, _STARTS)
    ours, theirs = best(_both(bodies, encoder, peer, folder), _READINGS)
    ours_rate = len(bodies) / (ours.last - ours_one.first)
    peer_rate = len(bodies) / (theirs.last - peer_one.first)
    project = tomllib.loads((_ROOT / "pyproject.toml").read_text())["project"]
    ours_size = installed_megabytes(project["dependencies"], [_ROOT / "src", _ROOT / "prompts"])
    peer_size = installed_megabytes(["torch", "transformers"], [peer])
    click.echo("| | Comity | peer | times better |\n| --- | --- | --- | --- |")
    for what, mine, other in (
        ("start to first verdict, seconds", ours_one.first, peer_one.first),
        ("the same, for a breach", breach.first, peer_one.first),
        ("peak memory, MB", ours.megabytes, theirs.megabytes),
        ("installed size, MB", ours_size, peer_size),
    ):
        click.echo(f"| {what} | {mine:.4g} | {other:.4g} | {other / mine:.1f} |")
    for what, rate in (
        ("comments a second", ours_rate),
        ("the same, llama.cpp alone", _bare_rate(bodies, encoder)),
    ):
        click.echo(f"| {what} | {rate:.1f} | {peer_rate:.1f} | {rate / peer_rate:.1f} |")


def _both(
    bodies: Sequence[str], encoder: Encoder, peer: Path, folder: Path
) -> tuple[growth.Command, growth.Command]:
    windows = folder / f"windows-{len(bodies)}.json"
    windows.write_text(json.dumps(_windows(bodies, encoder)))
    return (
        growth.classify(bodies, folder),
        [sys.executable, Path(__file__).with_name("peer.py"), peer, windows],
    )


def _bare_rate(bodies: Sequence[str], encoder: Encoder) -> float:
    windows = _windows(bodies, encoder)
    return len(bodies) / min(
        timeit.repeat(lambda: encoder.embed(windows), number=1, repeat=_READINGS)
    )


def _windows(bodies: Sequence[str], encoder: Encoder) -> list[list[int]]:
    """Both models use BERT's uncased vocabulary, so the token ids serve either."""
    passages = (cut(read_prose(body).sentences, encoder.tokenize) for body in bodies)
    return [window for passage in passages for window in passage]


if __name__ == "__main__":
    main()
