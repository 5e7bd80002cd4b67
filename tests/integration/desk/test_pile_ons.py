"""An influx of strangers is one case and a few messages."""

import pytest

from tests.committee import text_of
from tests.fake_github.shapes import page_of
from tests.samples import CALM, HARASSMENT, INSULT


def arrive(github, topic, number, words):
    return github.reply(topic, f"visitor{number}", words, association="NONE")


@pytest.mark.parametrize("upload", [True, False], ids=["with state", "state lost"])
def test_mild_comments_raise_one_case(github, workflow, committee, upload):
    topic = github.converse(CALM).topic
    for number in range(11):
        workflow.run(
            arrive(github, topic, number, ("-1", "Saw this on a forum")[number % 2]), upload=upload
        )
    [message] = [each for each in committee.messages if "pile-on" in each.lower()]
    for text in (message, text_of(committee.case)):
        assert "locking" in text and "interaction limits" in text
    assert text_of(committee.case).count("### Pile-on") == 1


@pytest.mark.parametrize("mode", ["assist", "advise"])
def test_hostile_visitors_cost_five_messages_and_a_threat_goes_at_once(
    github, workflow, committee, mode
):
    github.configure(f"mode: {mode}")
    topic = github.converse(CALM).topic
    events = [arrive(github, topic, number, INSULT) for number in range(12)]
    later, topic.posts[3:] = topic.posts[3:], []
    for event, post in zip(events, later, strict=True):
        topic.posts.append(post)
        workflow.run(event)
    workflow.sweep()
    workflow.sweep()
    assert len(committee.messages) <= 5
    for event in events:
        assert page_of(event.post) in "".join(committee.messages)
    assert text_of(committee.case).count("### Possible breach") == 12

    workflow.run(threat := arrive(github, topic, 99, HARASSMENT))
    assert page_of(threat.post) in committee.messages[-1]


@pytest.mark.parametrize("mode", ["assist", "advise"])
def test_the_two_sweeps_around_an_hours_pile_on_list_all_of_it(github, workflow, committee, mode):
    github.configure(f"mode: {mode}")
    topic, breaches = github.converse(CALM).topic, []
    for number in range(16):
        event = arrive(github, topic, number, "-1" if number % 3 else INSULT)
        breaches += [] if number % 3 else [page_of(event.post)]
        workflow.run(event)
        if number in (12, 15):
            workflow.sweep()
            assert all(link in "".join(committee.messages) for link in breaches)
    assert len(committee.messages) <= 5 and "interaction limits" in "".join(committee.messages)


def test_two_hundred_comments_with_sweeps_between(github, workflow, committee):
    topic = github.converse(CALM).topic
    for number in range(200):
        event = arrive(github, topic, number, "-1" if number % 6 else INSULT)
        if number < 10 or number % 30 == 0:
            workflow.run(event)
        if number % 40 == 39:
            workflow.sweep()
    assert 3 <= len(committee.messages) <= 5
    assert text_of(committee.case).count("### Possible breach") == 34
