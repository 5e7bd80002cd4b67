import pytest

from comity.analysis.contribution.courtesy import checked_for_courtesy
from comity.analysis.contribution.verdict import Verdict
from comity.core.flags import Flag
from comity.core.thread import Comment
from tests.samples import APOLOGY, KIND


def checked(body, author="ana", first="positive"):
    verdict = Verdict("1", first, (Flag.F1,), (), (), {}, "m")
    return checked_for_courtesy(Comment("1", body, author, association="NONE"), verdict)


@pytest.mark.parametrize(
    "body",
    [
        "Sorry!",
        "Oops, sorry about that, my bad.",
        "Many thanks for ruining our launch.",
        "Thank you kindly for merging this without even testing it.",
        "Great job breaking every plugin we have.",
        "I do apologise for daring to ask a question in your tracker.",
        "Lovely support, thank you /s",
    ],
)
def test_a_bare_apology_or_sarcasm_is_not_positive(body):
    assert (checked(body).classification, checked(body).flags) == ("neutral", ())


@pytest.mark.parametrize(
    "body",
    [
        KIND,
        APOLOGY,
        "Thank you for not ignoring a beginner's question.",
        "Thanks for breaking this down so patiently.",
        "Sorry, and thank you for your patience!",
    ],
)
def test_kindness_stays_positive(body):
    assert checked(body).classification == "positive" and not checked(body).has_link


def test_a_name_like_a_bots_costs_the_thanks_and_excuses_no_breach():
    assert checked(KIND, "mergebot").classification == "neutral"
    assert checked(KIND, "talbot").classification == "positive"
    assert checked(KIND, "troll-bot", "negative").classification == "negative"


@pytest.mark.parametrize(
    "link",
    ["https://example.org", "[fix](/files/1)", "<img src=x>", "example.test/fix", "patch.zip"],
)
def test_a_link_or_an_attachment_is_noted(link):
    assert checked(f"{KIND} {link}").has_link
