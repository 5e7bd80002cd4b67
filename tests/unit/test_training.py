"""What the figures of the model card rest on: clean splits and sound arithmetic."""

import json
import random
from collections import Counter
from dataclasses import replace

import click
import numpy as np
import pytest
from sklearn.metrics import f1_score

from comity.core.flags import ALL_FLAGS
from comity.core.thread import Comment, Thread
from comity.models.calibration import Calibration
from comity.models.heads import HEADS, TONES
from scripts.training import card, recipe, sources
from scripts.training.archives import with_outcome
from scripts.training.calibrate import calibrate
from scripts.training.case import Case
from scripts.training.checkpoints import pass_digest
from scripts.training.comments import teaches_likeness
from scripts.training.example import MODEL_LABELLED
from scripts.training.forecasting import before_toxic, forecast_cases
from scripts.training.labels import Grades, archive_grades, read_grades, text_key
from scripts.training.mixture import draw
from scripts.training.uncertainty import best_f1, bootstrap, f1_from, share
from scripts.training.written import read_written


@pytest.fixture(scope="module")
def cases(shared_data):
    return sources.read_all(shared_data)


def written(pattern):
    return [each for path in MODEL_LABELLED.glob(pattern) for each in read_written(path)]


def thread_of(*bodies, id="t"):
    return Thread(id, "", tuple(Comment(f"{id}/{n}", body) for n, body in enumerate(bodies)))


def test_no_thread_or_whole_project_is_in_two_splits(cases):
    assert max(Counter(case.thread.id for case in cases).values()) == 1
    projects = {(case.thread.repository, case.split) for case in cases if case.sampled}
    assert max(Counter(project for project, _ in projects).values()) == 1
    assert {split for _, split in projects} == {"train", "dev", "test"}


def test_no_held_out_comment_is_trained_on(cases, shared_data):
    drawn = draw(recipe.PASSES[-1][1], cases, shared_data / "corpora", random.Random(0))
    assert all(len(examples) > 100 for examples in drawn.values())
    trained = {each.text for examples in drawn.values() for each in examples}
    held_out = {c.body for case in cases if case.split != "train" for c in case.spoken}
    assert not trained & held_out


def test_every_label_of_a_thread_finds_its_text(cases):
    keys = {text_key(c.body) for case in cases for c in (*case.thread.comments, *case.spoken[:1])}
    labelled = {*read_grades("github"), *archive_grades()}
    assert len(labelled - keys) < len(labelled) / 100


def test_the_forecaster_learns_from_no_toxic_comment_and_no_outcome_that_the_encoder_knows(cases):
    fitted_on = forecast_cases(cases)
    derailed = [case for case in fitted_on if case.outcome == "derailed"]
    assert len(derailed) > 100
    assert not any(teaches_likeness(case) or case.split == "test" for case in fitted_on)
    for case in derailed:
        assert before_toxic(case)[-1] == case.thread.contributions[case.first_toxic - 1]


@pytest.mark.parametrize(
    ("bodies", "outcome", "first_toxic"),
    [
        (("plain", "curt", "hostile", "hostile"), "derailed", 2),
        (("plain", "plain", "hostile"), "sudden", 2),
        (("plain", "curt", "advert"), "ordinary", None),
    ],
)
def test_a_thread_derails_when_a_tone_comes_before_hostility(bodies, outcome, first_toxic):
    lines = {"curt": "4 2 4 - d", "hostile": "8 7 8 7 b", "advert": "0 0 0 10,s -"}
    grades = {text_key(text): Grades.parse(*line.split()) for text, line in lines.items()}
    case = with_outcome(Case(thread_of(*bodies), "archive", "train"), grades)
    assert (case.outcome, case.first_toxic) == (outcome, first_toxic)


def test_calibration_allows_the_recipes_false_alerts_and_no_false_hiding(monkeypatch):
    monkeypatch.setattr(recipe, "FALSE_ALERTS", 1 / 100)
    noise = np.random.default_rng(0)
    threads = [thread_of(f"made-up comment {n}", id=str(n)) for n in range(400)]
    cases = [Case(each, "archive", "dev", sampled=True) for each in threads[:300]]
    cases += [Case(each, "github", "dev") for each in threads[300:]]
    cases[300:] = [
        replace(case, labels={case.thread.comments[0].id: "irony" if n % 2 else None})
        for n, case in enumerate(cases[300:])
    ]
    scores = {
        each.comments[0].body: [
            [
                -9.0 if head in ("foreign", "advert", "breach") else noise.normal(0, 2)
                for head in HEADS
            ]
        ]
        for each in threads
    }
    calibration = Calibration(calibrate(cases, scores, scores))
    breach = [calibration.reading(rows, rows)["breach"] for rows in scores.values()]
    assert sum(score >= 0.5 for score in breach[:300]) == 3
    assert max(breach) < 0.9


def test_a_checkpoint_is_named_by_its_start_its_rate_and_its_examples():
    def digest(start="a", rate=1e-4, token=7, target=1.0):
        return pass_digest(start, rate, [[([[token]], {"breach": target})]])

    changed = {digest(start="b"), digest(rate=2e-4), digest(token=8), digest(target=0.0)}
    assert digest() == digest()
    assert len(changed | {digest()}) == 5


def test_a_missing_source_is_named_and_a_changed_one_is_reported(tmp_path, capsys):
    first, second, *_ = (source["file"] for source in sources.manifest())
    (tmp_path / first).parent.mkdir()
    (tmp_path / first).write_text("other bytes")
    with pytest.raises(click.ClickException, match=f"{second} is missing"):
        sources.verify(tmp_path)
    assert f"{first} is not the file" in capsys.readouterr().err


def test_the_card_is_made_from_the_figures_of_the_shipped_weights(builtin):
    assert json.loads(card.METRICS.read_text())["name"] == builtin.name
    assert card.CARD.read_text("utf-8") == card.render()


def test_no_held_out_text_is_trained_on():
    trained = {each.text for each in written("examples/**/*.tsv")}
    assert len(trained) > 5000
    assert not trained & {each.text for each in written("held-out/*-test.tsv")}


def test_written_examples_use_only_the_guides_labels():
    used = {label for each in written("examples/**/*.tsv") for label in each.labels}
    assert used == {"neutral", "foreign", "spam", "junk", *ALL_FLAGS, *TONES}


def test_the_recipe_uses_every_folder_of_written_examples():
    folders = {path.name for path in (MODEL_LABELLED / "examples").iterdir()}
    assert folders == {folder for _, each in recipe.PASSES for folder in each.written}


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
