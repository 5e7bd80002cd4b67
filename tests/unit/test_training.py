"""What the figures of the model card rest on: clean splits and sound arithmetic."""

from collections import Counter

import numpy as np
import pytest
from sklearn.metrics import f1_score

from comity.core.flags import ALL_FLAGS
from comity.models.calibration import Calibration
from comity.models.heads import HEADS, TONES
from scripts.training.example import MODEL_LABELLED
from scripts.training.forecasting import read_threads
from scripts.training.github import FOLDS, read_cases
from scripts.training.uncertainty import best_f1, bootstrap, f1_from, share
from scripts.training.written import read_written


@pytest.fixture(scope="module")
def cases(shared_data):
    return read_cases(shared_data / "github")


def written(pattern):
    return [each for path in MODEL_LABELLED.glob(pattern) for each in read_written(path)]


def test_no_thread_or_comment_is_in_two_folds(cases):
    assert max(Counter(case.thread.id for case in cases).values()) == 1
    assert max(Counter(c.id for case in cases for c in case.thread.comments).values()) == 1
    assert {case.fold for case in cases if case.outcome == "derailed"} == set(range(FOLDS))


def test_a_forecast_never_sees_the_first_toxic_comment(cases):
    derailed = [case for case in cases if case.outcome == "derailed"]
    logits = np.full((1, len(HEADS)), -1, np.float32)
    scores = {c.body: logits for case in derailed for c in case.thread.contributions}
    for case, turns in read_threads(derailed, scores, Calibration({})):
        assert all(turn.number <= case.first_toxic for turn in turns)


def test_no_held_out_text_is_trained_on():
    trained = {each.text for each in written("examples/**/*.tsv")}
    assert len(trained) > 5000
    assert not trained & {each.text for each in written("held-out/*-test.tsv")}


def test_written_examples_use_only_the_guides_labels():
    folders = (".", "hard", "contrasts", "refinement", "bare", "implied")
    examples = [each for folder in folders for each in written(f"examples/{folder}/*.tsv")]
    used = {label for each in examples for label in each.labels}
    assert used == {"neutral", "foreign", *ALL_FLAGS, *TONES}


def test_f1_agrees_with_scikit_learn():
    random = np.random.default_rng(0)
    truth = random.random(200) < 0.3
    answers = truth * 0.3 + random.random(200) * 0.7
    assert f1_from(0.5)(truth, answers) == pytest.approx(f1_score(truth, answers >= 0.5))
    best = max(f1_score(truth, answers >= threshold) for threshold in answers[truth])
    assert best_f1(truth, answers) == pytest.approx(best)


def test_resampling_whole_threads_widens_the_interval():
    truth = [thread % 2 == 0 for thread in range(20) for _ in range(10)]
    answers = [float(thread % 3 != 0) for thread in range(20) for _ in range(10)]
    alone = bootstrap(f1_from(0.5), truth, answers)
    grouped = bootstrap(f1_from(0.5), truth, answers, [str(n // 10) for n in range(200)])
    assert grouped.high - grouped.low > 2 * (alone.high - alone.low)


def test_a_share_of_none_still_has_an_upper_bound():
    estimate = share([False] * 100)
    assert (estimate.value, estimate.high) == (0, pytest.approx(0.037, abs=0.001))
