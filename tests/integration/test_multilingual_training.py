"""The shipped multilingual file against the code and the data that it was trained with."""

import json

import pytest

from comity.models.spelling import spell_any_script
from scripts.training import card
from scripts.training.multilingual import held_out, recipe
from scripts.training.multilingual.vocabulary import SentencePieces
from scripts.training.written import in_language


def test_the_runtime_cuts_the_same_tokens_as_training(builtin):
    texts = [text for code in recipe.LANGUAGES for text, _ in in_language("held-out", code)]
    texts += ["<s> a </s> <unk>", "ｆｕｌｌ　ｗｉｄｔｈ", "नमस्ते 𠮷野家 👩‍💻"]
    spelled = list(map(spell_any_script, texts))
    vocabulary = SentencePieces()
    assert list(map(builtin.multilingual.tokenize, spelled)) == list(
        map(vocabulary.tokenize, spelled)
    )


def test_only_languages_that_were_measured_good_enough_act_in_public(builtin):
    measured = json.loads(card.METRICS.read_text())["multilingual"]
    assert measured["name"] == builtin.full_name
    assert builtin.multilingual.public_languages == recipe.PUBLIC_LANGUAGES
    assert set(recipe.PUBLIC_LANGUAGES) <= set(measured["good_enough"])
    assert builtin.multilingual_path.stat().st_size < 40e6


@pytest.mark.parametrize("language", recipe.LANGUAGES)
def test_no_held_out_line_is_trained_on_or_in_both_splits(language):
    folders = {folder for each in recipe.PASSES for folder in each.written}
    trained = {text for folder in folders for text, _ in in_language(folder, language)}
    dev, test = (dict(held_out.written_apart(language, split)) for split in ("dev", "test"))
    assert len(trained) > 1000 and len(test) > 100
    assert not trained & {*dev, *test}
    assert not dev.keys() & test.keys()
