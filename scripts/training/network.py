"""The encoder with its heads, in PyTorch.

The forward pass is written out, because packing windows into rows without padding and keeping
all but attention in bfloat16 nearly doubles the speed of training on a CPU.
"""

from __future__ import annotations

from typing import Any

import torch
from torch.nn import functional
from transformers import AutoModel

from comity.core.prose import read_prose
from comity.models.calibration import Logits
from comity.models.heads import HEADS
from comity.models.windows import WINDOW
from scripts.training.corpora import SOURCE_HEADS
from scripts.training.recipe import BASE, Base
from scripts.training.vocabulary import Vocabulary, Windows, WordPieces

ALL_HEADS = (*HEADS, *SOURCE_HEADS)

_ROW = WINDOW + 2
_AT_ONCE = 64
_CAPABILITIES: dict[str, object] = getattr(torch.cpu, "get_capabilities", dict)()
"""Older releases of PyTorch do not tell them."""
_FASTEST = torch.bfloat16 if _CAPABILITIES.get("avx512_bf16") else torch.float32
"""A processor without bfloat16 instructions emulates them, many times more slowly."""


class Network(torch.nn.Module):
    """Scores a window from the mean of its token vectors, as llama.cpp pools them."""

    def __init__(self, base: Base = BASE, vocabulary: Vocabulary | None = None) -> None:
        super().__init__()
        self.base, self.vocabulary = base, vocabulary or WordPieces(base)
        self.encoder = AutoModel.from_pretrained(
            base.name, revision=base.revision, add_pooling_layer=False
        ).eval()
        words = self.encoder.get_input_embeddings()
        words.weight = torch.nn.Parameter(words.weight[list(self.vocabulary.rows)])
        self.heads = torch.nn.Linear(self.encoder.config.hidden_size, len(ALL_HEADS))
        torch.nn.init.zeros_(self.heads.weight)
        torch.nn.init.constant_(self.heads.bias, -2.5)

    def windows(self, markdown: str) -> Windows:
        """The token windows of a comment, cut exactly as the runtime cuts them."""
        return self.vocabulary.windows(read_prose(markdown).sentences)

    def forward(self, windows: Windows, precision: torch.dtype = _FASTEST) -> torch.Tensor:
        start, end = self.vocabulary.ends
        ids, positions, owners = _packed([[start, *window, end] for window in windows])
        same_window = owners[:, None, :, None] == owners[:, None, None, :]
        hidden = self.encoder.embeddings(input_ids=ids, position_ids=positions).to(precision)
        for layer in self.encoder.encoder.layer:
            hidden = _layer(layer, hidden, same_window)
        tokens = hidden.flatten(0, 1).float()
        members = owners.flatten() == torch.arange(len(windows))[:, None]
        pooled = members.float() @ tokens / members.sum(1, keepdim=True)
        logits: torch.Tensor = self.heads(pooled)
        return logits

    @torch.no_grad()
    def logits(self, windows: Windows, precision: torch.dtype = _FASTEST) -> Logits:
        """A row for each window, and a column for each shipped head."""
        parts = (windows[first : first + _AT_ONCE] for first in range(0, len(windows), _AT_ONCE))
        return [row for part in parts for row in self(part, precision)[:, : len(HEADS)].tolist()]


def _packed(sequences: Windows) -> tuple[torch.Tensor, ...]:
    """Fit sequences into rows, longest first: token ids, positions, and whose each token is."""
    rows: list[list[tuple[int, int, int]]] = []
    for owner in sorted(range(len(sequences)), key=lambda owner: -len(sequences[owner])):
        cells = [(token, position, owner) for position, token in enumerate(sequences[owner])]
        row = next((row for row in rows if len(row) + len(cells) <= _ROW), None)
        if row is None:
            rows.append(cells)
        else:
            row.extend(cells)
    return torch.tensor([row + [(0, 0, -1)] * (_ROW - len(row)) for row in rows]).unbind(-1)


def _layer(layer: Any, hidden: torch.Tensor, same_window: torch.Tensor) -> torch.Tensor:
    attention, output = layer.attention.self, layer.attention.output
    query, key, value = (
        torch.unflatten(_linear(part, hidden), -1, (attention.num_attention_heads, -1)).transpose(
            1, 2
        )
        for part in (attention.query, attention.key, attention.value)
    )
    mixed = functional.scaled_dot_product_attention(
        query.float(), key.float(), value.float(), same_window
    )
    mixed = mixed.to(hidden.dtype).transpose(1, 2).flatten(2)
    hidden = output.LayerNorm(hidden + _linear(output.dense, mixed))
    wide = functional.gelu(_linear(layer.intermediate.dense, hidden))
    result: torch.Tensor = layer.output.LayerNorm(hidden + _linear(layer.output.dense, wide))
    return result


def _linear(module: torch.nn.Linear, values: torch.Tensor) -> torch.Tensor:
    return functional.linear(values, module.weight.to(values.dtype), module.bias.to(values.dtype))
