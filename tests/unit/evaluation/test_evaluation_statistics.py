"""Every statistic, held against scikit-learn or SciPy."""

import numpy as np
import pytest
from scipy import stats
from sklearn import metrics
from sklearn.calibration import calibration_curve

from comity.evaluation.metrics import Estimate, calibration, discrimination
from comity.evaluation.scoring import THRESHOLDS
from comity.evaluation.significance import benjamini_hochberg, mcnemar


def sample(size, decimals):
    """Few decimals give many ties, some of them on a threshold."""
    random = np.random.default_rng(size)
    probabilities = random.beta(1, 2, size).round(decimals)
    return random.random(size) < probabilities, probabilities


@pytest.mark.parametrize(("size", "decimals"), [(30, 1), (300, 1), (300, 6)])
def test_discrimination(size, decimals):
    truth, stated = sample(size, decimals)
    result = discrimination(truth, stated, THRESHOLDS)
    assert result.auc.value == pytest.approx(metrics.roc_auc_score(truth, stated))
    expected = metrics.average_precision_score(truth, stated)
    assert result.average_precision.value == pytest.approx(expected)
    for at, threshold in zip(result.thresholds, THRESHOLDS, strict=True):
        expected = metrics.precision_recall_fscore_support(
            truth, stated >= threshold, average="binary"
        )
        assert (at.precision.value, at.recall.value, at.f1.value) == pytest.approx(expected[:3])


def test_intervals_agree_with_scipys_bootstrap():
    truth, stated = sample(200, 2)
    result = discrimination(truth, stated, [0.3])

    def figures(positive, negative):
        outcomes = np.arange(len(positive) + len(negative)) < len(positive)
        scores = np.concatenate([positive, negative])
        hits = np.sum(positive >= 0.3)
        return (
            np.mean(np.sign(positive[:, None] - negative) + 1) / 2,
            metrics.average_precision_score(outcomes, scores),
            2 * hits / (np.sum(scores >= 0.3) + len(positive)),
        )

    low, high = stats.bootstrap(
        (stated[truth], stated[~truth]), figures, n_resamples=1000, method="percentile", rng=1
    ).confidence_interval
    ours = (result.auc, result.average_precision, result.thresholds[0].f1)
    assert [each.low for each in ours] == pytest.approx(low, abs=0.012)
    assert [each.high for each in ours] == pytest.approx(high, abs=0.012)


def test_what_is_undefined_is_none():
    result = discrimination([False, False], [0.1, 0.2], [0.5])
    (at,) = result.thresholds
    figures = {result.auc, result.average_precision, at.precision, at.recall, at.f1}
    assert figures == {Estimate(None, None, None)}


def test_calibration():
    truth, stated = sample(500, 6)
    result = calibration(truth, stated)
    observed, predicted = calibration_curve(truth, stated, n_bins=10)
    assert [each.observed for each in result.bins] == pytest.approx(observed)
    assert [each.predicted for each in result.bins] == pytest.approx(predicted)
    assert result.brier == pytest.approx(metrics.brier_score_loss(truth, stated))
    weights = [count for count in np.histogram(stated, 10, (0, 1))[0] if count]
    expected = np.average(abs(observed - predicted), weights=weights)
    assert result.expected_error == pytest.approx(expected)


def test_a_probability_on_an_edge_is_in_the_upper_bin():
    result = calibration([False, True, True, True], [0.0, 0.3, 0.7, 1.0])
    assert [each.start for each in result.bins] == [0.0, 0.3, 0.7, 0.9]


@pytest.mark.parametrize("counts", [(0, 1), (5, 5), (3, 12), (40, 0), (37, 72), (3000, 3200)])
def test_mcnemar(counts):
    assert mcnemar(*counts) == pytest.approx(stats.binomtest(counts[0], sum(counts)).pvalue)


def test_runs_that_never_disagree_do_not_differ():
    assert mcnemar(0, 0) == 1


@pytest.mark.parametrize("p", [[0.2], [0.04, 0.001, 0.03, 0.9, 0.03, 0.041], [1.0, 1.0, 0.0]])
def test_benjamini_hochberg(p):
    assert benjamini_hochberg(p) == pytest.approx(stats.false_discovery_control(p))
