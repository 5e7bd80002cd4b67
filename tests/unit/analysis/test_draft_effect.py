import pytest

from comity.analysis.incivility.effect import effect_of, ranks
from comity.models.reading import Reading


def effect(prose="Some words.", is_calm=False, **scores):
    return effect_of(prose, Reading(scores), is_calm=is_calm)


@pytest.mark.parametrize("head", ["uncivil", "friction", "edge", "irony", "mocking", "blames"])
def test_any_sharpness_outweighs_an_apology(head):
    effects = [effect(F4=0.9, positive=0.9, **{head: score}) for score in (0.1, 0.4, 0.6)]
    assert effects == ["helps", "unclear", "harms"]


def test_praise_helps_a_calm_thread_and_may_be_a_sneer_in_a_quarrel():
    assert [effect(positive=0.9, is_calm=calm) for calm in (True, False)] == ["helps", "unclear"]
    assert effect("Sorry, what broke?", positive=0.9) == "helps"
    assert effect("Thanks for ignoring me.", positive=0.9, is_calm=True) == "unclear"


def test_drafts_of_one_effect_share_a_rank_and_an_unclear_one_has_none():
    assert ranks(["harms", "helps", "unclear", "helps"]) == [2, 1, None, 1]
