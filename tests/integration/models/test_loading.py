"""What is loaded, when and how often, with the shipped files."""

import shutil
import weakref

import pytest
from py3langid.langid import MODEL_FILE, LanguageIdentifier

from comity import Comment, ModelError
from comity.analysis.contribution.builtin import BuiltinJudge
from comity.models import identifier_tables, slot, weights
from comity.models.builtin import BuiltinModel
from comity.models.encoder import Encoder
from tests import samples

ENGLISH, SECOND = weights.SHIPPED.name, weights.MULTILINGUAL.name


@pytest.fixture
def loaded(monkeypatch):
    """The files in the order of loading. None may load while another is in memory."""
    names, alive = [], weakref.WeakSet()

    def load(path):
        assert not alive
        names.append(path.name)
        alive.add(encoder := Encoder(path))
        return encoder

    monkeypatch.setattr(slot, "Encoder", load)
    return names


def judge(model, bodies):
    return BuiltinJudge(model).judge([Comment(str(n), body) for n, body in enumerate(bodies)])


def test_a_breach_and_its_reasons_load_each_file_once(loaded):
    [verdict] = judge(BuiltinModel(), [f"{samples.PLAIN} {samples.INSULT}"])
    assert verdict.classification == "negative" and verdict.reasons[0].sentence in samples.INSULT
    assert loaded == [ENGLISH, SECOND]


def test_many_breaches_in_several_languages_load_each_file_at_most_twice(loaded):
    verdicts = judge(BuiltinModel(), [f"{samples.PLAIN} {x}" for x in samples.INSULTS.values()])
    assert {verdict.classification for verdict in verdicts} == {"negative"}
    assert loaded.count(ENGLISH) <= 2 and loaded.count(SECOND) <= 2


def test_a_file_that_was_loaded_again_answers_the_same(loaded, tmp_path, monkeypatch):
    shutil.copy(weights.SHIPPED, tmp_path)
    monkeypatch.chdir(tmp_path)
    model = BuiltinModel(ENGLISH)
    first = model.read([samples.INSULT])
    monkeypatch.chdir(tmp_path.parent)
    assert model.read([samples.INSULT]) == first
    assert loaded == [ENGLISH, SECOND] * 2


def test_a_file_that_is_replaced_in_use_is_named(tmp_path):
    model = BuiltinModel(shutil.copy(weights.SHIPPED, tmp_path))
    model.read([samples.INSULT])
    shutil.copy(weights.MULTILINGUAL, tmp_path / ENGLISH)
    with pytest.raises(ModelError, match=r"builtin\.gguf.*replaced while it was in use"):
        model.read([samples.PLAIN])


def test_the_mapped_identifier_answers_as_the_librarys_own():
    own, mapped = LanguageIdentifier.from_model_file(MODEL_FILE), identifier_tables.load()
    texts = ["", samples.PLAIN, samples.POLISH, *samples.INSULTS.values()]
    assert list(map(mapped.rank, texts)) == list(map(own.rank, texts))
