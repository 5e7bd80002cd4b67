import json

import pytest
from click.testing import CliRunner

from comity.analysis.incivility.follow_up import FITTED
from comity.analysis.incivility.levels import LEVELS
from comity.cli import main
from comity.models.builtin import BuiltinModel
from tests import samples
from tests.samples import CALM, INSULT, KIND, PLAIN, POLISH

ATTACKED = [*CALM, ("cy", INSULT)]


def run_on(turns, command, *options):
    comments = [{"author": author, "body": body} for author, body in turns]
    thread = json.dumps({"id": 7, "title": samples.TITLE, "comments": comments})
    return CliRunner().invoke(main, [command, "-", *options], thread, env={"COLUMNS": "80"})


def coach(turns, *drafts):
    run = run_on(turns, "coach", "--json", *(f"--reply={draft}" for draft in drafts))
    assert (run.exit_code, run.stderr) == (0, "")
    return [json.loads(line) for line in run.stdout.splitlines()]


def view(turns, draft):
    text = run_on(turns, "coach", "--reply", draft).stdout
    assert max(map(len, text.splitlines())) <= 80
    return " ".join(text.split())


def test_each_draft_gets_its_tone_and_the_sentences_that_carry_it(builtin):
    kind, plain, rude = coach(CALM, KIND, PLAIN, f"{PLAIN} {INSULT}")
    tones = [each["draft"]["tone"] for each in (kind, plain, rude)]
    assert tones == ["positive", "neutral", "negative"]
    assert [each["text"] for each in kind["sentences"]] == [KIND] and plain["sentences"] == []
    assert rude["sentences"] and all(each["text"] in INSULT for each in rude["sentences"])
    assert (rude["id"], rude["model"]) == (7, builtin.name)


def test_the_forecast_moves_as_it_would_once_the_draft_is_posted():
    kind, rude = (each["derailment"] for each in coach(CALM, KIND, INSULT))
    for moment, turns in (("before", CALM), ("after", [*CALM, ("bo", INSULT)])):
        forecast = json.loads(run_on(turns, "forecast", "--json").stdout)
        assert rude[moment]["probability"] == pytest.approx(forecast["probability"], abs=0.02)
        assert rude[moment]["level"] == forecast["level"]
    assert kind["after"]["probability"] < rude["after"]["probability"]


def test_the_shipped_model_forecasts_what_follows_a_reply_to_a_hostile_post(builtin):
    (advice,) = coach([*ATTACKED, ("ci[bot]", PLAIN)], KIND)
    follow_up, chances = advice["follow_up"], advice["follow_up"]["probabilities"]
    assert sum(chances[level] for level in LEVELS) == pytest.approx(1, abs=0.001)
    assert chances[follow_up["level"]] == max(chances.values())
    assert follow_up["beats_baseline"] == builtin.fitted(FITTED)["beats_baseline"]
    assert (advice["note"] is None) == follow_up["beats_baseline"]


@pytest.mark.parametrize("beats", [True, False])
def test_a_forecast_that_does_not_beat_the_baseline_says_so(monkeypatch, beats):
    reply = {
        "weights": {level: {"bias": float(level == "high")} for level in LEVELS},
        "shares": {"low": 0.5, "medium": 0.2, "high": 0.3},
        "weighted_f1": 0.41,
        "baseline_f1": 0.39,
        "beats_baseline": beats,
    }
    shipped = BuiltinModel.fitted
    monkeypatch.setattr(
        BuiltinModel, "fitted", lambda self, name: reply if name == FITTED else shipped(self, name)
    )
    text = view(ATTACKED, KIND)
    assert "likeliest to be high (low 0.21, medium 0.21, high 0.58)" in text
    assert ("does not beat the baseline" in text) == ("0.41" in text) == (not beats)
    assert (coach(ATTACKED, KIND)[0]["note"] is None) == beats


def test_there_is_no_follow_up_forecast_when_the_last_post_is_not_hostile():
    turns = [*ATTACKED, ("ana", PLAIN)]
    assert coach(turns, KIND)[0]["follow_up"] is None
    assert "The last post is not hostile" in view(turns, KIND)


@pytest.mark.parametrize(("draft", "why"), [(f"> {INSULT}", "empty"), (POLISH, "language")])
def test_a_draft_that_cannot_be_read_is_not_judged(draft, why):
    (advice,) = coach(ATTACKED, draft)
    assert (advice["draft"]["skipped"], advice["sentences"], advice["follow_up"]) == (why, [], None)
    assert advice["derailment"]["before"] == advice["derailment"]["after"]
    assert advice["note"] in view(ATTACKED, draft) and "Tone" not in view(ATTACKED, draft)


def test_the_view_shows_the_draft_as_text():
    text = view(CALM, f"\x1b[2J ##[error] \udcff {INSULT}")
    assert "Tone negative" in text and "goes from" in text
    assert "\x1b" not in text and "##[" not in text


@pytest.mark.parametrize("options", [[], ["--reply", " \n"]])
def test_a_draft_is_required(options):
    run = run_on(CALM, "coach", *options)
    assert run.exit_code == 2 and "--reply" in run.stderr


def test_an_empty_thread_is_an_error():
    run = run_on([], "coach", "--reply", KIND)
    expected = "Error: standard input, line 1: the thread has no comment to reply to\n"
    assert (run.exit_code, run.output) == (1, expected)
