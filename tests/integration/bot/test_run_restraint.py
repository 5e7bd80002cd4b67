"""What `comity run` leaves unsaid, and what it takes back."""

from datetime import timedelta

import pytest

from tests.samples import CALM, HOT, INSULT, KIND, NEVER_HOT, PLAIN, QUARREL

NEW = {"association": "NONE"}
GREETING = "Thank you so much for all your hard work, I really appreciate you and your kindness."


@pytest.fixture
def topic(github):
    return github.converse(CALM).topic


@pytest.mark.parametrize(
    ("author", "body", "fields"),
    [
        ("cy", f"{KIND} Here is the fix: https://example.org/fix.zip", {}),
        ("cy", KIND, {"hidden": "SPAM"}),
        ("cy", "So sorry, my mistake!", {}),
        ("codecov-commenter", KIND, {}),
        ("helper-bot", KIND, {}),
    ],
)
def test_what_gets_no_thanks(github, workflow, topic, author, body, fields):
    assert workflow.run(github.reply(topic, author, body, **NEW, **fields)).effects == []


def test_a_name_like_a_bots_shields_no_outsider(github, workflow, topic):
    assert "alert" in workflow.run(github.reply(topic, "troll-bot", INSULT, **NEW)).names


@pytest.mark.parametrize(
    ("kind", "path", "template"),
    [
        ("issue", ".github/ISSUE_TEMPLATE/bug.md", f"---\nname: Bug\n---\n**{GREETING}**"),
        ("issue", ".github/ISSUE_TEMPLATE/bug.yml", f"body:\n- attributes:\n    value: {GREETING}"),
        ("pull_request", "docs/pull_request_template.md", GREETING),
    ],
)
def test_words_of_the_projects_template_get_no_thanks(github, workflow, kind, path, template):
    assert "react" in workflow.run(github.open("cy", GREETING, kind)).names
    github.files[path] = template.encode()
    assert workflow.run(github.open("cy", GREETING, kind)).effects == []
    own = "I am deeply grateful for the patient help you gave me, it meant a lot, thank you!"
    assert "react" in workflow.run(github.open("cy", f"{GREETING}\n\n{own}", kind)).names


@pytest.mark.parametrize("upload", [True, False], ids=["with state", "state lost"])
@pytest.mark.parametrize("edited", [INSULT, f"{KIND} https://example.org/fix.zip"])
def test_thanks_are_withdrawn_after_an_edit_for_the_worse(github, workflow, topic, upload, edited):
    event = github.reply(topic, "cy", KIND, **NEW)
    assert workflow.run(event, upload=upload).names == ["comment", "react"]
    workflow.run(github.edit(event.post, edited))
    [note] = topic.notes
    assert "thank" not in note.body.lower() and not event.post.reactions
    workflow.run(github.edit(event.post, KIND))
    assert topic.notes == [note]


@pytest.mark.parametrize("role", ["read", "triage", "write"])
def test_a_private_member_is_no_newcomer(github, workflow, topic, role):
    github.permissions["cy"] = role
    assert workflow.run(github.reply(topic, "cy", KIND, **NEW)).names == ["react"]


@pytest.mark.parametrize(("role", "names"), [("triage", ["react"]), ("read", ["comment", "react"])])
def test_without_the_list_of_collaborators_the_role_decides(github, workflow, topic, role, names):
    github.permissions["cy"] = role
    github.fail("/collaborators/cy$", 403)
    assert workflow.run(github.reply(topic, "cy", KIND, **NEW)).names == names


@pytest.mark.parametrize("turns", [[("cy", KIND)], [("cy", INSULT)], HOT], ids=len)
def test_a_new_title_wakes_nothing_unless_it_is_abuse(github, workflow, turns):
    topic = github.converse(turns, **NEW).topic
    for post in (topic.opening, *topic.posts):
        post.created_at = post.updated_at = post.created_at - timedelta(days=400)

    def retitle(title):
        changes, topic.title = {"title": {"from": topic.title}}, title
        event = github.edit(topic.opening, topic.opening.body)
        event.payload["changes"] = changes
        return workflow.run(event).names

    assert retitle("Export fails on Windows") == [] and workflow.sweep().effects == []
    assert "alert" in retitle(INSULT)


def test_a_closed_thread_gets_no_reminder(github, workflow):
    github.configure(NEVER_HOT)
    assert "comment" in workflow.run(github.converse(QUARREL)).names
    event = github.converse(QUARREL)
    github.close(event.topic)
    assert workflow.run(event).names == ["label"]


@pytest.mark.parametrize("kind", ["issue", "discussion"])
def test_a_command_that_is_not_understood_is_answered_and_changes_nothing(github, workflow, kind):
    topic = github.converse(CALM, kind).topic
    workflow.run(github.reply(topic, "cy", INSULT))
    for words in ("/comity dismiss https://example.org/1", "/comity ban that idiot"):
        event = github.reply(topic, "maintainer", words)
        assert workflow.run(event).outputs["classification"] == ""
        assert event.post.reactions == {"confused"} and "comity:review" in topic.labels
    [note] = topic.notes
    assert "/comity recheck" in note.body


def test_an_outsiders_command_gets_no_answer_and_is_still_judged(github, workflow, topic):
    assert workflow.run(github.reply(topic, "cy", "/comity help")).effects == []
    assert "alert" in workflow.run(github.reply(topic, "cy", f"/comity {INSULT}")).names


def test_many_breaches_do_not_keep_renewing_the_label(github, workflow, topic):
    workflow.environment = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack"}
    for author in ("cy", "di", "ed", "flo"):
        assert "alert" in workflow.run(github.reply(topic, author, f"{PLAIN} {INSULT}")).names
    assert len(topic.timeline) <= 4 and "comity:review" in topic.labels
