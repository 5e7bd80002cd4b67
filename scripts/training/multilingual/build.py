"""Trains and calibrates the multilingual file, with an English encoder as its teacher."""

from __future__ import annotations

import random
from collections.abc import Sequence
from functools import partial
from pathlib import Path

import numpy as np
import torch
from scipy.optimize import brentq
from scipy.special import expit

from comity.models.calibration import Blend, english_peak
from comity.models.heads import HEADS
from scripts.training.calibrate import SURE, accusing, scaled, sums
from scripts.training.case import Case, spoken_texts, whole_sample
from scripts.training.checkpoints import averaged, train
from scripts.training.export import Trained
from scripts.training.multilingual import held_out, recipe
from scripts.training.multilingual.examples import draw
from scripts.training.multilingual.vocabulary import SentencePieces
from scripts.training.network import Network
from scripts.training.scores import score


def trained(english: Network, cases: Sequence[Case], data: Path, work: Path) -> Network:
    teacher = partial(score, english, work=work)
    lessons = (
        (each.rate, partial(draw, each, cases, data / "corpora", teacher)) for each in recipe.PASSES
    )
    network = Network(recipe.BASE, SentencePieces())
    passes = train(network, lessons, work)
    return averaged(network, [passes[number - 1] for number in recipe.AVERAGED])


def calibrated(
    network: Network, english: Network, cases: Sequence[Case], data: Path, work: Path
) -> Trained:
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
        **_on_the_english_scale(network, english, cases, work),
    }
    facts = {"languages": recipe.LANGUAGES, "public_languages": recipe.PUBLIC_LANGUAGES}
    return Trained(network, blends, {}, facts)


def _on_the_english_scale(
    network: Network, english: Network, cases: Sequence[Case], work: Path
) -> dict[str, list[Blend]]:
    """Shift the forecaster's heads until both encoders give the same comments the same mean."""
    spoken = spoken_texts(whole_sample([case for case in cases if case.split == "dev"], "dev"))
    texts = random.Random(0).sample(spoken, recipe.READ_BY_BOTH)
    first, second = score(english, texts, work), score(network, texts, work)
    texts = [text for text in texts if english_peak(first[text])]

    def shift(head: str) -> float:
        wanted, own = (sums({head: 1.0}, texts, scores) for scores in (first, second))
        return float(brentq(lambda by: expit(own + by).mean() - expit(wanted).mean(), -9, 9))

    return {head: [{head: 1.0, "bias": shift(head)}] for head in recipe.FORECAST_HEADS}
