import pytest

from comity.conduct.document import Document
from comity.conduct.phrases import find_phrases
from comity.conduct.remedy import WORDING
from comity.core.flags import ALL_FLAGS, Flag

PLAIN_WORDS = {
    Flag.F1: (
        "Be good to each other.",
        "Put yourself in the other person's shoes.",
        "Treat others the way you want to be treated.",
        "Think about how your words make people feel.",
    ),
    Flag.F2: (
        "Listen to views that are not your own.",
        "Accept that people will disagree with you.",
        "Keep an open mind.",
    ),
    Flag.F3: (
        "Criticise the code, not the coder.",
        "Make your feedback useful, and take criticism well.",
        "Reviews should be helpful.",
    ),
    Flag.F4: (
        "If you hurt somebody, say you are sorry.",
        "Own up when you slip.",
        "If you were wrong, say so.",
        "Make amends where you can.",
    ),
    Flag.F5: (
        "Put the project's needs before your own.",
        "Do what is best for everyone.",
        "Think of the wider community.",
    ),
    Flag.F6: (
        "Jokes of a sexual kind have no place here.",
        "No flirting.",
        "Post nothing sexual.",
        "Don't hit on other contributors.",
    ),
    Flag.F7: (
        "Never make fun of a beginner.",
        "Don't call people names.",
        "Do not put anyone down.",
        "Don't be rude.",
        "Nobody may humiliate another member.",
    ),
    Flag.F8: (
        "Do not threaten or pester anyone.",
        "If someone asks you to stop, stop.",
        "Leave people alone when they ask.",
    ),
    Flag.F9: (
        "Keep everyone's personal details to yourself.",
        "Never post someone's home address.",
        "Respect other people's privacy.",
        "Private data must not be shared.",
        "Don't give out anyone's phone number.",
    ),
    Flag.F10: (
        "Keep it professional.",
        "Behave as you would at work.",
        "Leave out whatever would be unacceptable in an office.",
    ),
}


@pytest.mark.parametrize(
    ("flag", "rule"), [(flag, rule) for flag, rules in PLAIN_WORDS.items() for rule in rules]
)
def test_a_rule_in_plain_words_shows_its_flag(flag, rule):
    assert flag in find_phrases(Document(rule))


@pytest.mark.parametrize("flag", ALL_FLAGS)
def test_the_suggested_wording_supplies_its_flag_and_no_other(flag):
    assert list(find_phrases(Document(WORDING[flag]))) == [flag]


@pytest.mark.parametrize(
    "text",
    [
        "Patches of any kind will be considered.",
        "We welcome people of every sexual orientation.",
        "We guard the privacy of whoever reports.",
        "We may ask for an apology.",
        "We keep each report confidential.",
        "Sorry, we cannot answer every question.",
        "Feedback on these rules is welcome.",
        "Report an attack on the server to the security team.",
        "There are public and private communication channels.",
        "<!-- No harassment. --> See https://example.org/anti-harassment",
        "Say what is personal. Attacks on the server are another matter.",
    ],
)
def test_look_alikes_show_no_flag(text):
    assert find_phrases(Document(text)) == {}
