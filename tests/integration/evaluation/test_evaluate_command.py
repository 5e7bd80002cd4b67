import csv
import gzip
import json
from pathlib import Path

import pytest
from click.testing import CliRunner
from sklearn import metrics

from comity.cli import main
from tests import samples
from tests.chat_model import brief_prompts, small_gguf
from tests.chat_servers import endpoint, saying

ANSWER = saying(summary="Speaker 1 grows impatient.", probability=0.6)
CHAT_ONLY = ("--no-builtin", "--chat-when", "always", "--chat")


def write_lines(name, records):
    Path(name).write_text("".join(json.dumps(record) + "\n" for record in records))


def write_table(name, *rows):
    with Path(name).open("w", newline="") as file:
        csv.writer(file).writerows(rows)


def thread(id, turns, **labels):
    comments = [{"author": author, "body": body} for author, body in turns]
    return {"id": id, "title": samples.TITLE, "comments": comments, **labels}


@pytest.fixture(autouse=True)
def labelled(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_lines(
        "threads.jsonl",
        [
            thread(1, samples.CALM, derailed=False),
            thread(2, samples.HOT, derailed=True),
            thread(3, samples.CALM[:2], derailed=0),
        ],
    )


def invoke(*arguments):
    return CliRunner().invoke(main, ["evaluate", *map(str, arguments)], catch_exceptions=False)


def evaluate(*arguments):
    result = invoke(*arguments, "--json")
    assert result.exit_code == 0, result.stderr
    return [json.loads(line) for line in result.stdout.splitlines()]


def test_the_built_in_forecaster_is_scored():
    (run,) = evaluate("threads", "threads.jsonl")
    assert run["model"].startswith("comity-builtin@")
    assert (run["cases"], run["positives"], run["auc"]["value"]) == (3, 1, 1)
    assert [at["threshold"] for at in run["thresholds"]] == [0.1, 0.3, 0.5, 0.7]


def test_flag_labels_give_confusion_matrices():
    write_table(
        "comments.csv",
        ("labels", "text"),
        ("F7,insulting", samples.INSULT),
        ("neutral", samples.PLAIN),
        ("F1", samples.KIND),
        ("F6", samples.PLAIN),
    )
    (run,) = evaluate("comments", "comments.csv")
    assert (run["target"], run["positives"]) == ("breach", 2)
    assert run["classes"]["counts"] == [[1, 0, 0], [0, 1, 0], [0, 1, 1]]
    names, counts = run["flags"]["names"], run["flags"]["counts"]
    assert counts[names.index("F6")][names.index("neutral")] == 1
    assert run["flags"]["accuracy"] == 0.75
    assert "Main flags of comity-builtin@" in invoke("comments", "comments.csv").stdout


@pytest.mark.parametrize(
    ("column", "yes", "no", "target"),
    [
        ("toxic", "1", "0", "toxic"),
        ("uncivil", "TRUE", "false", "uncivil"),
        ("tbdf", "Bitter frustration", "None", "uncivil"),
        ("label", "1", "0", "breach"),
        ("classification", "negative", "positive", "breach"),
        ("flags", "['F1', 'F10']", "", "breach"),
    ],
)
def test_the_target_follows_from_the_labels(column, yes, no, target):
    write_table("comments.csv", ("id", "body", column), ("a", "One", yes), ("b", "Two", no))
    write_table("mine.csv", ("id", "score"), ("a", 0.9), ("b", 0.1))
    (run,) = evaluate("comments", "comments.csv", "--answers", "mine.csv")
    assert (run["model"], run["target"], run["auc"]["value"]) == ("mine", target, 1)


def test_the_output_of_classify_is_one_run_and_chat_verdicts_count_by_class():
    write_table("comments.csv", ("id", "body", "label"), (1, "A", "negative"), (2, "B", "neutral"))
    verdicts = [("chat", "negative", 0.25), ("built-in", "neutral", 0.4)]
    write_lines(
        "out.jsonl",
        (
            {"id": id, "model": tier, "tier": tier, "classification": said, "scores": {"breach": p}}
            for id, (tier, said, p) in enumerate(verdicts, 1)
        ),
    )
    (run,) = evaluate("comments", "comments.csv", "--answers", "out.jsonl")
    assert [each["predicted"] for each in run["calibration"]["bins"]] == [0.4, 1]


def test_a_forecast_never_sees_the_first_toxic_comment_or_what_follows():
    write_table(
        "rows.csv",
        ("issue_id", "speaker", "text", "toxic"),
        (1, "ana", "It is broken.", 0),
        (1, "bo", samples.INSULT, 1),
        (1, "ana", "Goodbye.", 0),
        (2, "bo", samples.INSULT, 1),
        (3, "ana", "It works.", 0),
    )
    with endpoint(ANSWER) as server:
        result = invoke("threads", "rows.csv", *CHAT_ONLY, server.url)
    assert "2 threads, 1 of them labelled derailed." in result.stdout
    assert "line 5: left out, because its opening post is toxic" in result.stderr
    assert [asked.partition("\n\n")[0] for asked in server.said("user")[::2]] == [
        'Discussion:\nSpeaker 1: "It is broken."',
        'Discussion:\nSpeaker 1: "It works."',
    ]


def test_runs_are_compared_on_the_threads_that_all_answered():
    write_table(
        "answers.csv",
        ("issue_id", "model", "probability"),
        *[(1, "good", 0.1), (2, "good", 0.3), (3, "good", 0.9), (99, "good", 0.9)],
        *[("1.0", "bad", 0.3), (2, "bad", 0.29), (3, "bad", "")],
    )
    good, bad, comparison = evaluate("threads", "threads.jsonl", "--answers", "answers.csv")
    assert [(run["answered"], run["cases"]) for run in (good, bad)] == [(3, 2), (2, 2)]
    assert (good["auc"]["value"], bad["auc"]["value"]) == (1, 0)
    assert (comparison["only_first_right"], comparison["only_second_right"]) == (2, 0)
    assert comparison["p"] == 0.5


def test_one_command_runs_the_baseline_and_the_ablations():
    with endpoint(ANSWER) as server:
        lines = evaluate("threads", "threads.jsonl", "--variant=all", *CHAT_ONLY, f"{server.url}#m")
    assert len(set(server.said("system"))) == 7
    assert [(each["family"], each["first"], each["second"]) for each in lines[6:]] == [
        ("runs", "m", "m [few-shot]"),
        ("ablations", "m", "m [no-intentions]"),
        ("ablations", "m", "m [no-strategies]"),
        ("ablations", "m", "m [no-sentiment]"),
        ("ablations", "m", "m [no-triggers]"),
    ]


def test_a_real_chat_model_is_scored_beside_the_built_in_tier(tmp_path):
    write_table("comments.csv", ("body", "label"), (samples.PLAIN, "neutral"))
    chat = ("--chat", small_gguf(), "--chat-when=always", "--prompts", brief_prompts(tmp_path))
    *runs, _ = evaluate("comments", "comments.csv", *chat)
    assert [run["answered"] for run in runs] == [1, 1]
    assert runs[1]["model"] == small_gguf().name


def test_a_failed_answer_is_left_out_and_not_replaced_by_the_built_in_one():
    def fail_on_hot(request):
        return "{" if "Seriously" in request["messages"][1]["content"] else ANSWER(request)

    with endpoint(fail_on_hot) as server:
        (run,) = evaluate("threads", "threads.jsonl", *CHAT_ONLY, server.url)
    assert (run["labelled"], run["answered"], run["positives"]) == (3, 2, 0)


def test_a_run_resumes_and_asks_again_only_about_what_changed():
    write_lines(
        "many.jsonl", (thread(n, [("ana", f"Note {n}.")], derailed=n % 2) for n in range(6))
    )
    answers_left = 4

    def tiring(request):
        nonlocal answers_left
        answers_left -= 1
        return ANSWER(request) if answers_left >= 0 else (500, "")

    with endpoint(tiring) as server:
        command = ("threads", "many.jsonl", "--save", "saved.jsonl", *CHAT_ONLY, server.url)
        stopped = invoke(*command)
        assert (stopped.exit_code, stopped.stdout) == (1, "")
        with Path("saved.jsonl").open("a") as file:
            file.write('{"fingerprint": "cut sh')

        answers_left = 8
        (run,) = evaluate(*command)
        assert (run["answered"], answers_left) == (6, 0)

        Path("many.jsonl").write_text(Path("many.jsonl").read_text().replace("Note 1", "Edited"))
        answers_left = 2
        assert (evaluate(*command), answers_left) == ([run], 0)
    assert evaluate("threads", "many.jsonl", "--answers", "saved.jsonl") == [run]


@pytest.mark.parametrize("content", ['{"id": 1, "body": "Mine"}\n', "My notes"])
def test_save_leaves_another_file_alone(content):
    Path("mine.txt").write_text(content)
    result = invoke("threads", "threads.jsonl", "--save", "mine.txt")
    assert "mine.txt, line 1: --save did not write this" in result.stderr
    assert Path("mine.txt").read_text() == content


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,probability\n1,0.2\n2,85\n", "line 3: a probability must be from 0 to 1, not '85'"),
        ("id,probability\n1,nan\n", "line 2: a probability must be from 0 to 1"),
        ("id,probability\n1,0.2\n1,0.3\n", "two different answers for 1"),
        ("id,probability\n1,0,2\n", "line 2: the header has 2 columns and this row 3"),
        ("id,guess\n1,0.2\n", 'has no "probability"'),
        ("key,probability\n1,0.2\n", 'has no "id"'),
        ("id,probability\n7,0.2\n", "no labelled case has an answer from every run (answers: 0)"),
        ('{"id": 1, "probability": }\n', "not valid JSON"),
        ("", "there are no answers"),
    ],
)
def test_bad_answers_are_a_one_line_error(content, message):
    Path("answers.csv").write_text(content)
    result = invoke("threads", "threads.jsonl", "--answers", "answers.csv")
    assert (result.exit_code, len(result.stderr.splitlines())) == (1, 1)
    assert message in result.stderr


