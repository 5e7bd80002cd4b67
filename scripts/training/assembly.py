"""Fits all that stands on the encoder's heads: the thresholds and the models of threads."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from comity.models.calibration import Calibration
from scripts.training.calibrate import calibrate, calibration_texts, near_a_breach
from scripts.training.case import Case, whole_sample
from scripts.training.export import Trained
from scripts.training.forecasting import (
    before_toxic,
    fit_forecaster,
    fit_trigger,
    forecast_cases,
    read_threads,
)
from scripts.training.network import Network
from scripts.training.replies import fit_replies
from scripts.training.scores import score


def assemble(network: Network, multilingual: Network, cases: Sequence[Case], work: Path) -> Trained:
    """Nothing here reads a thread of the test split."""
    whole, threads = whole_sample(cases, "dev"), forecast_cases(cases)
    locked = [c for c in cases if c.source == "github" and c.labels and c.split != "test"]
    spoken = [comment for case in locked for comment in case.thread.comments]
    leading = [c for case in (*threads, *locked) for c in before_toxic(case) if not c.by_bot]
    texts = [*calibration_texts(cases), *(comment.body for comment in (*spoken, *leading))]
    scores = score(network, texts, work)
    seconds = score(multilingual, near_a_breach(scores), work)
    blends = calibrate(cases, scores, seconds)
    calibration = Calibration(blends)
    readings = {c.id: calibration.reading(scores[c.body], seconds.get(c.body, ())) for c in spoken}
    fitted = {
        "forecaster": fit_forecaster(
            read_threads(threads, scores, calibration), read_threads(whole, scores, calibration)
        ),
        "trigger": fit_trigger(read_threads(locked, scores, calibration)),
        "reply": fit_replies(locked, readings),
    }
    return Trained(network, blends, fitted)
