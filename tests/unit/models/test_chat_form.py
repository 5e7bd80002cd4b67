"""When a local model has written enough of an answer."""

import json

import pytest

from comity.models.chat.form import Form, OneOf, Sentences, SomeOf

USUAL = {"kind": "none", "tags": [], "why": ""}
FORM = Form(
    {"kind": OneOf(("none", "some")), "tags": SomeOf(OneOf(("a", "b")), 2), "why": Sentences(1)},
    USUAL,
)


@pytest.mark.parametrize(
    "beginning",
    [
        FORM.opening,
        '{"kind": "some",',
        '{"kind": "some", "tags": ["a",',
        '{"kind": "some", "tags": [],',
        '{"kind": "some", "tags": [], "why": "Well,',
    ],
)
def test_an_answer_goes_on_past_a_comma_inside_it(beginning):
    assert FORM.finished(beginning) is None


@pytest.mark.parametrize("end", ["}", ","])
def test_it_ends_after_its_last_field_even_if_the_model_would_add_another(end):
    whole = {"kind": "some", "tags": ["b"], "why": "Well, it is."}
    assert json.loads(FORM.finished(json.dumps(whole)[:-1] + end)) == whole


def test_the_usual_answer_follows_from_its_first_field():
    assert json.loads(FORM.finished('{"kind": "none",')) == USUAL
    assert Form(FORM.fields).finished('{"kind": "none",') is None