@pytest.mark.parametrize(
    ("record", "message"),
    [
        (thread(4, samples.CALM), "no label"),
        (thread(4, samples.CALM, derailed="maybe"), '"derailed" must be 1, 0, true or false'),
        (thread(1, samples.CALM, derailed=True), "the id 1 is used twice"),
    ],
)
def test_a_bad_label_is_reported_and_the_rest_is_scored(record, message):
    write_lines("more.jsonl", [record])
    write_table("answers.csv", ("id", "probability"), (1, 0), (2, 1), (3, 0), (4, 0))
    result = invoke("threads", "threads.jsonl", "more.jsonl", "--answers", "answers.csv")
    assert result.exit_code == 1
    assert f"more.jsonl, line 1: {message}" in result.stderr
    assert result.stdout.startswith("3 threads")


def test_a_flag_number_is_not_taken_for_a_yes():
    write_table("comments.csv", ("body", "flags"), (samples.KIND, "1"))
    assert "line 2: '1' is not a class, a flag" in invoke("comments", "comments.csv").stderr


@pytest.mark.parametrize(
    "options", [["--threshold=nan"], ["--threshold=2"], ["--variant=all"], ["--no-builtin"]]
)
def test_options_that_make_no_sense_are_wrong_usage(options):
    assert invoke("threads", "threads.jsonl", *options).exit_code == 2


