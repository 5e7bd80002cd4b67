"""The coach ranks drafts or says that it cannot, and offers a chat model's rewrite."""

import json

import pytest
from click.testing import CliRunner

import comity
from comity.cli import main
from tests import samples
from tests.chat_servers import endpoint, saying
from tests.conftest import ROOT
from tests.samples import APOLOGY, INSULT, PLAIN, POLISH

SNEER = "Oh, brilliant. Another genius who cannot be bothered to read the release notes."
FALSE_PRAISE = "Wow, thanks so much for your incredibly valuable feedback."


def coach(drafts, *options):
    replies = (f"--reply={draft}" for draft in drafts)
    run = CliRunner().invoke(main, ["coach", f"{ROOT}/examples/thread.jsonl", *replies, *options])
    assert run.exit_code == 0
    if "--json" in options:
        return [json.loads(line) for line in run.stdout.splitlines()]
    return " ".join(run.stdout.split())


def test_an_apology_ranks_above_a_shrug_and_a_sneer_last():
    *ranked, praise, unread = coach([SNEER, APOLOGY, "ok", FALSE_PRAISE, POLISH], "--json")
    assert [(each["effect"], each["rank"]) for each in ranked] == [
        ("harms", 3),
        ("helps", 1),
        ("neutral", 2),
    ]
    assert praise["effect"] in ("unclear", "harms")
    assert (unread["effect"], unread["rank"], unread["rewrite"]) == ("unclear", None, None)


def test_the_view_says_what_it_cannot_tell():
    text = coach([INSULT, "ok", PLAIN, POLISH])
    assert "Best first: drafts 2 and 3, which it cannot tell apart; then draft 1." in text
    assert "It cannot place draft 4." in text
    assert "Do not choose a draft by this figure" in text


@pytest.mark.parametrize(
    ("written", "shown"),
    [(f"{PLAIN[:24]}. See https://example.org.", f"{PLAIN[:24]}."), (SNEER, None), ("", None)],
)
def test_a_rewrite_is_shown_only_if_it_is_more_civil(written, shown):
    with endpoint(saying(rewrite=written)) as server:
        rude, plain = coach([INSULT, PLAIN], "--json", "--chat", server.url)
        assert server.said("user") == [f'Draft: "{INSULT}"']
        assert (f"Rewrite {shown}" in coach([INSULT], "--chat", server.url)) == bool(shown)
    assert (rude["rewrite"], plain["rewrite"]) == (shown, None)


def test_the_advice_stands_when_the_chat_model_fails():
    with endpoint(lambda _: (500, "")) as server, pytest.warns(UserWarning, match="500"):
        models = comity.ModelChoice(chat=server.url)
        advice = comity.coach(samples.thread(samples.HOT), INSULT, models=models)
    assert (advice.effect, advice.rewrite) == ("harms", None)
