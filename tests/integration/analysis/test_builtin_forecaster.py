import pytest

from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.analysis.derailment.forecast import level_of
from tests import samples


@pytest.fixture
def forecast(builtin):
    return lambda turns: BuiltinForecaster(builtin).forecast(samples.thread(turns))


@pytest.mark.parametrize(
    ("probability", "level"), [(0.29, "calm"), (0.3, "tense"), (0.7, "tense"), (0.71, "hot")]
)
def test_levels(probability, level):
    assert level_of(probability) == level


@pytest.mark.parametrize(
    ("turns", "level"), [(samples.CALM, "calm"), (samples.TENSE, "tense"), (samples.HOT, "hot")]
)
def test_plain_threads(forecast, turns, level):
    assert forecast(turns).level == level


def test_the_curve_is_the_forecast_of_each_prefix(forecast):
    prefixes = [forecast(samples.HOT[:n]).probability for n in range(1, len(samples.HOT) + 1)]
    assert forecast(samples.HOT).curve == pytest.approx(prefixes, abs=0.02)


def test_a_thread_cools(forecast):
    result = forecast([*samples.HOT, *samples.CALM * 4])
    assert result.level == "calm"
    assert "cooled" in result.summary


def test_length_alone_raises_no_alarm(forecast):
    assert max(forecast(samples.CALM * 50).curve) < 0.3


def test_a_moderators_warning_adds_less_than_a_retort(forecast):
    warning = "Please keep to the code of conduct, everyone, or I will have to lock this thread."
    retort = "Did you even read what I wrote? You keep ignoring the actual problem."
    warned, quarrelled = (forecast([*samples.CALM, ("cy", each)]) for each in (warning, retort))
    assert warned.level == "calm"
    assert warned.probability < quarrelled.probability


def test_a_bot_moves_nothing(forecast):
    *_, before, after = forecast([*samples.TENSE, ("ci[bot]", samples.INSULT)]).curve
    assert before == after


def test_the_summary_says_where_it_turned_and_holds_no_name_or_detail(forecast):
    result = forecast([(f"login-{author}", body) for author, body in samples.HOT])
    assert result.turning_point in (2, 3)
    assert f"comment {result.turning_point}" in result.summary
    assert not any(word in result.summary.lower() for word in ("login", "export", "fork"))


def test_a_thread_with_no_words_is_calm_and_says_why(forecast):
    result = forecast([])
    assert (result.probability, result.curve) == (0.0, ())
    assert "No comment" in result.summary


def test_comments_in_another_language_are_reported(forecast):
    assert "another language" in forecast([*samples.CALM, ("cy", samples.POLISH)]).summary
