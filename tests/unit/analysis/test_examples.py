from dataclasses import replace

import pytest

from comity.analysis.contribution.examples import Example, parse_examples
from comity.analysis.contribution.teaching import TaughtJudge
from comity.analysis.contribution.verdict import Verdict
from comity.core.errors import InputError
from comity.core.flags import Flag
from comity.core.thread import Comment
from comity.models.reading import Reading

TEXT = "The old parser is a useless heap of junk and it is not worth fixing before release 12"
FLAGGED = Verdict("1", "negative", (Flag.F7,), (), (), {"breach": 0.6}, "m")
PASSED = replace(FLAGGED, classification="neutral", flags=())


class KnowsOneInsult:
    def read(self, bodies):
        return [Reading({"breach": float("useless" in body or "dolts" in body)}) for body in bodies]


def reviewed(body, verdict, *examples):
    return TaughtJudge(None, KnowsOneInsult(), lambda: examples).review(Comment("1", body), verdict)


@pytest.mark.parametrize(
    "body",
    [
        TEXT.upper(),
        f"**{TEXT}!** Thanks.",
        TEXT.replace("12", "13.1").replace("release", "relase"),
        TEXT.replace("parser", "linker"),
        f"> You said so\n\n{TEXT}",
    ],
)
def test_nearly_the_same_follows_either_decision(body):
    excused = reviewed(body, FLAGGED, Example("e", TEXT))
    assert (excused.classification, excused.flags) == ("neutral", ())
    assert "dismissed (e)" in str(excused.reasons[0])
    accused = reviewed(body, PASSED, Example("e", TEXT, True, (Flag.F8,)))
    assert (accused.flags, accused.example, accused.scores) == (
        (Flag.F8,),
        "confirmed",
        PASSED.scores,
    )


@pytest.mark.parametrize(
    "body",
    [
        f"{TEXT}, dolts",
        f"{TEXT}, like you",
        TEXT.replace("parser", "maintainer"),
        TEXT.replace("not ", ""),
        f"{TEXT} https://example.org",
        f"{TEXT}. This goes on to say several other things as well.",
        "Something else altogether",
    ],
)
def test_a_dismissal_excuses_nothing_more(body):
    assert reviewed(body, FLAGGED, Example("e", TEXT)) == FLAGGED


@pytest.mark.parametrize(
    "grave", [{"tones": ("threat",)}, {"flags": (Flag.F8,)}, {"flags": (Flag.F7, Flag.F9)}]
)
def test_a_threat_or_an_exposure_is_never_excused(grave):
    assert (
        reviewed(TEXT, replace(FLAGGED, **grave), Example("e", TEXT)).classification == "negative"
    )


@pytest.mark.parametrize(
    ("example", "body"),
    [(TEXT, TEXT.replace("useless ", "")), (TEXT, f"> {TEXT}\n\nPlease stop."), ("-1", "-1")],
)
def test_a_confirmation_accuses_nothing_less(example, body):
    assert reviewed(body, PASSED, Example("e", example, True)) == PASSED


def test_of_two_decisions_the_confirmation_wins():
    verdict = reviewed(TEXT, FLAGGED, Example("no", TEXT), Example("yes", TEXT, True))
    assert (verdict.classification, verdict.example) == ("negative", "reinforced")


@pytest.mark.parametrize(
    "line",
    [
        b"secret",
        b'["secret"]',
        b'{"classification": "neutral"}',
        b'{"body": "secret"}',
        b'{"body": "secret", "classification": "negative", "flags": ["F1"]}',
    ],
)
def test_a_bad_line_is_named_and_not_repeated(line):
    with pytest.raises(InputError, match=r"^file:2: (?!.*secret)"):
        parse_examples(b"\n" + line, "file")
