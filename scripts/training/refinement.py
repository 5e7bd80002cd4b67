"""The passes of the last stage, which starts from the mean of the folds' encoders."""

from __future__ import annotations

import random
from collections.abc import Sequence
from pathlib import Path

from scripts.training.augment import plain_sentences, varied
from scripts.training.comments import comment_examples, graded_rows
from scripts.training.corpora import corpus_examples, everyday_examples
from scripts.training.example import Example
from scripts.training.fitting import fine_tune
from scripts.training.github import Case
from scripts.training.network import Network
from scripts.training.written import written_examples

_TONE_HEADS = ("uncivil", "edge")


def learn_breadth(network: Network, rng: random.Random, data: Path, cases: Sequence[Case]) -> None:
    """Graded disputes, near misses of every flag, and alarming words with little around them."""
    mix = _Mix(rng, data, cases)
    real = mix.graded + mix.some(mix.comments, 0.4)
    written = mix.new + mix.some(mix.old, 0.6) + mix.some(mix.bare, 0.7)
    fine_tune(network, [mix.epoch(real, written, 900)], rate=1e-4, frozen_layers=3, rng=rng)


def learn_implied(network: Network, rng: random.Random, data: Path, cases: Sequence[Case]) -> None:
    """Breaches with no rude word, against kindness and small talk on the same subjects."""
    mix = _Mix(rng, data, cases)
    implied = list(written_examples("examples/implied"))
    everyday = everyday_examples(data / "corpora")
    epochs = [
        mix.epoch(
            mix.some(mix.comments, 0.35) + mix.some(mix.graded, 0.2) + mix.some(everyday, 0.25),
            implied + mix.some(mix.bare, 0.6) + mix.some(mix.new, 0.4) + mix.some(mix.old, 0.35),
            600,
        )
        for _ in range(3)
    ]
    fine_tune(network, epochs, rate=1.2e-4, frozen_layers=2, rng=rng)


class _Mix:
    """What the passes draw from."""

    def __init__(self, rng: random.Random, data: Path, cases: Sequence[Case]) -> None:
        self._rng = rng
        self.comments = list(comment_examples(cases))
        self.graded = list(graded_rows(data / "corpora", "refinement/*"))
        self._corpora = corpus_examples(data / "corpora", rng)
        self._filler = plain_sentences(self.comments)
        self.new = list(written_examples("examples/refinement"))
        self.bare = list(written_examples("examples/bare"))
        folders = ("examples", "examples/contrasts", "examples/hard")
        self.old = [each for folder in folders for each in written_examples(folder)]

    def some(self, examples: Sequence[Example], share: float) -> list[Example]:
        return self._rng.sample(examples, round(share * len(examples)))

    def epoch(self, real: list[Example], written: list[Example], corpora: int) -> list[Example]:
        """Rows of the corpora keep the incivility dimensions from being forgotten."""
        made_up = (self._toneless(varied(each, self._filler, self._rng)) for each in written)
        return [*real, *made_up, *self._rng.sample(self._corpora, corpora)]

    def _toneless(self, example: Example) -> Example:
        """Written tone is blunter than real tone, so most written examples do not teach it."""
        if self._rng.random() < 1 / 3:
            return example
        known = example.targets.items()
        return Example(example.text, {head: y for head, y in known if head not in _TONE_HEADS})
