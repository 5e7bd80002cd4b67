import json

import pytest
from click.testing import CliRunner

from comity.cli import main
from tests.fake_github import shapes
from tests.samples import INSULT, KIND, PLAIN, POLISH

FIGHT = [("ana", PLAIN), ("bo", INSULT), ("cy", INSULT)]
MENDED = [("bo", INSULT), ("ana", KIND)]


def incivility(threads, *options):
    lines = [
        json.dumps({"id": id, "comments": [{"author": who, "body": body} for who, body in turns]})
        for id, turns in enumerate(threads)
    ]
    arguments = ["incivility", "-", *map(str, options)]
    return CliRunner().invoke(main, arguments, "\n".join(lines), env={"COLUMNS": "80"})


def results(run):
    return [json.loads(line) for line in run.stdout.splitlines()]


def plain(people):
    return [(f"user{number}", PLAIN) for number in range(people)]


def test_each_thread_gets_a_score_in_order(builtin):
    unread = [("ci[bot]", INSULT), ("ana", POLISH), (None, None)]
    run = incivility([FIGHT, plain(1), [("ana", KIND)], [], unread], "--json")
    assert (run.exit_code, run.stderr) == (0, "")
    fight, *others = results(run)
    assert (fight["id"], fight["level"], fight["model"]) == (0, "high", builtin.name)
    assert [(each["score"], each["level"], each["skipped"]) for each in others] == [
        (-0.1, "low", 0),
        (-0.15, "low", 0),
        (0, "medium", 0),
        (0, "medium", 3),
    ]


def test_the_settings_reach_the_formula():
    turns = [("bo", INSULT)] * 3 + [("ana", KIND)]
    options = ["--alpha", 0.5, "--beta", 0.3, "--f", "log", "--antisocial", "abusive"]
    (result,) = results(incivility([turns], "--json", *options, "--prosocial", "none"))
    assert result["score"] == pytest.approx(0.5 * 2 - 0.2 * 1)


def test_a_hidden_comment_is_a_norm_violation():
    thread = json.dumps({"comments": [{"author": "bo", "body": "", "isMinimized": True}]})
    run = CliRunner().invoke(main, ["incivility", "-", "--json", "--antisocial", "all"], thread)
    assert results(run)[0]["score"] == 0.75 / 4


def test_the_title_is_part_of_the_opening_post():
    thread = json.dumps({"title": INSULT, "comments": [{"author": "bo", "body": ""}]})
    assert results(CliRunner().invoke(main, ["incivility", "-", "--json"], thread))[0]["score"] > 0


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        (["--after", 1], (1, -0.15, "low")),
        (["--after-id", "0-1"], (1, -0.15, "low")),
        (["--after", 2], (2, 0, "medium")),
    ],
)
def test_what_followed_one_comment(options, expected):
    (result,) = results(incivility([MENDED], "--json", *options))
    assert (result["after"], result["score"], result["level"]) == expected


def test_threads_without_the_comment_are_left_out_and_none_with_it_is_an_error():
    run = incivility([MENDED, FIGHT], "--json", "--after", 3)
    assert (run.exit_code, [each["id"] for each in results(run)]) == (0, [1])
    assert "left out 1 thread" in run.stderr
    run = incivility([MENDED], "--after", 3)
    assert (run.exit_code, run.output) == (1, "Error: standard input: no thread has a comment 3\n")


def test_a_url_is_fetched(github, monkeypatch):
    url = shapes.page_of(github.converse(FIGHT).topic.opening)
    monkeypatch.setenv("GITHUB_API_URL", github.url)
    monkeypatch.setenv("GITHUB_TOKEN", github.token)
    (result,) = results(CliRunner().invoke(main, ["incivility", url, "--json"]))
    assert (result["id"], result["level"]) == ("acme/widgets#1", "high")


def test_quartiles_come_from_the_threads_with_something_to_count_and_can_be_reused():
    threads = [*map(plain, (1, 2, 3, 4)), []]
    own = results(incivility(threads, "--json", "--levels", "quartiles"))
    assert [each["level"] for each in own[:4]] == ["high", "medium", "medium", "low"]
    assert own[0]["bounds"] == {"low": -0.325, "medium": -0.175}
    assert results(incivility(threads, "--json", "--levels", "-0.325,-0.175")) == own


