import pytest

from comity.analysis.contribution.builtin import BuiltinJudge
from comity.core.thread import Comment
from comity.ledger.records import VerdictRecord

INSULT = "You are a stupid, worthless idiot."


@pytest.mark.parametrize(
    ("body", "classification", "unclear"),
    [
        (INSULT, "negative", False),
        (f"- [x] {INSULT}", "negative", False),
        (f"ERROR: {INSULT}", "negative", True),
        (f"The build is red.\n\nERROR: {INSULT}", "negative", True),
        (f"{INSULT}\n\nERROR: you forgot the tests", "negative", False),
        (f"@bo said: {INSULT}", "neutral", False),
        ("ERROR: you forgot the second argument", "neutral", False),
    ],
)
def test_a_breach_says_whether_its_author_is_unclear(builtin, body, classification, unclear):
    comment = Comment("1", body)
    (verdict,) = BuiltinJudge(builtin).judge([comment])
    assert verdict.classification == classification
    assert verdict.to_json()["attribution_unclear"] is unclear
    stored = VerdictRecord.of("octo/app#1", comment, verdict, None).model_dump_json()
    assert VerdictRecord.model_validate_json(stored).verdict().attribution_unclear is unclear
