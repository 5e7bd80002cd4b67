"""How a network cuts prose into tokens, and how the runtime is told to cut the same ones."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from typing import Protocol

import gguf
from transformers import AutoTokenizer

from comity.models.windows import cut
from scripts.training.recipe import Base

Windows = list[list[int]]

_PLAIN = {"add_special_tokens": False, "split_special_tokens": True, "verbose": False}


class Vocabulary(Protocol):
    rows: Sequence[int]
    """For each token, its row in the base model's embeddings."""
    ends: tuple[int, int]
    """The tokens that open and close a window."""

    def windows(self, sentences: Sequence[str]) -> Windows: ...

    def write(self, writer: gguf.GGUFWriter) -> None: ...


class WordPieces:
    """The English base model's whole vocabulary."""

    def __init__(self, base: Base) -> None:
        self._tokenizer = AutoTokenizer.from_pretrained(base.name, revision=base.revision)
        self.rows: Sequence[int] = range(self._tokenizer.vocab_size)
        self.ends = (self._tokenizer.cls_token_id, self._tokenizer.sep_token_id)

    def windows(self, sentences: Sequence[str]) -> Windows:
        return cut(sentences, partial(self._tokenizer.encode, **_PLAIN))

    def write(self, writer: gguf.GGUFWriter) -> None:
        tokenizer = self._tokenizer
        pieces = tokenizer.convert_ids_to_tokens(list(self.rows))
        special = set(tokenizer.all_special_tokens)
        kinds = gguf.TokenType
        writer.add_tokenizer_model("bert")
        writer.add_token_list([piece if piece in special else _marked(piece) for piece in pieces])
        writer.add_token_types([kinds.CONTROL if p in special else kinds.NORMAL for p in pieces])
        writer.add_bos_token_id(tokenizer.cls_token_id)
        writer.add_sep_token_id(tokenizer.sep_token_id)
        writer.add_unk_token_id(tokenizer.unk_token_id)
        writer.add_pad_token_id(tokenizer.pad_token_id)


def _marked(piece: str) -> str:
    """llama.cpp marks the start of a word, where WordPiece marks a continuation."""
    return piece[2:] if piece.startswith("##") else f"▁{piece}"
