"""Reads an exported model back into PyTorch, so that training can go on from it."""

from __future__ import annotations

import json
from pathlib import Path

import gguf
import torch

from comity.models import weights
from comity.models.heads import HEADS
from scripts.training.export import Trained, named_tensors
from scripts.training.network import Network


@torch.no_grad()
def restore(path: Path) -> Trained:
    """The weights keep the rounding of their 8 bits. Heads that were not exported start anew."""
    weights.verify(path)
    reader = gguf.GGUFReader(path)
    stored = {tensor.name: tensor for tensor in reader.tensors}
    network = Network()
    for name, parameter in named_tensors(network).items():
        parameter.copy_(torch.tensor(gguf.dequantize(stored[name].data, stored[name].tensor_type)))
    heads = json.loads(reader.fields[weights.HEADS_KEY].contents())
    network.heads.weight[: len(HEADS)] = torch.tensor([heads["weights"][head] for head in HEADS])
    network.heads.bias[: len(HEADS)] = torch.tensor([heads["bias"][head] for head in HEADS])
    return Trained(network, heads["calibration"], heads["fitted"])
