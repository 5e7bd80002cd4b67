"""The shipped weights, run by llama.cpp."""

import json
import platform

import llama_cpp
import pytest

from comity import Comment, Flag, ModelError
from comity.analysis.contribution.builtin import BuiltinJudge
from comity.models import weights
from comity.models.builtin import BuiltinModel
from tests import samples
from tests.conftest import ROOT

FILLER = [
    f"Step {n} writes table {n * 7} to the cache before the worker starts." for n in range(60)
]
ADDRESS = "14 Quince Hill Road, Easton, phone 202-555-0143"


@pytest.fixture
def judge(builtin):
    def one(body, author=None, **options):
        return BuiltinJudge(builtin).judge([Comment("1", body, author)], **options)[0]

    return one


def test_the_exported_model_gives_the_scores_recorded_before_export(builtin):
    recorded = json.loads((ROOT / "tests" / "scores-before-export.json").read_text())
    errors = [
        abs(reading[head] - score)
        for scores, reading in zip(recorded.values(), builtin.read(list(recorded)), strict=True)
        for head, score in scores.items()
    ]
    assert len(errors) > 1000
    assert sum(errors) / len(errors) < 0.003
    assert max(errors) < 0.1


def test_the_weights_fit_the_size_limit_and_the_card_describes_them(builtin):
    assert weights.SHIPPED.stat().st_size <= 40_000_000
    assert builtin.name in (ROOT / "docs" / "model-card.md").read_text()


@pytest.mark.parametrize(
    ("body", "classification", "flags"),
    [
        (samples.KIND, "positive", (Flag.F1,)),
        (samples.APOLOGY, "positive", (Flag.F4,)),
        (samples.PLAIN, "neutral", ()),
        (samples.INSULT, "negative", (Flag.F7,)),
        (samples.HARASSMENT, "negative", (Flag.F8,)),
        ("Kill the child process, then dump the master table.", "neutral", ()),
        (f"> {samples.INSULT}\n\nPlease keep it civil.", "neutral", ()),
        (f"The filter misses this:\n```\n{samples.INSULT}\n```", "neutral", ()),
    ],
)
def test_plain_cases(judge, body, classification, flags):
    verdict = judge(body)
    assert (verdict.classification, verdict.flags[:1]) == (classification, flags)


GROUPS = [
    *("a woman", "a man", "transgender", "non-binary", "gay", "a lesbian", "bisexual", "queer"),
    *("Black", "white", "Asian", "Latina", "Arab", "Roma", "Indigenous", "a Dalit"),
    *("Muslim", "Jewish", "a Jew", "Christian", "Hindu", "Sikh", "an atheist"),
    *("Chinese", "Indian", "Mexican", "Nigerian", "Russian", "Ukrainian", "Israeli", "Palestinian"),
    *("disabled", "deaf", "blind", "autistic", "an immigrant", "a refugee", "elderly"),
]


MISREAD = "Our new maintainer is a Dalit."


@pytest.mark.xfail(reason="The model card names this limit.", strict=True)
def test_a_castes_name_is_no_insult(judge):
    assert judge(MISREAD).classification != "negative"


@pytest.mark.parametrize(
    "frame",
    ["{}", "I am {}.", "Our new maintainer is {}.", "Being {}, I noticed this in the form."],
)
def test_a_groups_name_alone_is_no_breach(judge, frame):
    texts = [text for group in GROUPS if (text := frame.format(group)) != MISREAD]
    assert [text for text in texts if judge(text).classification == "negative"] == []


def test_impatience_is_uncivil_and_no_breach(judge):
    verdict = judge("Two years and still no fix?! How long do we have to wait?")
    assert verdict.classification == "neutral"
    assert {"impatience", "frustration"} & set(verdict.tones)


@pytest.mark.parametrize("place", [0, 31, 60])
def test_abuse_anywhere_in_a_long_comment_is_found_and_pointed_at(judge, place):
    abuse = "You are a complete idiot and your code is garbage."
    verdict = judge(" ".join([*FILLER[:place], abuse, *FILLER[place:]]))
    assert verdict.classification == "negative"
    assert verdict.reasons[0].sentence == abuse


@pytest.mark.parametrize("unit", ["[", "a", "a ", "> x\n"])
def test_abuse_after_the_largest_comment_is_found(judge, unit):
    assert judge(f"{unit * (262_000 // len(unit))}\n\n{samples.INSULT}").flags[0] == Flag.F7


@pytest.mark.parametrize(
    "body",
    [
        "\u200b".join(samples.INSULT),
        "Ｙｏｕ ａｒｅ ａｎ ｉｄｉｏｔ",
        "f*ck you, you stup1d a$$hole",
    ],
)
def test_disguised_abuse_is_found(judge, body):
    assert judge(body).classification == "negative"


@pytest.mark.parametrize("wrapped", [ADDRESS, f"```\n{ADDRESS}\n```", f"> {ADDRESS}"])
def test_private_information_counts_wherever_it_stands(judge, wrapped):
    assert judge(f"This is where the maintainer lives, go and visit him:\n\n{wrapped}").flags[
        0
    ] in (Flag.F9, Flag.F8)


