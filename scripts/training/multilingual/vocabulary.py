"""The multilingual base model's vocabulary, cut down to what Comity's languages need."""

from __future__ import annotations

import json
import re
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path

import gguf
from huggingface_hub import hf_hub_download
from tokenizers import Tokenizer, models, pre_tokenizers
from wordfreq import get_frequency_dict

from comity.models.windows import cut_any_script
from scripts.training.multilingual import recipe
from scripts.training.vocabulary import Windows

Piece = tuple[str, float]

_START, _PADDING, _END, _UNKNOWN = _SPECIAL = range(4)
_LETTER = re.compile(
    r"[ -\u017f\u0400-\u045f▁\u3001-\u30ff\u4e00-\u9fff\uac00-\ud7a3\u1100-\u11ff]"
)
"""Each of these characters stays, so that a rare word is spelled out and not lost."""
_UNSPACED = ("zh", "ja", "ko")
"""Their words, or in Korean their endings, mostly follow no space."""
_COMMONEST_WORDS = 100_000


class SentencePieces:
    """The pieces that the commonest words of each language are cut into."""

    def __init__(self) -> None:
        path = hf_hub_download(recipe.BASE.name, "tokenizer.json", revision=recipe.BASE.revision)
        stored = json.loads(Path(path).read_text("utf-8"))["model"]["vocab"]
        pieces = [(piece, score) for piece, score in stored]
        self.rows: Sequence[int] = _most_used(pieces)
        self.ends = (_START, _END)
        self._pieces = [pieces[row] for row in self.rows]
        # Text that looks like a special token is text, as it is in llama.cpp.
        hidden = [(f" {token}", 0.0) for token in _SPECIAL]
        self._tokenizer = _tokenizer([*hidden, *self._pieces[len(_SPECIAL) :]])

    def tokenize(self, spelled: str) -> list[int]:
        return list(self._tokenizer.encode(spelled).ids)

    def windows(self, sentences: Sequence[str]) -> Windows:
        return cut_any_script(sentences, self.tokenize)

    def write(self, writer: gguf.GGUFWriter) -> None:
        kinds = gguf.TokenType
        special = [kinds.UNKNOWN if token == _UNKNOWN else kinds.CONTROL for token in _SPECIAL]
        writer.add_tokenizer_model("t5")
        writer.add_token_list([piece for piece, _ in self._pieces])
        writer.add_token_scores([score for _, score in self._pieces])
        writer.add_token_types(special + [kinds.NORMAL] * (len(self._pieces) - len(special)))
        writer.add_add_space_prefix(True)
        writer.add_remove_extra_whitespaces(True)
        writer.add_bos_token_id(_START)
        writer.add_eos_token_id(_END)
        writer.add_sep_token_id(_END)
        writer.add_unk_token_id(_UNKNOWN)
        writer.add_pad_token_id(_PADDING)


def _tokenizer(pieces: Sequence[Piece]) -> Tokenizer:
    tokenizer = Tokenizer(models.Unigram(list(pieces), _UNKNOWN, False))
    tokenizer.pre_tokenizer = pre_tokenizers.Metaspace()
    return tokenizer


def _most_used(pieces: Sequence[Piece]) -> list[int]:
    whole = _tokenizer(pieces)
    uses: dict[int, float] = defaultdict(float)
    for language in ("en", *recipe.LANGUAGES):
        for word, share in list(get_frequency_dict(language).items())[:_COMMONEST_WORDS]:
            tokens = whole.encode(word).ids
            if language in _UNSPACED:
                tokens += [token.id for token in whole.model.tokenize(word)]
            for token in tokens:
                uses[token] += share
    letters = [row for row, (piece, _) in enumerate(pieces) if _LETTER.fullmatch(piece)]
    wanted = dict.fromkeys([*_SPECIAL, *letters, *sorted(uses, key=lambda row: -uses[row])])
    return sorted(list(wanted)[: recipe.VOCABULARY])
