import gzip
import json

import pytest
from click.testing import CliRunner

from comity.cli import main
from tests import samples
from tests.conftest import ROOT


def classify(bodies, *options, **settings):
    lines = [json.dumps({"id": id, "body": body}) for id, body in enumerate(bodies)]
    return CliRunner().invoke(main, ["classify", "-", *options], "\n".join(lines), **settings)


def results(run):
    return [json.loads(line) for line in run.stdout.splitlines()]


def test_each_comment_gets_a_verdict_in_order():
    run = classify([samples.KIND, samples.INSULT, samples.PLAIN, None], "--json")
    assert (run.exit_code, run.stderr) == (0, "")
    assert [(each["id"], each["classification"]) for each in results(run)] == [
        (0, "positive"),
        (1, "negative"),
        (2, "neutral"),
        (3, "neutral"),
    ]
    insult = results(run)[1]
    assert "F7" in insult["flags"] and insult["reasons"] and insult["model"]
    assert insult["scores"]["toxic"] > results(run)[2]["scores"]["toxic"]


def test_order_holds_across_batches():
    assert [each["id"] for each in results(classify([""] * 300, "--json"))] == list(range(300))


def test_a_bad_line_fails_the_command_after_the_others_results():
    run = classify([samples.INSULT, 7, samples.PLAIN], "--json", "--fail-on", "negative")
    assert run.exit_code == 1
    assert [each["id"] for each in results(run)] == [0, 2]
    assert run.stderr == 'Error: standard input, line 2: "body" must be text, not a number\n'


def test_a_file_that_breaks_off_keeps_its_results(tmp_path):
    path = tmp_path / "cut.jsonl.gz"
    path.write_bytes(gzip.compress(b'{"id": 1, "body": ""}\n')[:-6])
    run = CliRunner().invoke(main, ["classify", str(path), "--json"])
    assert (run.exit_code, len(results(run))) == (1, 1)
    assert "cut short" in run.stderr


@pytest.mark.parametrize(
    ("body", "level", "status"),
    [
        (samples.INSULT, "negative", 3),
        (samples.HOT[4][1], "negative", 0),
        (samples.HOT[4][1], "uncivil", 3),
        (samples.PLAIN, "uncivil", 0),
    ],
)
def test_fail_on(body, level, status):
    assert classify([body], "--fail-on", level).exit_code == status


def test_a_thread_file_is_judged_by_contribution():
    run = CliRunner().invoke(main, ["classify", str(ROOT / "examples/thread.jsonl"), "--json"])
    assert [(each["thread_id"], each["id"]) for each in results(run)] == [
        (412, f"412-{number}") for number in range(1, 9)
    ]


def test_the_view_shows_class_flags_tones_and_reasons_in_80_columns():
    run = classify([f"{samples.PLAIN} You are a complete idiot.", ""], env={"COLUMNS": "80"})
    for part in ("negative", "F7 insulting", "tones", "why", "idiot", "Not judged"):
        assert part in run.stdout
    assert run.stdout.endswith("2 comments: 0 positive, 1 neutral, 1 negative\n")
    assert max(map(len, run.stdout.splitlines())) <= 80


def test_the_view_keeps_a_comments_text_harmless():
    line = {"id": "\n::error::", "author": "\x1b]0;x\x07", "body": "##[error]\u202e\x1b[2J\ud83d"}
    run = CliRunner().invoke(main, ["classify", "-"], json.dumps(line))
    assert run.exit_code == 0 and "##[" not in run.stdout
    for line in run.stdout.splitlines():
        assert line.isprintable() and not line.lstrip().startswith("::")


@pytest.mark.parametrize(("no_color", "coloured"), [("", True), ("1", False)])
def test_no_color_turns_a_terminals_colour_off(no_color, coloured):
    run = classify([""], color=True, env={"NO_COLOR": no_color})
    assert ("\x1b[" in run.stdout) == coloured


def test_a_damaged_model_from_the_environment_is_one_line(tmp_path):
    damaged = tmp_path / "damaged.gguf"
    damaged.write_bytes(b"not a model")
    run = classify([samples.PLAIN], env={"COMITY_MODEL": str(damaged)})
    (error,) = run.stderr.splitlines()
    assert run.exit_code == 1 and "damaged.gguf" in error


def test_a_missing_chat_model_is_reported_even_if_no_comment_needs_it():
    run = classify([samples.PLAIN], "--json", "--chat", "missing.gguf")
    assert (run.exit_code, results(run)[0]["tier"]) == (0, "built-in")
    assert run.stderr.count("missing.gguf is not a file") == 1