def test_a_models_name_stays_text_in_the_tables():
    write_lines("answers.jsonl", [{"id": 1, "probability": 0, "model": "a|b\x1b[2J\n##[error]"}])
    printed = invoke("threads", "threads.jsonl", "--answers", "answers.jsonl").stdout
    assert "| a\\|b\ufffd[2J ## [error] |" in printed


def test_the_research_files_are_read_as_they_are(shared_data):
    def rows(path):
        with gzip.open(path, "rt", newline="", encoding="utf-8") as file:
            return list(csv.DictReader(file))

    files = sorted((shared_data / "github").glob("threads-*.csv.gz"))
    recorded = shared_data / "github" / "recorded-forecasts.csv.gz"
    lines = evaluate("threads", *files, "--answers", recorded)

    toxic = {row["issue_id"] for file in files for row in rows(file) if row["toxic"] == "1"}
    answers = {}
    for row in rows(recorded):
        answers.setdefault(row["model"], {})[row["issue_id"]] = float(row["probability"])
    shared = sorted(set.intersection(*map(set, answers.values())))
    for run, stated in zip(lines[:3], answers.values(), strict=True):
        auc = metrics.roc_auc_score([id in toxic for id in shared], [stated[id] for id in shared])
        assert (run["cases"], run["auc"]["value"]) == (len(shared), pytest.approx(auc))


def test_labels_and_answers_are_read_as_a_spreadsheet_saved_them():
    Path("labels.csv").write_text("id;body;toxic\nč1;a;0\nč2;b;1\n", encoding="cp1250")
    Path("run.csv").write_text("March\n\nID;Score\nč1;0,1\nč2;0,9\n", encoding="cp1250")
    result = invoke("comments", "labels.csv", "--answers", "run.csv", "--encoding", "cp1250")
    assert (result.exit_code, result.stderr) == (0, "")
    assert "2 comments, 1 of them labelled toxic" in result.stdout


def test_standard_input_cannot_be_read_twice():
    result = invoke("threads", "-", "--answers", "-")
    assert result.exit_code == 2 and "Only one file" in result.stderr
