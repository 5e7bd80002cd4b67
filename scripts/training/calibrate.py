"""Sets where each head says yes, on threads and projects that training left out."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.special import logit
from sklearn.linear_model import LogisticRegression
from sklearn.metrics import precision_recall_curve

from comity.models.calibration import (
    SECOND,
    Blend,
    Calibration,
    blended,
    english_peak,
    with_second,
)
from scripts.training import recipe
from scripts.training.case import Case, openings, spoken_texts, whole_sample
from scripts.training.labels import archive_grades, read_grades, text_key
from scripts.training.scores import Scores

_UNCIVIL_FROM = ("uncivil", "edge", "friction")
SURE = 0.9
"""The default score for hiding a comment, and for thanking one."""


def calibration_texts(cases: Sequence[Case]) -> list[str]:
    """A sample of the dev projects, and each of their comments that a search found suspect."""
    dev = [case for case in cases if case.split == "dev"]
    grades = archive_grades()
    return [
        *spoken_texts(whole_sample(dev, "dev")),
        *(text for text in spoken_texts(dev) if text_key(text) in grades),
        *spoken_texts([case for case in dev if case.source == "github"]),
        *(text for case in dev for text, _ in toned_texts(case)),
    ]


def near_a_breach(scores: Scores) -> list[str]:
    """Every text on which the runtime could ask for a second opinion."""
    floors = [{**_on_both(ground).blend, "bias": -ground.lowest} for ground in recipe.GROUNDS]
    is_near = Calibration({"breach": floors}).needs_second_opinion
    return [text for text, windows in scores.items() if is_near(windows)]


def calibrate(cases: Sequence[Case], scores: Scores, seconds: Scores) -> dict[str, list[Blend]]:
    """`seconds` are the multilingual encoder's scores of the texts that are near a breach."""
    dev = [case for case in cases if case.split == "dev"]
    whole = whole_sample(dev, "dev")
    junk = np.quantile(sums({"junk": 1.0}, openings(whole), scores), 1 - recipe.JUNK_OPENINGS)
    positive = sums({"positive": 1.0}, spoken_texts(whole), scores)
    likely, sure = np.quantile(positive, (1 - recipe.POSITIVE, 1 - recipe.HEARTFELT))
    sampled = spoken_texts([case for case in dev if case.sampled])
    civil = [text for case in dev for text, uncivil in toned_texts(case) if not uncivil]
    advert, *others = (
        accusing(_on_both(ground), recipe.FALSE_ALERTS, sampled, civil, scores, seconds)
        for ground in recipe.GROUNDS
    )
    return {
        "uncivil": [_uncivil(dev, scores)],
        "toxic": [dict(recipe.TOXIC_BLEND)],
        "breach": [*others, advert],
        "F10": [{"F10": 1.0}, advert],
        "advert": [advert],
        "junk": [{"junk": 1.0, "bias": -float(junk)}],
        "positive": [scaled({"positive": 1.0}, (likely, 0.5), (sure, SURE))],
    }


def _on_both(ground: recipe.Ground) -> recipe.Ground:
    shares = {"": 1 - recipe.SECOND_SHARE, SECOND: recipe.SECOND_SHARE}
    blend = {
        prefix + head: share * weight
        for prefix, share in shares.items()
        for head, weight in ground.blend.items()
    }
    return replace(ground, blend=blend)


def scaled(weights: Blend, low: tuple[float, float], high: tuple[float, float]) -> Blend:
    """Stretch a weighted sum so that two of its values become the two scores paired with them."""
    slope = float((logit(high[1]) - logit(low[1])) / (high[0] - low[0]))
    bias = float(logit(low[1]) - slope * low[0])
    return {name: slope * weight for name, weight in weights.items()} | {"bias": bias}


def toned_texts(case: Case) -> list[tuple[str, bool]]:
    """The comments whose tone people labelled, and whether they found each uncivil."""
    return [
        (comment.body, case.labels[comment.id] is not None)
        for comment in case.thread.comments
        if case.source == "github" and comment.id in case.labels
    ]


def accusing(
    ground: recipe.Ground,
    rate: float,
    whole: Sequence[str],
    civil: Sequence[str],
    scores: Scores,
    seconds: Scores | None = None,
) -> Blend:
    """0.5 allows this rate of false alerts in `whole`, and 0.9 none there or in `civil`."""
    grades = {**read_grades("github"), **archive_grades()}
    contested = {key for key, graded in grades.items() if graded.contested}

    def innocent(texts: Sequence[str]) -> NDArray[Any]:
        kept = [text for text in set(texts) & scores.keys() if text_key(text) not in contested]
        return np.sort(sums(ground.blend, kept, scores, seconds))[::-1]

    alert = max(innocent(whole)[int(rate * len(whole))] + 0.01, ground.lowest)
    hide = max(max(innocent([*whole, *civil])[0], alert) + recipe.HIDING_MARGIN, ground.surest)
    return scaled(ground.blend, (alert, 0.5), (hide, SURE))


def _uncivil(cases: Sequence[Case], scores: Scores) -> Blend:
    """Blend three heads against people's labels, and centre the blend on its best F1."""
    labelled = [pair for case in cases for pair in toned_texts(case)]
    texts, truth = zip(
        *(pair for pair in labelled if english_peak(scores[pair[0]]) is not None), strict=True
    )
    logits = np.column_stack([sums({head: 1.0}, texts, scores) for head in _UNCIVIL_FROM])
    weights = LogisticRegression(C=0.05).fit(logits, truth).coef_[0]
    precision, recall, thresholds = precision_recall_curve(truth, logits @ weights)
    f1 = (2 * precision * recall / (precision + recall + 1e-9))[:-1]
    # F1 is flat near its best, so the middle of the plateau is steadier than the peak.
    threshold = np.median(thresholds[f1 >= f1.max() - 0.02])
    return {**dict(zip(_UNCIVIL_FROM, weights.tolist(), strict=True)), "bias": -float(threshold)}


def sums(
    weights: Blend, texts: Sequence[str], scores: Scores, seconds: Scores | None = None
) -> NDArray[Any]:
    """The weighted sum of logits for each text that can be read."""
    peaks = ((english_peak(scores[t]), english_peak((seconds or {}).get(t, ()))) for t in texts)
    return np.array([blended(weights, with_second(one, two)) for one, two in peaks if one])
