"""`--examples`, with the real model."""

import json
from pathlib import Path

import pytest
from click.testing import CliRunner

from comity.cli import main
from comity.ledger.records import VerdictRecord
from comity.ledger.state import open_ledger
from tests.samples import HARASSMENT, INSULT, PLAIN


@pytest.fixture
def comity(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write("examples.jsonl", [(INSULT, "neutral"), (HARASSMENT, "neutral"), (PLAIN, "negative")])

    def run(*arguments):
        result = CliRunner().invoke(main, [*arguments, "--json"], catch_exceptions=False)
        assert result.exit_code == 0, result.stderr
        return [json.loads(line) for line in result.stdout.splitlines()]

    return run


def write(name, rows):
    with Path(name).open("w") as file:
        for body, kind in rows:
            print(json.dumps({"body": body, "classification": kind}), file=file)


def test_classify(comity):
    bodies = (f"{INSULT} Thanks.", PLAIN, HARASSMENT, f"{INSULT} Stupid bastard.")
    write("new.jsonl", [(body, "") for body in bodies])
    found = comity("classify", "new.jsonl", "--examples", "examples.jsonl")
    assert [each["classification"] for each in found] == ["neutral", *["negative"] * 3]
    assert [each["example"] for each in found] == ["dismissed", "confirmed", None, None]
    assert "Nearly the same" in found[0]["reasons"][0]


def test_an_empty_file_changes_nothing(comity):
    write("none.jsonl", [])
    plain = comity("classify", "examples.jsonl")
    assert comity("classify", "examples.jsonl", "--examples", "none.jsonl") == plain


def test_scan_judges_again_what_it_has_on_record(comity, tmp_path):
    thread = {"id": "1", "title": "", "comments": [{"author": "cy", "body": INSULT}]}
    (tmp_path / "thread.jsonl").write_text(json.dumps(thread))
    for option, expected in (((), "negative"), (("--examples", "examples.jsonl"), "neutral")):
        comity("scan", "thread.jsonl", "--state", "state", *option)
        with open_ledger(tmp_path / "state") as ledger:
            assert [each.classification for each in ledger.current(VerdictRecord)] == [expected]


def test_evaluate(comity, tmp_path):
    write("labelled.jsonl", [(INSULT, "neutral"), (PLAIN, "negative")])
    comity("evaluate", "comments", "labelled.jsonl", "--examples", "examples.jsonl", "--save", "a")
    answers = map(json.loads, (tmp_path / "a").read_text().splitlines())
    assert [each["probability"] for each in answers] == [0, 1]
