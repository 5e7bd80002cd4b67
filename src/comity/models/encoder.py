"""Runs the built-in encoder through llama.cpp's C interface.

`Llama.embed` takes only text and cuts it short. Windows are made of tokens, so this goes below it.
"""

from __future__ import annotations

import ctypes
import logging
import os
import weakref
from array import array
from collections.abc import Iterator, Sequence
from pathlib import Path

from comity.core.errors import ModelError
from comity.models.bindings import llama_cpp
from comity.models.machine import thread_count

_BATCH = 128
"""Tokens in a call. Attention spans the whole batch, so a larger one is slower."""

_MOST_SEQUENCES = 8
"""llama.cpp sets aside a score of every token in the vocabulary for each."""

_MOST_THREADS = 4
_ENDS = ("tokenizer.ggml.bos_token_id", "tokenizer.ggml.seperator_token_id")
_DISCARD_LOG = llama_cpp.llama_log_callback(lambda *_: None)


class Encoder:
    """Turns windows of tokens into vectors. Not safe to share between threads."""

    def __init__(self, path: Path) -> None:
        llama_cpp.llama_log_set(_DISCARD_LOG, None)
        # Importing the whole package, as the chat tier does, sends the log here instead.
        logging.getLogger("llama-cpp-python").setLevel(logging.CRITICAL)
        llama_cpp.llama_backend_init()
        model = llama_cpp.llama_model_load_from_file(
            os.fsencode(path), llama_cpp.llama_model_default_params()
        )
        context = model and llama_cpp.llama_init_from_model(model, _context_parameters())
        vocabulary = model and llama_cpp.llama_model_get_vocab(model)
        if not (model and context and vocabulary):
            raise ModelError(f"{path}: llama.cpp cannot load the model")
        self._model, self._context, self._vocabulary = model, context, vocabulary
        self._batch = llama_cpp.llama_batch_init(_BATCH, 0, 1)
        weakref.finalize(self, _free, self._batch, context, model)
        self._width = llama_cpp.llama_model_n_embd(model)
        self._start, self._end = (int(self.metadata(key) or 0) for key in _ENDS)

    def metadata(self, key: str) -> bytes | None:
        size = llama_cpp.llama_model_meta_val_str(self._model, key.encode(), b"", 0)
        if size < 0:
            return None
        buffer = ctypes.create_string_buffer(size + 1)
        llama_cpp.llama_model_meta_val_str(self._model, key.encode(), buffer, size + 1)
        return buffer.value

    def tokenize(self, text: str) -> list[int]:
        """Only for a file that has a vocabulary in llama.cpp's own form."""
        data = text.encode(errors="ignore")
        tokens = (llama_cpp.llama_token * (len(data) + 1))()
        count = llama_cpp.llama_tokenize(
            self._vocabulary, data, len(data), tokens, len(tokens), False, False
        )
        return list(tokens[:count])

    def embed(self, windows: Sequence[Sequence[int]]) -> list[Sequence[float]]:
        """One mean-pooled vector for each window."""
        vectors: list[Sequence[float]] = [()] * len(windows)
        for batch in _batches(windows):
            self._decode([windows[index] for index in batch])
            for sequence, index in enumerate(batch):
                pointer = llama_cpp.llama_get_embeddings_seq(self._context, sequence)
                vectors[index] = array("f", pointer[: self._width])
        return vectors

    def _decode(self, windows: Sequence[Sequence[int]]) -> None:
        batch, slot = self._batch, 0
        for sequence, window in enumerate(windows):
            for position, token in enumerate((self._start, *window, self._end)):
                batch.token[slot] = token
                batch.pos[slot] = position
                batch.n_seq_id[slot] = 1
                batch.seq_id[slot][0] = sequence
                batch.logits[slot] = True
                slot += 1
        batch.n_tokens = slot
        if status := llama_cpp.llama_encode(self._context, batch):
            raise ModelError(f"llama.cpp failed to run the built-in model (status {status})")


def _context_parameters() -> llama_cpp.llama_context_params:
    parameters: llama_cpp.llama_context_params = llama_cpp.llama_context_default_params()
    parameters.n_ctx = parameters.n_batch = parameters.n_ubatch = _BATCH
    parameters.n_seq_max = _MOST_SEQUENCES
    parameters.kv_unified = True
    parameters.embeddings = True
    parameters.pooling_type = llama_cpp.LLAMA_POOLING_TYPE_MEAN
    parameters.n_threads = parameters.n_threads_batch = thread_count(_MOST_THREADS)
    return parameters


def _batches(windows: Sequence[Sequence[int]]) -> Iterator[list[int]]:
    """Start each batch with the longest window left, and fill it with the shortest."""
    order = sorted(range(len(windows)), key=lambda index: len(windows[index]))
    low, high = 0, len(order) - 1
    while low <= high:
        batch, room = [order[high]], _BATCH - len(windows[order[high]]) - 2
        high -= 1
        while low <= high and len(batch) < _MOST_SEQUENCES and len(windows[order[low]]) + 2 <= room:
            room -= len(windows[order[low]]) + 2
            batch.append(order[low])
            low += 1
        yield batch


def _free(
    batch: llama_cpp.llama_batch, context: llama_cpp.llama_context_p, model: llama_cpp.llama_model_p
) -> None:
    llama_cpp.llama_batch_free(batch)
    llama_cpp.llama_free(context)
    llama_cpp.llama_model_free(model)
