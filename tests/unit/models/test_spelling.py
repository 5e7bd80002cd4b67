import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comity.models.spelling import is_latin, spell
from comity.models.windows import WINDOW, pack


@pytest.mark.parametrize(
    "disguised",
    ["IDIOT", "id\u200bi\u200dot", "ｉｄｉｏｔ", "іdіоt", "i d i o t", "i.d.i.o.t", "𝐢𝐝í𝐨𝐭"],
)
def test_disguises_are_undone(disguised):
    assert spell(f"what an {disguised}") == "what an idiot"


def test_names_and_addresses_are_blanked():
    sentence = "@some-one see https://example.com/stupid or mail a@example.org"
    assert spell(sentence) == "@user see link or mail name@mail"


def test_emoji_are_named_once():
    assert spell("sure 🙄🙄🙄") == "sure :face with rolling eyes:"


def test_other_scripts_are_told_from_latin():
    assert is_latin(spell("The naïve λ is wrong"))
    assert not is_latin(spell("Программа падает при запуске npm"))


@settings(derandomize=True, deadline=None)
@given(st.lists(st.integers(0, 400), max_size=12))
def test_windows_hold_every_token_and_fit_the_encoder(lengths):
    sentences = [[(number, place) for place in range(n)] for number, n in enumerate(lengths)]
    windows = pack(sentences)
    assert all(0 < len(window) <= WINDOW for window in windows)
    assert {token for each in windows for token in each} == {t for s in sentences for t in s}
