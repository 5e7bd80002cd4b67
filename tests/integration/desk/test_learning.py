"""Decisions become examples for later runs."""

import json

import pytest

from tests.committee import public_traces, text_of
from tests.samples import CALM, INSULT, PLAIN

AGAIN = INSULT.replace("Learn", "Please learn").replace(".", "!")


def flagged(github, workflow, words):
    event = github.converse((*CALM, ("di", words)))
    assert workflow.run(event).status == 0
    return "comity:review" in event.topic.labels


def test_a_dismissal_on_the_desk_outlasts_comment_and_state(github, workflow, committee, offence):
    workflow.run(offence)
    committee.say("/comity dismiss")
    github.delete(offence.post)
    github.artifacts.clear()
    assert not flagged(github, workflow, AGAIN)
    assert sum("breach" in case.title for case in committee.issues) == 1
    assert flagged(github, workflow, "Shut up, you worthless clown.")
    assert "moron" not in public_traces(github)


def test_a_public_dismissal_teaches_without_a_desk(github, workflow, offence):
    workflow.run(offence)
    workflow.run(github.reply(offence.topic, "maintainer", "/comity dismiss"))
    assert not flagged(github, workflow, AGAIN) and "moron" not in public_traces(github)


def test_a_confirmed_report_is_flagged_again_and_never_hidden(github, workflow, committee):
    github.configure("mode: enforce\nthresholds: {enforce: 0.5}")
    case = committee.paste(github.converse((*CALM, ("cy", PLAIN))).post)
    committee.say("/comity confirm", case)
    assert flagged(github, workflow, PLAIN.replace("2.3", "2.4"))
    assert "Nearly the same as an example" in text_of(committee.issues[1])
    assert not any(post.hidden for post in github.posts())


def test_the_config_names_a_file(github, workflow):
    github.configure("examples: .github/examples.jsonl")
    line = json.dumps({"body": INSULT, "classification": "neutral"})
    github.files[".github/examples.jsonl"] = line.encode()
    assert not flagged(github, workflow, AGAIN)


@pytest.mark.parametrize(("content", "error"), [(None, "no such file"), (b"{", "e.jsonl:1")])
def test_a_bad_file_is_named_and_stops_nothing(github, workflow, offence, content, error):
    github.configure("examples: e.jsonl")
    github.files |= {"e.jsonl": content} if content else {}
    run = workflow.run(offence)
    assert run.status == 1 and error in run.stderr and "comity:review" in offence.topic.labels


def test_a_dismissal_that_is_taken_back_excuses_nothing(github, workflow, committee):
    workflow.run(github.converse((*CALM, ("cy", "Stupid idiot."))))
    committee.say("/comity dismiss")
    assert not flagged(github, workflow, "Stupid idiot!")
    committee.say("/comity confirm")
    assert flagged(github, workflow, "Stupid idiot!")
