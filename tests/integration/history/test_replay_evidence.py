"""`comity replay` shows why each alert would have been sent."""

import json

import pytest
from click.testing import CliRunner

from comity.cli import main
from tests.samples import HOT, PLAIN

RUDE = "You are a complete idiot and a moron."


def comity(*arguments):
    result = CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def alerts(source):
    *threads, _total = map(json.loads, comity("replay", source, "--json").splitlines())
    return [each for thread in threads for each in thread["effects"] if each["effect"] == "alert"]


@pytest.fixture
def file_of(tmp_path):
    def write(*turns):
        comments = [{"author": author, "body": body} for author, body in turns]
        (file := tmp_path / "thread.jsonl").write_text(json.dumps({"id": 1, "comments": comments}))
        return file

    return write


def test_a_file_gives_the_sentence_and_a_ledger_only_the_score(file_of, tmp_path):
    file = file_of(("ana", PLAIN), ("bo", f"{PLAIN} {RUDE}"))
    [alert] = [each for each in alerts(file) if each["finding"] == "breach"]
    assert alert["sentence"] == RUDE and alert["score"] >= 0.5
    printed = " ".join(comity("replay", file).split())
    assert f'breach score {alert["score"]:.3f}: "{RUDE}"' in printed
    comity("scan", file, "--state", tmp_path / "state")
    assert {**alert, "sentence": None} in alerts(tmp_path / "state")


def test_a_hot_thread_gives_its_forecast_and_words_of_the_comment_that_made_it_so(file_of):
    alert = next(each for each in alerts(file_of(*HOT)) if each["finding"] == "hot")
    assert alert["score"] == alert["probability"]
    assert alert["sentence"] in HOT[alert["after"] - 1][1]


def test_a_ledger_has_the_words_of_a_dismissed_comment(github, workflow):
    workflow.run(event := github.open("cy", f"{PLAIN} {RUDE}"))
    run = workflow.run(github.reply(event.topic, "maintainer", "/comity dismiss"))
    assert alerts(run.state)[0]["sentence"] == RUDE
