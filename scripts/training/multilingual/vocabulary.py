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

from comity.models import weights
from comity.models.pieces import END, SPECIAL, START, UNKNOWN, stored
from comity.models.windows import cut_any_script
from scripts.training.multilingual import recipe
from scripts.training.vocabulary import Windows

Piece = tuple[str, float]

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
        vocabulary = json.loads(Path(path).read_text("utf-8"))["model"]["vocab"]
        pieces = [(piece, score) for piece, score in vocabulary]
        self.rows: Sequence[int] = _most_used(pieces)
        self.ends = (START, END)
        self._pieces = [pieces[row] for row in self.rows]
        # Text that looks like a special token is text, as it is in the runtime.
        hidden = [(f" {token}", 0.0) for token in SPECIAL]
        self._tokenizer = _tokenizer([*hidden, *self._pieces[len(SPECIAL) :]])

    def tokenize(self, spelled: str) -> list[int]:
        return list(self._tokenizer.encode(spelled).ids)

    def windows(self, sentences: Sequence[str]) -> Windows:
        return cut_any_script(sentences, self.tokenize)

    def write(self, writer: gguf.GGUFWriter) -> None:
        writer.add_tokenizer_model("none")
        writer.add_vocab_size(len(self._pieces))
        writer.add_bos_token_id(START)
        writer.add_sep_token_id(END)
        writer.add_string(weights.PIECES_KEY, stored(self._pieces))


def _tokenizer(pieces: Sequence[Piece]) -> Tokenizer:
    tokenizer = Tokenizer(models.Unigram(list(pieces), UNKNOWN, False))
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
    wanted = dict.fromkeys([*SPECIAL, *letters, *sorted(uses, key=lambda row: -uses[row])])
    return sorted(list(wanted)[: recipe.VOCABULARY])
