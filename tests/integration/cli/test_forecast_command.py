import json
import re

import pytest
from click.testing import CliRunner

from comity.cli import main
from tests import samples
from tests.conftest import ROOT
from tests.fake_github import shapes


def forecast(threads, *options):
    lines = [
        json.dumps(
            {
                "id": id,
                "title": samples.TITLE,
                "comments": [{"author": author, "body": body} for author, body in turns],
            }
        )
        for id, turns in enumerate(threads)
    ]
    arguments = ["forecast", "-", *options]
    return CliRunner().invoke(main, arguments, "\n".join(lines), env={"COLUMNS": "80"})


def results(run):
    return [json.loads(line) for line in run.stdout.splitlines()]


def test_each_thread_gets_a_forecast_in_order():
    run = forecast([samples.HOT, samples.CALM, [], [(None, None)]], "--json")
    assert (run.exit_code, run.stderr) == (0, "")
    levels = [(each["id"], each["level"]) for each in results(run)]
    assert levels == [(0, "hot"), (1, "calm"), (2, "calm"), (3, "calm")]
    assert all(each["summary"] and each["model"] for each in results(run))


def test_a_bad_thread_fails_the_command_after_the_others_results():
    run = forecast([[("ana", 7)], samples.CALM], "--json")
    assert (run.exit_code, [each["id"] for each in results(run)]) == (1, [1])
    assert "line 1, comment 1" in run.stderr


def test_a_missing_file_is_one_line():
    run = CliRunner().invoke(main, ["forecast", "absent.jsonl"])
    assert (run.exit_code, run.output) == (1, "Error: absent.jsonl: no such file\n")


@pytest.mark.parametrize(
    ("turns", "level", "status"),
    [
        (samples.HOT, "hot", 3),
        (samples.HOT, "tense", 3),
        (samples.TENSE, "hot", 0),
        (samples.TENSE, "tense", 3),
        (samples.CALM, "tense", 0),
    ],
)
def test_fail_on(turns, level, status):
    assert forecast([turns], "--fail-on", level).exit_code == status


def test_the_view_shows_the_level_the_summary_and_each_probability_in_80_columns():
    (expected,) = results(forecast([samples.HOT], "--json"))
    view = forecast([samples.HOT]).stdout
    assert "Hot: " in view and expected["summary"] in " ".join(view.split())
    assert re.findall(r"[█·] (\d\.\d\d)", view) == [f"{each:.2f}" for each in expected["curve"]]
    assert max(map(len, view.splitlines())) <= 80


def test_a_url_is_fetched(github, monkeypatch):
    url = shapes.page_of(github.converse(samples.CALM).topic.opening)
    monkeypatch.setenv("GITHUB_API_URL", github.url)
    monkeypatch.setenv("GITHUB_TOKEN", github.token)
    (result,) = results(CliRunner().invoke(main, ["forecast", url, "--json"]))
    assert (result["id"], result["level"]) == ("acme/widgets#1", "calm")
    assert len(results(CliRunner().invoke(main, ["classify", url, "--json"]))) == len(samples.CALM)


def test_most_examples_are_calm_and_one_heats_up():
    run = CliRunner().invoke(main, ["forecast", str(ROOT / "examples/threads.jsonl"), "--json"])
    levels = {each["id"]: each["level"] for each in results(run)}
    assert levels[412] != "calm"
    assert list(levels.values()).count("calm") > len(levels) / 2
