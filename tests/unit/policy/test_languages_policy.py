"""What may be done in public in each language, in which words, and the alert of unread comments."""

import pytest

from comity.analysis.derailment.forecast import Forecast
from comity.core.languages import NAMES
from comity.desk.notice import notice_of
from comity.policy import messages
from comity.policy.config import Config, Wording
from comity.policy.config_file import ConfigError, parse_config
from comity.policy.effects import UnreadAlert
from tests import samples
from tests.situations import CALM, HOT, TENSE, played, turn

ENFORCE = {"mode": "enforce", "enforce": {"lock-after": 1}}
ASKED = {"languages": {"alert-unread": True}, "labels": {"tense": "none"}}
QUARREL = [
    turn(),
    *(turn(author, TENSE, friction=0.9) for author in ("bo", "ana", "bo")),
]


def public(**scores):
    return {"public_scores": scores}


@pytest.mark.parametrize(
    ("alone", "acts"),
    [
        (0.0, {"alert breach"}),
        (0.6, {"alert breach", "label review"}),
        (0.95, {"alert breach", "label review", "hide abuse", "lock"}),
    ],
)
def test_a_breach_acts_in_public_as_far_as_the_public_languages_bear_it_out(alone, acts):
    turns = [turn(), turn("bo", breach=0.99, verdict=public(breach=alone))]
    assert {words for _, words in played(turns, ENFORCE)} == acts


def test_a_chat_models_breach_in_an_unread_language_is_private():
    fields = {"tier": "chat", "unread": ("pl",), **public(breach=0.0)}
    assert played([turn(), turn("bo", breach=0.99, verdict=fields)]) == [(2, "alert breach")]


@pytest.mark.parametrize(
    ("fields", "is_thanked"),
    [({}, True), (public(positive=0.0), False), ({"unread": ("pl",), **public(positive=1)}, False)],
)
def test_kind_words_that_are_private_or_partly_unread_get_nothing(fields, is_thanked):
    assert bool(played([turn(), turn("bo", positive=0.99, verdict=fields)])) == is_thanked


def test_a_quarrel_in_a_private_language_alerts_once_and_shows_nothing():
    assert {words for _, words in played(QUARREL)} == {"label tense", "comment reminder"}
    assert played(QUARREL, forecast={"public_curve": (CALM,) * 4}) == [(2, "alert tense")]


def test_a_thread_that_is_hot_only_in_private_gets_the_lower_label_and_no_reminder():
    turns = [turn(), *(turn(author, HOT, friction=0.9) for author in ("bo", "ana", "bo"))]
    acts = played(turns, forecast={"public_curve": (CALM, TENSE, TENSE, TENSE)})
    assert acts == [(2, "label tense"), (2, "alert hot")]


@pytest.mark.parametrize(
    ("points", "unread", "numbers"),
    [
        ([CALM, TENSE, TENSE, TENSE], (3, 4), [3]),
        ([CALM, CALM, TENSE, TENSE], (2,), [3]),
        ([CALM, CALM, CALM], (2, 3), []),
        ([*[CALM] * 7, TENSE], (1,), []),
        ([TENSE, TENSE, *[CALM] * 10, TENSE], (2, 13), [2, 13]),
    ],
)
def test_unread_comments_are_told_once_a_spell_and_only_if_asked(points, unread, numbers):
    turns = [turn(point=point) for point in points]
    assert played(turns, ASKED, forecast={"unread": unread}) == [
        (number, "alert unread") for number in numbers
    ]
    assert played(turns, {"labels": ASKED["labels"]}, forecast={"unread": unread}) == []


def test_the_alert_of_unread_comments_counts_them():
    forecast = Forecast("1", TENSE, "", (), "m", unread=(2, 3))
    thread = samples.thread(samples.TENSE)
    alert = UnreadAlert(thread.id, forecast, "tense", thread.comments[1])
    notice = notice_of(alert, thread, (), Config().messages)
    assert "is tense, and Comity could not read 2 of its comments" in notice.body
    assert notice.subject == "Unread comments in 1"


@pytest.mark.parametrize("name", Wording.model_fields)
def test_each_language_has_its_own_wording(name):
    variables = {key: value for key, value in messages.EXAMPLES[name].items() if key != "language"}
    flags = ["F1", "F2", "F3", "F4", "F5"] if name == "thanks" else [""]
    texts = {
        Config().worded(name, language, **variables | {"flag": flag})
        for language in NAMES
        for flag in flags
    }
    assert len(texts) == len(NAMES) * len(flags)
    assert all(text.endswith("</sub>") and variables.get("url", "") in text for text in texts)


def test_a_projects_wording_for_a_language_comes_before_that_for_all():
    config = parse_config(
        b"messages: {cooled: 'Calm in {{ language }}'}\n"
        b"languages: {messages: {de: {cooled: Wieder ruhig}}}"
    )
    assert [config.worded("cooled", code) for code in ("de", "fr")] == [
        "Wieder ruhig",
        "Calm in fr",
    ]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("messages: {xx: {cooled: a}}", "`languages.messages.xx` should be 'en', 'zh'"),
        ("messages: {de: text}", "such as `reminder`"),
        ("messages: {de: {remindr: a}}", "nearest valid key is `languages.messages.de.reminder`"),
        ("messages: {de: {cooled: '{{ author }}'}}", "uses `author`"),
        ("reply-in: klingon", "should be 'thread'"),
    ],
)
def test_a_mistake_in_the_languages_is_named(text, said):
    with pytest.raises(ConfigError) as raised:
        parse_config(f"languages: {{{text}}}".encode())
    assert said in str(raised.value)
