"""Writes the trained network as one GGUF file that llama.cpp runs."""

from __future__ import annotations

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import gguf
import numpy as np
import torch
from numpy.typing import NDArray

from comity.models import weights
from comity.models.calibration import Blend
from comity.models.heads import HEADS
from scripts.training.network import Network


@dataclass(frozen=True)
class Trained:
    """All that the file holds."""

    network: Network
    blends: Mapping[str, Blend | Sequence[Blend]]
    """The calibration of the heads."""
    fitted: Mapping[str, Any]
    """The small models that read the heads' scores."""
    facts: Mapping[str, Any] = field(default_factory=dict)
    """What else the runtime reads beside the heads."""


def export(trained: Trained, path: Path) -> None:
    """The old file stays in place until the new one is whole."""
    network = trained.network
    draft = path.with_suffix(".draft")
    writer = gguf.GGUFWriter(draft, "bert")
    _add_architecture(writer, network)
    network.vocabulary.write(writer)
    heads = {**_heads(network), "calibration": trained.blends, "fitted": trained.fitted}
    heads |= trained.facts
    writer.add_string(weights.HEADS_KEY, json.dumps(heads, separators=(",", ":")))
    for name, tensor in named_tensors(network).items():
        kind = network.base.embeddings if name.startswith("token_embd") else "Q8_0"
        _add_tensor(writer, name, tensor.detach().numpy(), gguf.GGMLQuantizationType[kind])
    writer.write_header_to_file()
    writer.write_kv_data_to_file()
    writer.write_tensors_to_file()
    writer.close()
    weights.seal(draft)
    draft.replace(path)


def named_tensors(network: Network) -> dict[str, torch.Tensor]:
    """The encoder's parameters, by the names that llama.cpp gives them."""
    names = gguf.get_tensor_name_map(gguf.MODEL_ARCH.BERT, network.encoder.config.num_hidden_layers)
    return {
        names.get_name(name, (".weight", ".bias")): tensor
        for name, tensor in network.encoder.named_parameters()
    }


def _heads(network: Network) -> dict[str, Any]:
    rows = network.heads.weight.detach().double().numpy().round(5).tolist()
    return {
        "format": weights.FORMAT,
        "weights": dict(zip(HEADS, rows, strict=False)),
        "bias": dict(zip(HEADS, network.heads.bias.tolist(), strict=False)),
    }


def _add_architecture(writer: gguf.GGUFWriter, network: Network) -> None:
    config = network.encoder.config
    writer.add_name("comity-builtin")
    writer.add_context_length(config.max_position_embeddings)
    writer.add_embedding_length(config.hidden_size)
    writer.add_feed_forward_length(config.intermediate_size)
    writer.add_block_count(config.num_hidden_layers)
    writer.add_head_count(config.num_attention_heads)
    writer.add_layer_norm_eps(config.layer_norm_eps)
    writer.add_causal_attention(False)
    writer.add_pooling_type(gguf.PoolingType.MEAN)
    writer.add_token_type_count(config.type_vocab_size)


def _add_tensor(
    writer: gguf.GGUFWriter, name: str, values: NDArray[np.float32], kind: gguf.GGMLQuantizationType
) -> None:
    if values.ndim == 1 or name.startswith(("position_embd", "token_types")):
        writer.add_tensor(name, values)
    else:
        writer.add_tensor(name, gguf.quants.quantize(values, kind), raw_dtype=kind)
