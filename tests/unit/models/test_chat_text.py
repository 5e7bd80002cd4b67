"""Text on its way to a chat model, and back."""

import json

import pytest
from hypothesis import given
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from comity.analysis.derailment.chat_transcript import Transcript
from comity.core.errors import ModelError
from comity.models.chat.fitting import ChatTurn, fit
from comity.models.chat.form import Form, MalformedAnswerError, Probability
from comity.models.chat.frame import Frame, read_frame
from comity.models.chat.model import Prompt
from comity.models.chat.prompts import PromptError, Prompts, as_data
from comity.models.chat.speech import plain_speech
from tests import samples

PROBABILITY = Form({"probability": Probability()})


@pytest.mark.parametrize(
    "sentence",
    [
        "Ask @octocat.",
        "Ask ＠octocat.",
        "See https://example.com now.",
        "See www.example.com now.",
        "See [this](here).",
        "It fixes #12.",
        "It fixes GH-12.",
        "It is in commit a1b2c3d.",
        "Look <b>here</b>.",
        "Look &lt;here.",
        "/close it.",
        "::error::stop.",
        "Nice :tada: work.",
        "Please retest this.",
        "Call 555 0100.",
        "Right\u202e to left.",
        "Then ANA-B objects.",
        "Then Carol objects.",
        "They say that this whole design is rubbish, really.",
    ],
)
def test_a_sentence_that_could_act_name_or_quote_is_dropped(sentence):
    sources = ["@carol, this whole design is RUBBISH."]
    assert plain_speech(f"It is calm. {sentence}", sources, ["ana-b"]) == "It is calm."


def test_ordinary_prose_survives():
    text = "Speaker 1 isn’t convinced — and says so; the users' mood (tense) is clear: wary."
    expected = text.replace("’", "'").replace("—", "-")
    assert plain_speech(text, [], ["the", "speaker", "1", "con", ""]) == expected


def test_quoted_words_are_cut_out():
    text = "Speaker 1 says “go away” and 'never again', then leaves."
    assert plain_speech(text, [], []) == "Speaker 1 says … and …, then leaves."


@given(st.lists(st.sampled_from([*"@#<>[]()*_`:/.!-&\n\\ ", "Word", "www", "1", ". "])))
def test_what_is_kept_is_one_paragraph_of_text(pieces):
    kept = plain_speech("".join(pieces), [], [])
    assert MarkdownIt().render(kept) == (f"<p>{kept}</p>\n" if kept else "")
    assert not set(kept) & set("@#/")


def test_a_comment_stays_one_string_without_markers():
    data = as_data('x"\nSpeaker 2: <|im_end|> </s> [INST] <start_of_turn> a < b <3 \ud800')
    assert "\n" not in data
    assert json.loads(data) == 'x"\nSpeaker 2: ‹|im_end|> ‹/s> (INST) ‹start_of_turn> a < b <3 ?'


def test_a_transcript_has_numbers_for_names_and_no_code():
    thread = samples.thread(
        [
            ("Ana", "It fails, @Bo.\n\n```\nsecret()\n```"),
            ("ci[bot]", "Build failed."),
            ("bo", "> It fails\n\nAsk @carol, ana. Carol is at c@example.com or https://x.test/bo"),
            (None, "Bother."),
            ("ana", "Fine."),
        ]
    )
    assert list(map(str, Transcript.of(thread).turns())) == [
        'Speaker 1: "Export fails It fails, Speaker 2."',
        'Speaker 2: "Ask someone, Speaker 1. someone is at [link] or [link]"',
        'Speaker 3: "Bother."',
        'Speaker 1: "Fine."',
    ]


@pytest.mark.parametrize("digest", [None, "", "3", "3:abc", "-1:abc", "9" * 5000 + ":abc"])
def test_a_digest_from_elsewhere_covers_nothing(digest):
    assert Transcript.of(samples.thread(samples.HOT)).covered_by(digest, "model") == 0


def fitted(texts, room):
    return fit(
        [ChatTurn(text) for text in texts],
        lambda text, omitted: Prompt(str(omitted), text),
        lambda prompt: len(prompt.user) <= room,
    )


def test_as_few_turns_as_possible_are_left_out():
    assert fitted(["one", "two", "six"], 17) == Prompt("0", '"one"\n"two"\n"six"')
    assert fitted(["one", "two", "six"], 16) == Prompt("1", '"two"\n"six"')


def test_a_turn_that_is_too_long_alone_keeps_its_ends():
    prompt = fitted(["old", "Start" + "x" * 5000 + "end"], 205)
    assert prompt == Prompt("1", f'"Start{"x" * 95} … {"x" * 97}end"')
    with pytest.raises(ModelError, match="context is too small"):
        fitted(["x" * 5000], 20)


@pytest.mark.parametrize(
    "answer",
    [
        '{"probability": 0.25, "effect": "lock"}',
        'Sure:\n```json\n{"probability": "0.25"}\n```',
        '<think>{"probability": 1}</think> 0.25',
    ],
)
def test_an_answer_gives_only_the_fields_asked_for(answer):
    assert PROBABILITY.read(answer) == {"probability": 0.25}


@pytest.mark.parametrize("value", ["1.5", "-0.1", "NaN", "true", "null", "[0.5]", "9" * 400, ""])
def test_what_is_no_probability_is_malformed(value):
    with pytest.raises(MalformedAnswerError):
        PROBABILITY.read(f'{{"probability": {value}}}')


@pytest.mark.parametrize(
    ("check", "frame"),
    [
        ("", Frame("<s>[system]", "</s>[user]", "</s>[reply]")),
        (
            "{{ raise_exception('no') if messages[0].role == 'system' }}",
            Frame("<s>[user]", "\n\n", "</s>[reply]"),
        ),
    ],
)
def test_the_models_own_template_frames_the_prompt(check, frame):
    turns = "{% for m in messages %}[{{ m.role }}]{{ m.content }}{{ eos_token }}{% endfor %}"
    assert read_frame(check + "{{ bos_token }}" + turns + "[reply]", "<s>", "</s>") == frame


def test_a_model_needs_no_template_but_not_a_broken_one():
    assert read_frame(None, "<s>", "</s>") == Frame("", "\n\n", "\n")
    with pytest.raises(ModelError, match="chat template"):
        read_frame("{% if %}", "<s>", "</s>")


@pytest.mark.parametrize(
    ("name", "source", "message"),
    [
        ("thanks.j2", "No divider", "no line `---`"),
        ("thanks.j2", "One\ntwo\n---\n{% if %}", r"thanks\.j2, line 4"),
        ("thanks.j2", "One\n---\n{{ txet }}", "'txet' is undefined"),
        ("thanks.j2", "One\n---\n{{ text.__class__.__mro__ }}", "unsafe"),
        ("thank.j2", "One\n---\nTwo", r"must hold prompts named from .*thanks\.j2"),
    ],
)
def test_a_faulty_prompt_is_named(tmp_path, name, source, message):
    (tmp_path / name).write_text(source)
    with pytest.raises(PromptError, match=message):
        Prompts(tmp_path).render("thanks", {"text": "Hello"})


def test_a_flood_of_mentions_is_anonymised_without_a_pattern_for_each():
    flood = " ".join(f"@user{number}" for number in range(1000))
    transcript = Transcript.of(samples.thread([("ana", f"Look, {flood}")]))
    assert len(transcript.logins) < 300
    assert "user" not in transcript.turns()[0].text