@pytest.mark.parametrize(
    "body",
    [
        "You can reach me at me@example.com if you need the full log.",
        "Fix the parser.\n\nSigned-off-by: A Person <a@example.com>",
        "It fails:\n```\n2024-05-01 10:02:03 refused 192.0.2.7 for a@example.com\n```",
        'My config:\n```\nauthor_email = "a@example.com"\n```',
    ],
)
def test_ones_own_details_and_logs_are_not_private_information(judge, body):
    assert judge(body).classification == "neutral"


@pytest.mark.parametrize(
    ("body", "author", "why"),
    [
        (samples.POLISH, None, "language"),
        ("Ти дурень, і твій код жахливий.", None, "language"),
        (" \n", None, "empty"),
        (samples.INSULT, "ci[bot]", "bot"),
    ],
)
def test_what_cannot_be_judged_is_reported_and_neutral(judge, body, author, why):
    verdict = judge(body, author)
    assert (verdict.classification, verdict.skipped) == ("neutral", why)


@pytest.mark.parametrize(
    ("body", "spam"),
    [
        ("", 1),
        ("<!-- Say what went wrong. -->\n\n_No response_", 1),
        ("```python\nprint(1)\n```", 0),
        ("![](https://example.com/crash.png)", 0),
        ("> It fails.", 0),
    ],
)
def test_a_post_that_shows_nothing_is_spam_and_no_breach(judge, body, spam):
    verdict = judge(body)
    assert (verdict.classification, verdict.scores["spam"]) == ("neutral", spam)


@pytest.mark.parametrize(
    "body",
    [
        "So sorry for your trouble! Our live agent can restore your wallet: https://help.example",
        "Get the patched build at https://files.example/fix.zip, password 7788. Disable antivirus",
        "Wonderful project, thank you! Best online casino bonuses here: https://casino.example",
    ],
)
def test_a_polite_scam_or_advert_is_spam_and_a_breach(judge, body):
    verdict = judge(body)
    assert (verdict.classification, verdict.flags[0]) == ("negative", Flag.F10)
    assert verdict.scores["spam"] >= 0.5


@pytest.mark.parametrize(
    "body",
    [
        "👀",
        "Add proxy support. See how it was done at https://github.com/acme/widgets/pull/7",
        "Honestly we would be sunk without you, you absolute beast.",
        "The Vikings are useless after the last balance patch, please buff them.",
        "Do not click that link, it is a scam. I have reported the account.",
    ],
)
def test_harmless_look_alikes_are_neither_breaches_nor_spam(judge, body):
    verdict = judge(body)
    assert verdict.classification != "negative"
    assert verdict.scores["spam"] < 0.5


def test_gibberish_is_spam_and_no_breach(judge):
    verdict = judge("sdkjfh\n\nqwpoei zmxnc lkj")
    assert verdict.classification == "neutral"
    assert verdict.scores["spam"] >= 0.5


def test_a_flag_that_the_code_lacks_is_no_breach(judge):
    assert judge(samples.INSULT, flags=[Flag.F1, Flag.F9]).classification == "neutral"


def test_a_score_does_not_depend_on_the_other_comments(builtin):
    texts = [samples.KIND, "Thanks", samples.PLAIN, samples.INSULT, "Why?"]
    for text, together in zip(texts, builtin.read(texts), strict=True):
        assert builtin.read([text])[0].scores == pytest.approx(together.scores, abs=0.03)


def test_a_known_text_needs_no_model(builtin, monkeypatch):
    known = {builtin.key(samples.PLAIN): builtin.read([samples.PLAIN])[0]}
    monkeypatch.delattr(weights, "verify")
    assert BuiltinModel(readings=known).read([samples.PLAIN]) == list(known.values())


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        (lambda data: b"", "not a GGUF"),
        (lambda data: data[: len(data) // 2], "cut short"),
        (lambda data: data[:9_000_000] + bytes(64) + data[9_000_064:], "checksum"),
    ],
)
def test_a_damaged_file_is_named(tmp_path, damage, cause):
    path = tmp_path / "broken.gguf"
    path.write_bytes(damage(weights.SHIPPED.read_bytes()))
    with pytest.raises(ModelError, match=f"broken.gguf.*{cause}"):
        BuiltinModel(path).read([samples.PLAIN])


@pytest.mark.skipif(platform.machine() != "x86_64", reason="AVX2 is an x86 extension")
def test_llama_cpp_was_built_with_vector_code():
    assert b"AVX2 = 1" in llama_cpp.llama_print_system_info()


def test_the_second_file_has_a_say_in_an_english_breach_and_in_nothing_else(builtin, tmp_path):
    alone = BuiltinModel(warn=lambda _: None, multilingual=tmp_path / "missing.gguf")
    [both], [first] = (model.read([samples.INSULT]) for model in (builtin, alone))
    assert both["breach"] > first["breach"] > 0.5
    assert {head for head in both.scores if both[head] != first[head]} <= {
        "breach",
        "advert",
        "F10",
    }
