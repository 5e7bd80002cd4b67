import random

import pytest
from sklearn.metrics import cohen_kappa_score

from comity.analysis.incivility.judgements import read_judgements
from comity.analysis.incivility.metric import DEFAULT, Components, Metric
from comity.analysis.incivility.tuning import kappa, tune
from comity.core.errors import InputError


def judged_by(metric, count):
    rng = random.Random(0)
    threads = [Components(*(rng.uniform(0, 4) for _ in range(3))) for _ in range(2 * count)]
    pairs = zip(threads[::2], threads[1::2], strict=True)
    return [tuple(sorted(pair, key=metric.score, reverse=True)) for pair in pairs]


@pytest.mark.parametrize(("agrees", "ties", "disagrees"), [(8, 0, 2), (5, 3, 1), (0, 4, 0)])
def test_kappa_is_cohens_over_both_orders(agrees, ties, disagrees):
    answers = [1] * agrees + [0] * ties + [-1] * disagrees
    person = [1] * len(answers) + [-1] * len(answers)
    expected = cohen_kappa_score(person, answers + [-answer for answer in answers])
    assert kappa({"agrees": agrees, "ties": ties, "disagrees": disagrees}) == pytest.approx(
        expected
    )


def test_tuning_recovers_the_weights_behind_the_judgements():
    tuning = tune(judged_by(Metric(0.3, 0.6), 150), DEFAULT)
    assert (tuning.metric.alpha, tuning.metric.beta) == pytest.approx((0.3, 0.6), abs=0.051)
    assert tuning.untuned_kappa < 0.8 < tuning.held_out_kappa <= tuning.kappa == 1


def test_weights_that_already_agree_are_kept_even_between_steps():
    start = Metric(0.72, 0.13, "log")
    assert tune(judged_by(start, 10), start).metric == start


def test_a_pair_that_is_left_out_cannot_choose_its_own_weights():
    easy = Components(1, 0, 0), Components(0, 0, 1)
    odd = Components(0, 1, 0), Components(0, 0, 1)
    tuning = tune([easy, easy, easy, odd], DEFAULT)
    assert (tuning.kappa, tuning.held_out_kappa, tuning.untuned_kappa) == (1, 0.5, 0.5)


def test_one_pair_is_too_few():
    with pytest.raises(InputError, match="at least 2"):
        tune(judged_by(DEFAULT, 1), DEFAULT)


def read(tmp_path, content):
    path = tmp_path / "pairs"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return [(each.worse, each.better) for each in read_judgements(path, None, pytest.fail)]


@pytest.mark.parametrize(
    "content",
    [
        '{"worse": 1, "better": 0}\n{"worse": "a", "better": 1.0}',
        '[{"worse": 1, "better": 0}, {"worse": "a", "better": "1"}]',
        "worse,better\n1,0\n\na, 1\n",
        "\r\nNote;Better;Worse\r\nclose;0;1\r\n;1;a\r\n;;\r\n".encode("utf-16"),
        "worse\tbetter\n1\t0\na\t1",
        "Pairs, March\n\nworse;better\n1;0\na;1",
    ],
)
def test_judgements_come_as_json_or_as_a_table(tmp_path, content):
    assert read(tmp_path, content) == [("1", "0"), ("a", "1")]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("first,second\n1,2", 'line 2: .*"worse" and "better"'),
        ("worse,better\n1,2\n3", "line 3: the header has 2 columns"),
        ("worse,better\n1,1", "line 2: .*itself"),
        ('{"worse": [1], "better": 2}', "line 1: an id must be"),
        ('{"worse": 1, "better": 2}\n{"worse": ', "line 2"),
    ],
)
def test_a_bad_judgement_names_its_line(tmp_path, content, message):
    with pytest.raises(InputError, match=message):
        read(tmp_path, content)
