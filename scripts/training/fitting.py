"""The fine-tuning loop."""

from __future__ import annotations

import random
from collections.abc import Iterable, Sequence

import torch
from tqdm import tqdm

from scripts.training import recipe
from scripts.training.example import Example
from scripts.training.network import ALL_HEADS, Network
from scripts.training.vocabulary import Windows

Encoded = tuple[Windows, dict[str, float]]
Step = list[Encoded]

_JUNK = torch.tensor([head == "junk" for head in ALL_HEADS])
_WEIGHTS = torch.tensor([recipe.HEAD_WEIGHTS.get(head, 1.0) for head in ALL_HEADS])
_CAUSES = ("edge", "breach", "advert", "positive")


def steps_of(network: Network, examples: Iterable[Example], rng: random.Random) -> list[Step]:
    """The examples as tokens, shuffled and cut into whole steps."""
    encoded = [_encode(network, each) for each in examples]
    encoded = [each for each in encoded if each[0]]
    rng.shuffle(encoded)
    size = recipe.STEP_EXAMPLES
    return [encoded[start : start + size] for start in range(0, len(encoded) - size + 1, size)]


def fine_tune(
    network: Network, steps: Sequence[Step], rate: float, frozen_layers: int = recipe.FROZEN_LAYERS
) -> None:
    """The rate warms up, and then falls in a straight line."""
    optimizer = torch.optim.AdamW(_groups(network, rate, frozen_layers), fused=True)
    warm_up = max(1, len(steps) // 15)
    schedule = torch.optim.lr_scheduler.LambdaLR(
        optimizer, lambda step: min((step + 1) / warm_up, 1.02 - step / len(steps))
    )
    running = 0.0
    progress = tqdm(steps, mininterval=30)
    for step in progress:
        loss = _loss(network, step)
        torch.autograd.backward(loss)
        torch.nn.utils.clip_grad_norm_(network.parameters(), 5.0, foreach=True)
        optimizer.step()
        schedule.step()
        optimizer.zero_grad()
        running += 0.02 * (loss.item() - running)
        progress.set_postfix(loss=running, refresh=False)


def _groups(network: Network, rate: float, frozen_layers: int) -> list[dict[str, object]]:
    """Lower layers learn more slowly, and the lowest not at all."""
    layers = network.encoder.encoder.layer
    network.encoder.requires_grad_(False)
    groups: list[dict[str, object]] = [
        {"params": network.heads.parameters(), "lr": recipe.HEAD_RATE}
    ]
    for depth, layer in enumerate(reversed(layers[frozen_layers:])):
        layer.requires_grad_(True)
        groups.append({"params": layer.parameters(), "lr": rate * recipe.LAYER_DECAY**depth})
    return groups


def _encode(network: Network, example: Example) -> Encoded:
    """The middle of a long comment is mostly technical, so training reads its ends."""
    windows = network.windows(example.text)
    sharp = any(example.targets.get(head, 0) > 0.3 for head in _CAUSES)
    most = recipe.SHARP_WINDOWS if sharp else recipe.CALM_WINDOWS
    if len(windows) > most:
        windows = [*windows[: most // 2], *windows[-most // 2 :]]
    return windows, example.targets


def _loss(network: Network, step: Step) -> torch.Tensor:
    """Windows are pooled as the runtime pools them. Unknown labels cost nothing."""
    rows = network([window for each, _ in step for window in each])
    parts = rows.split([len(each) for each, _ in step])
    logits = torch.stack([torch.where(_JUNK, part.amin(0), part.amax(0)) for part in parts])
    targets = torch.tensor([[known.get(head, 0.0) for head in ALL_HEADS] for _, known in step])
    is_known = torch.tensor([[head in known for head in ALL_HEADS] for _, known in step])
    total = torch.nn.functional.binary_cross_entropy_with_logits(
        logits, targets, weight=_WEIGHTS * is_known, reduction="sum"
    )
    return total / len(step)
