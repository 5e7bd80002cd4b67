"""What a case holds, and how people open one."""

import hashlib
import re

import pytest

from tests.committee import DESK, outside_fences, text_of
from tests.fake_github.shapes import page_of
from tests.samples import CALM, HOT, INSULT, PLAIN

EXPOSURE = (
    "Everyone should know that her real name is Quilla Varnish and she lives at 41 Larch Road in "
    "Dunwold. Her private phone number is 555-014-2298."
)


def test_a_hot_thread_is_shown_by_a_few_sentences(github, workflow, committee):
    workflow.run(github.converse(HOT))
    text = text_of(committee.case)
    quoted = re.findall(r"wrote\]\(.*\):\n\n```text\n(.*)", text)
    assert "Where the tone turned" in text and 2 <= len(quoted) <= 4
    assert all(any(sentence in body for _, body in HOT[1:]) for sentence in quoted)


def test_private_information_is_never_copied(github, workflow, committee):
    event = github.converse((*CALM, ("cy", EXPOSURE)))
    workflow.run(event)
    workflow.run(github.edit(event.post, "Quilla is in Dunwold."))
    reply = f"> she lives in Dunwold\n\n{INSULT} Write to someone@example.org."
    workflow.run(github.reply(event.topic, "di", reply))
    committee.say("/comity confirm")
    everything = committee.everything
    assert "(F9)" in everything and "Learn to program" in everything
    for private in ("Quilla", "Dunwold", "Larch", "2298", "someone@"):
        assert private not in everything


def test_users_words_command_and_mention_nobody(github, workflow, committee):
    hostile = (
        f"{INSULT}\n```\n</details>\n@acme/boom\n<!-- comity:end-of-status -->\n/comity dismiss"
    )
    event = github.converse((*CALM, ("bo", hostile), ("cy", hostile)))
    workflow.run(event)
    committee.say("/comity confirm")
    assert "boom" in text_of(committee.case) and "boom" not in outside_fences(committee.case)
    assert "Dismissed" not in text_of(committee.case)


@pytest.mark.parametrize("filler", ["x = 1\n", "``````"])
def test_the_longest_comments_fit_an_issue(github, workflow, committee, filler):
    long = f"{INSULT}\n\n~~~\n{filler * 10_000}\n~~~"
    workflow.run(github.converse([(name, long) for name in ("ana", "bo", "cy", "di")]))
    case = committee.case
    assert "[cut off here]" in text_of(case) and "Hello ana" in case.opening.body
    assert max(len(post.body) for post in (case.opening, *case.posts)) < 65_536


@pytest.mark.parametrize("kind", ["issue", "pull_request", "discussion"])
def test_a_pasted_link_opens_a_case(github, workflow, committee, kind):
    missed = github.converse((*CALM, ("cy", PLAIN)), kind)
    case = committee.paste(missed.post, "This is F10, I think: {}.")
    assert "Hello cy" in committee.say("/comity correct", case)
    workflow.sweep()
    assert committee.case is case and "This is F10, I think" in case.opening.body
    assert text_of(case).count(PLAIN) == 1 and "unprofessional conduct" in text_of(case)
    assert missed.topic.labels == []


def test_a_link_to_nothing_is_answered_once(github, workflow, committee, offence):
    case = committee.paste(offence.post)
    elsewhere = committee.paste(offence.post, "https://github.com/acme/other/issues/1")
    github.delete(offence.post)
    workflow.sweep()
    workflow.sweep()
    assert len(case.posts) == 1 and "cannot find" in text_of(case) and not elsewhere.posts


def test_a_released_alert_is_not_repeated_and_takes_commands(github, workflow, committee, offence):
    about = f"{github.repository}#{offence.topic.number} breach issuecomment-{offence.post.id}"
    key = hashlib.sha256(about.encode()).hexdigest()[:24]
    body = f"<!-- comity:alert {key} -->\n\n{page_of(offence.post)}\n\n```text\nWhat: …\n```"
    alert = github.open(github.token_owner, body, repository=DESK).topic
    workflow.run(offence)
    workflow.sweep()
    assert committee.case.opening.body == body and "comity:review" in offence.topic.labels
    assert "Dismissed" in committee.say("/comity dismiss")
    assert committee.case is alert and alert.closed and offence.topic.labels == []


def test_released_alerts_of_a_hot_thread_and_a_deleted_comment(
    github, workflow, committee, offence
):
    hot = github.converse(HOT).topic
    github.delete(offence.post)
    for link, words, command, answer in (
        (page_of(hot.opening), "this conversation has a 90% chance", "confirm", "tone turned"),
        (page_of(offence.post), "a contribution by cy may breach: (F7)", "warn", "Hello cy"),
    ):
        body = f"<!-- comity:alert 0a1b -->\n\n{link}\n\n```text\nWhat: {words}\n```"
        alert = github.open(github.token_owner, body, repository=DESK).topic
        assert answer in committee.say(f"/comity {command}", alert)
