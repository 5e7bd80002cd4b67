"""Runs a causal model through llama.cpp's C interface.

The `Llama` class parses special tokens in messages, remembers one prompt only, and cannot be
stopped while it reads one. So this goes below it.
"""

from __future__ import annotations

import ctypes
import logging
import os
import weakref
from collections.abc import Iterator, Sequence
from pathlib import Path

import llama_cpp
import numpy as np
from numpy.typing import NDArray

from comity.core.errors import ModelError
from comity.models.chat.model import Deadline

_BATCH = 128
"""Tokens read between two looks at the clock."""


class Runtime:
    """One model and one sequence of tokens. Not safe to share between threads."""

    def __init__(self, path: Path, most_tokens: int, threads: int) -> None:
        logging.getLogger("llama-cpp-python").setLevel(logging.CRITICAL)
        llama_cpp.llama_backend_init()
        model = llama_cpp.llama_model_load_from_file(
            os.fsencode(path), llama_cpp.llama_model_default_params()
        )
        if not model:
            raise ModelError(f"llama.cpp cannot load {path}")
        self.size: int = min(most_tokens, llama_cpp.llama_model_n_ctx_train(model))
        parameters = llama_cpp.llama_context_default_params()
        parameters.n_ctx = self.size
        parameters.n_batch = parameters.n_ubatch = _BATCH
        parameters.n_threads = parameters.n_threads_batch = threads
        context = llama_cpp.llama_init_from_model(model, parameters)
        weakref.finalize(self, _free, context, model)
        vocabulary = llama_cpp.llama_model_get_vocab(model)
        if not (context and vocabulary):
            raise ModelError(f"llama.cpp cannot run {path} with a context of {self.size} tokens")
        memory = llama_cpp.llama_get_memory(context)
        if not memory or llama_cpp.llama_model_has_encoder(model):
            raise ModelError(f"{path} is an encoder, not a model that writes text")
        self._context, self._vocabulary, self._memory = context, vocabulary, memory
        template = llama_cpp.llama_model_chat_template(model, None)
        self.chat_template = template.decode(errors="replace") if template else None
        self.start_token: int = llama_cpp.llama_vocab_bos(vocabulary)
        self.end_token: int = llama_cpp.llama_vocab_eos(vocabulary)
        self.wants_start_token: bool = llama_cpp.llama_vocab_get_add_bos(vocabulary)

    def tokenize(self, text: str, special: bool = False) -> list[int]:
        data = text.encode(errors="replace")
        # A tokeniser can write a space as three bytes, and put one in front.
        tokens = (llama_cpp.llama_token * (3 * len(data) + 4))()
        count = llama_cpp.llama_tokenize(
            self._vocabulary, data, len(data), tokens, len(tokens), False, special
        )
        return list(tokens[:count])

    def spell(self, token: int) -> bytes:
        """A model that lacks a start or end token gives it a negative number."""
        if token < 0:
            return b""
        buffer = ctypes.create_string_buffer(1024)
        size = llama_cpp.llama_token_to_piece(self._vocabulary, token, buffer, len(buffer), 0, True)
        return buffer.raw[: max(size, 0)]

    def read(self, tokens: Sequence[int], deadline: Deadline) -> None:
        """Add tokens to the sequence."""
        for start in range(0, len(tokens), _BATCH):
            deadline.check()
            piece = tokens[start : start + _BATCH]
            array = (llama_cpp.llama_token * len(piece))(*piece)
            batch = llama_cpp.llama_batch_get_one(array, len(piece))
            if status := llama_cpp.llama_decode(self._context, batch):
                raise ModelError(f"llama.cpp failed to run it (status {status})")

    def write(self, grammar: str, deadline: Deadline) -> Iterator[bytes]:
        """Continue the sequence with the likeliest tokens that the grammar allows, to its end.

        Each is yielded before it is read, so that `likeliest` gives its alternatives.
        """
        sampler = llama_cpp.llama_sampler_init_grammar(self._vocabulary, grammar.encode(), b"root")
        if not sampler:
            raise ModelError("llama.cpp rejected the answer's grammar")
        try:
            while not llama_cpp.llama_vocab_is_eog(self._vocabulary, token := self._next(sampler)):
                llama_cpp.llama_sampler_accept(sampler, token)
                yield self.spell(token)
                self.read([token], deadline)
        finally:
            llama_cpp.llama_sampler_free(sampler)

    def likeliest(self, count: int) -> dict[str, float]:
        """The chances of the next token's favourites, relative to the first, by their text."""
        logits = self._logits()
        chances: dict[str, float] = {}
        tokens = np.argpartition(logits, -count)[-count:]
        for token, chance in zip(tokens, np.exp(logits[tokens] - logits.max()), strict=True):
            text = self.spell(int(token)).decode(errors="replace")
            chances[text] = chances.get(text, 0.0) + float(chance)
        return chances

    def save(self) -> ctypes.Array[ctypes.c_uint8]:
        size: int = llama_cpp.llama_state_seq_get_size(self._context, 0)
        state = (ctypes.c_uint8 * size)()
        llama_cpp.llama_state_seq_get_data(self._context, state, len(state), 0)
        return state

    def restore(self, state: ctypes.Array[ctypes.c_uint8] | None) -> None:
        """Go back to a saved sequence, or to an empty one."""
        llama_cpp.llama_memory_clear(self._memory, False)
        if state and not llama_cpp.llama_state_seq_set_data(self._context, state, len(state), 0):
            raise ModelError("llama.cpp failed to restore a saved prompt")

    def _logits(self) -> NDArray[np.float32]:
        count = llama_cpp.llama_vocab_n_tokens(self._vocabulary)
        return np.ctypeslib.as_array(llama_cpp.llama_get_logits_ith(self._context, -1), (count,))

    def _next(self, sampler: llama_cpp.llama_sampler_p) -> int:
        """Checking the whole vocabulary against a grammar is slow, so the favourite goes first."""
        logits = self._logits()
        for tokens in (np.array([logits.argmax()]), np.arange(len(logits))):
            candidates = np.zeros(len(tokens), np.dtype(llama_cpp.llama_token_data))
            candidates["id"], candidates["logit"] = tokens, logits[tokens]
            pointer = candidates.ctypes.data_as(llama_cpp.llama_token_data_p)
            array = llama_cpp.llama_token_data_array(pointer, len(tokens), -1, False)
            llama_cpp.llama_sampler_apply(sampler, ctypes.pointer(array))
            best = candidates[candidates["logit"].argmax()]
            if np.isfinite(best["logit"]):
                return int(best["id"])
        raise ModelError("it has no token that continues the answer")


def _free(context: llama_cpp.llama_context_p | None, model: llama_cpp.llama_model_p) -> None:
    if context:
        llama_cpp.llama_free(context)
    llama_cpp.llama_model_free(model)