def test_quartiles_of_too_few_threads_are_refused():
    run = incivility([plain(1)], "--levels", "quartiles")
    assert (run.exit_code, run.stdout) == (1, "") and "at least 4 threads" in run.stderr


@pytest.mark.parametrize(
    ("turns", "level", "status"),
    [(FIGHT, "high", 3), (FIGHT, "medium", 3), ([], "high", 0), (plain(1), "medium", 0)],
)
def test_fail_on(turns, level, status):
    assert incivility([turns], "--fail-on", level).exit_code == status


def test_a_bad_thread_is_an_error_after_the_others_results():
    run = incivility([[("ana", 7)], FIGHT], "--json", "--fail-on", "high")
    assert (run.exit_code, [each["id"] for each in results(run)]) == (1, [1])


@pytest.mark.parametrize(
    ("options", "message"),
    [
        (["--alpha", 0.9], "0.9 and 0.15"),
        (["--beta", "nan"], "nan"),
        (["--antisocial", "rude"], "'rude' is not one of"),
        (["--prosocial", ","], "all or none"),
        (["--levels", "1"], "two numbers"),
        (["--levels", "1,0"], "in that order"),
        (["--levels", "0,inf"], "finite"),
        (["--after", 1, "--after-id", "a"], "not both"),
        (["--tune", "pairs.csv", "--fail-on", "high"], "--tune takes no"),
        (["--tune", "-"], "only one"),
    ],
)
def test_wrong_usage(options, message):
    run = incivility([FIGHT], *options)
    assert run.exit_code == 2 and message in run.stderr


def test_a_chat_model_is_not_asked():
    run = incivility([plain(1)], "--json", "--chat", "absent.gguf")
    assert results(run)[0]["score"] == -0.1 and "only the built-in model" in run.stderr


def test_the_view_is_safe_and_fits_80_columns():
    thread = json.dumps({"id": "\x1b[2J", "title": PLAIN * 3, "comments": [{"body": PLAIN}]})
    view = CliRunner().invoke(main, ["incivility", "-"], thread, {"COLUMNS": "80"}).stdout
    assert view.split()[:3] == ["low", "-0.10", "\ufffd[2J:"] and "1 comment: 1 neutral" in view
    assert max(map(len, view.splitlines())) <= 80


def test_tuning_follows_someone_who_trusts_plain_talk_over_thanks(tmp_path):
    pairs = tmp_path / "pairs.csv"
    pairs.write_text("worse,better\n0,1\n0,2\n1,2\n3,4\n")
    threads = [FIGHT, [("ana", KIND)], plain(1), [("ana", KIND), ("bo", KIND)], plain(2)]
    (result,) = results(incivility(threads, "--tune", pairs, "--json"))
    assert (result["pairs"], result["untuned_kappa"], result["kappa"]) == (4, 0, 1)
    assert result["beta"] < 1 - result["alpha"] - result["beta"]
    view = incivility(threads, "--tune", pairs).stdout
    assert f"--alpha {result['alpha']} --beta {result['beta']}" in view


def test_a_pair_must_name_one_thread_each(tmp_path):
    pairs = tmp_path / "pairs.csv"
    pairs.write_text("worse,better\n0,1\n0,9\n")
    run = incivility([[], []], "--tune", pairs)
    assert (run.exit_code, run.output) == (1, f"Error: {pairs}, line 3: no thread has the id '9'\n")
    twins = '{"id": 0, "comments": []}\n{"id": "0", "comments": []}'
    run = CliRunner().invoke(main, ["incivility", "-", "--tune", str(pairs)], twins)
    assert run.exit_code == 1 and "line 2: a second thread" in run.stderr


@pytest.mark.parametrize(
    ("hidden", "violations"),
    [
        ({"isMinimized": True, "minimizedReason": "off-topic"}, 1),
        ({"isMinimized": True, "minimizedReason": "OUTDATED"}, 0),
        ({"minimized": {"reason": "spam"}}, 1),
        ({"minimized": {"reason": "resolved"}}, 0),
    ],
)
def test_a_comment_hidden_to_tidy_up_violates_no_norm(hidden, violations):
    thread = json.dumps({"comments": [{"body": "", **hidden}]})
    run = CliRunner().invoke(main, ["incivility", "-", "--antisocial", "all", "--json"], thread)
    assert results(run)[0]["counts"]["norm_violation"] == violations
