import pytest

from comity.models.chat.form import Form, OneOf, Probability
from comity.models.chat.likelihood import weighed
from comity.models.chat.model import Step

CLASS, NUMBER = OneOf(("positive", "negative", "neutral")), Probability()


def read(field, *tokens):
    """A token is its text, or the chances of its alternatives with the written one first."""
    chances = (each if isinstance(each, dict) else {each: 1.0} for each in ('{"x":', *tokens, "}"))
    steps = [Step(next(iter(each)), each) for each in chances]
    form = Form({"x": field})
    return weighed(form, form.read("".join(step.token for step in steps)), steps)["x"]


@pytest.mark.parametrize(
    ("tokens", "mean"),
    [
        ((" 0", ".", {"5": 0.4, "1": 0.3, "0": 0.3}), 0.23),
        ((" 0", ".", {"8": 0.5, "2": 0.5}, {"5": 0.5, "}": 0.5}), 0.5125),
        (({" 0": 0.75, " 1": 0.25}, ".", {"20": 0.5, "60": 0.5}), 0.55),
        ((" ", {"1": 0.6, "0": 0.4}, ".", "0"), 0.8),
        ((" ", {"0": 0.6, "0.": 0.4}, ".", "1"), 0.1),
        ((" 0", ".", {"7": 0.1, "high": 0.9}), 0.7),
        ((" 0", ".", {"7": 0.0}), 0.7),
    ],
    ids=[
        "first digit",
        "second digit",
        "joined digits",
        "one",
        "same start",
        "no number",
        "no chance",
    ],
)
def test_a_probability_is_the_mean_of_what_the_model_might_have_written(tokens, mean):
    assert read(NUMBER, *tokens) == pytest.approx(mean)


def test_the_spellings_of_a_class_count_together():
    assert read(CLASS, ' "', {"negative": 0.4, "neutral": 0.3, "Neut": 0.3}, '"') == "neutral"
    assert read(CLASS, ' "', {"negative": 0.4, "neutral": 0.3, "ne": 0.3}, '"') == "negative"


def test_without_likelihoods_the_answer_is_as_written():
    assert weighed(Form({"x": NUMBER, "y": CLASS}), {"x": 0.5, "y": "neutral"}, ()) == {
        "x": 0.5,
        "y": "neutral",
    }
