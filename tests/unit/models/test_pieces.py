import pytest

from comity.models.pieces import UNKNOWN, Pieces, stored

SCORES = {"<s>": 0, "<pad>": 0, "</s>": 0, "<unk>": 0, "▁": -2, "▁re": -3, "▁reb": -4, "base": -3}
SCORES |= {"ase": -5, "s": -4, "<": -6, ">": -6, "合并": -5, "𠮷": -7}
TEXTS = list(SCORES)


def cut(text):
    tokens = Pieces(stored(list(SCORES.items())).encode()).tokenize(text)
    return [None if token == UNKNOWN else TEXTS[token] for token in tokens]


@pytest.mark.parametrize(
    ("text", "pieces"),
    [
        ("", []),
        ("rebase", ["▁re", "base"]),
        (" re \n bases ", ["▁re", "▁", "base", "s"]),
        ("合并𠮷", ["▁", "合并", "𠮷"]),
        ("<s>", ["▁", "<", "s", ">"]),
    ],
    ids=["nothing", "the likeliest, not the longest", "spaces", "no spaces", "a special token"],
)
def test_text_is_cut_into_pieces(text, pieces):
    assert cut(text) == pieces


@pytest.mark.parametrize("unknown", ["!", "合", "xyz", "\U0010ffff"])
def test_a_run_of_unknown_characters_is_one_token(unknown):
    assert cut(f"re{unknown}base") == ["▁re", None, "base"]
