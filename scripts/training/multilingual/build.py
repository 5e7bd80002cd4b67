"""Trains and calibrates the multilingual file, with an English encoder as its teacher."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
import torch

from comity.models.calibration import Blend
from comity.models.heads import HEADS
from scripts.training.calibrate import SURE, accusing, scaled, sums
from scripts.training.case import Case
from scripts.training.checkpoints import averaged, train
from scripts.training.export import Trained
from scripts.training.multilingual import held_out, recipe
from scripts.training.multilingual.examples import draw
from scripts.training.multilingual.vocabulary import SentencePieces
from scripts.training.network import Network
from scripts.training.scores import score


def build(english: Network, cases: Sequence[Case], data: Path, work: Path) -> Trained:
    teacher = partial(score, english, work=work)
    lessons = (
        (each.rate, partial(draw, each, cases, data / "corpora", teacher)) for each in recipe.PASSES
    )
    network = Network(recipe.BASE, SentencePieces())
    passes = train(network, lessons, work)
    averaged(network, [passes[number - 1] for number in recipe.AVERAGED])
    return calibrated(network, data, work)


def calibrated(network: Network, data: Path, work: Path) -> Trained:
    """Nothing here reads a comment of the test split."""
    with torch.no_grad():
        # The runtime gives this file only the sentences that it can read.
        network.heads.weight[HEADS.index("foreign")] = 0
        network.heads.bias[HEADS.index("foreign")] = -30
    real = [
        text
        for name in held_out.ARCHIVES
        for text, language in held_out.real(data / "archives", name, "dev")
        if language in recipe.LANGUAGES
    ]
    harmless = [
        text
        for language in recipe.LANGUAGES
        for text, is_abuse in held_out.written_apart(language, "dev")
        if not is_abuse
    ]
    scores = score(network, [*real, *harmless], work)
    abuse, advert = (
        accusing(ground, recipe.FALSE_ALERTS, real, harmless, scores)
        for ground in (recipe.ABUSE, recipe.ADVERT)
    )
    junk = np.quantile(sums({"junk": 1.0}, real, scores), 1 - recipe.JUNK)
    likely, sure = recipe.POSITIVE
    blends: dict[str, list[Blend]] = {
        "breach": [abuse, advert],
        "F10": [{"F10": 1.0}, advert],
        "advert": [advert],
        "junk": [{"junk": 1.0, "bias": -max(0.0, float(junk))}],
        "positive": [scaled({"positive": 1.0}, (likely, 0.5), (sure, SURE))],
    }
    facts = {"languages": recipe.LANGUAGES, "public_languages": recipe.PUBLIC_LANGUAGES}
    return Trained(network, blends, {}, facts)
