"""Runs the recipe's passes, and keeps each result under a digest of all that went into it."""

from __future__ import annotations

import hashlib
import json
import random
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

import click
import torch

from scripts.training import recipe
from scripts.training.example import Example
from scripts.training.fitting import Step, fine_tune, steps_of
from scripts.training.network import ALL_HEADS, Network

Drawn = Mapping[str, Sequence[Example]]
"""The examples of a pass, by source."""
Lesson = tuple[float, Callable[[random.Random], Drawn]]
"""A pass's rate, and what draws its examples."""


def train(network: Network, lessons: Iterable[Lesson], work: Path) -> list[Path]:
    """Each pass's checkpoint. One whose start, examples and settings are unchanged is reused."""
    torch.set_num_threads(recipe.THREADS)
    digest, paths = network.base.revision, []
    for number, (rate, draw) in enumerate(lessons, 1):
        rng = random.Random(f"{recipe.SEED}/{number}")
        drawn = draw(rng)
        steps = steps_of(network, (each for examples in drawn.values() for each in examples), rng)
        digest = pass_digest(digest, rate, steps)
        paths.append(path := work / f"pass-{number}-{digest}.pt")
        counts = ", ".join(f"{len(examples)} {source}" for source, examples in drawn.items())
        tokens = sum(len(window) for step in steps for each, _ in step for window in each)
        click.echo(f"{path.name}: {counts}; {tokens} tokens", err=True)
        if path.exists():
            network.load_state_dict(torch.load(path))
            continue
        fine_tune(network, steps, rate)
        work.mkdir(parents=True, exist_ok=True)
        torch.save(network.state_dict(), path.with_suffix(".draft"))
        path.with_suffix(".draft").replace(path)
    return paths


def averaged(network: Network, checkpoints: Sequence[Path]) -> Network:
    """The network, with the mean of the checkpoints' weights."""
    states = [torch.load(path) for path in checkpoints]
    network.load_state_dict({key: sum(s[key] for s in states) / len(states) for key in states[0]})
    return network


def pass_digest(start: str, rate: float, steps: Sequence[Step]) -> str:
    fitting = (recipe.FROZEN_LAYERS, recipe.HEAD_RATE, recipe.LAYER_DECAY, recipe.HEAD_WEIGHTS)
    content = json.dumps([start, rate, fitting, ALL_HEADS, steps], sort_keys=True)
    return hashlib.sha256(content.encode()).hexdigest()[:12]
