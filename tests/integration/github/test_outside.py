"""Where GitHub, Discord and mail relays are stricter than they seem."""

import pytest

from comity.desk.mail import Mail
from comity.desk.notice import AlertError, Notice
from comity.desk.webhooks import Discord
from comity.github import lookups
from comity.github.client import GitHub, GitHubError, RateLimited
from comity.github.references import Reference
from comity.github.threads import read_thread
from tests.fake_github import Fault, Reply
from tests.fake_github.limits import RateLimit
from tests.fake_github.receivers import delivered, mail_server
from tests.fake_github.world import QuotaExceeded

NOTICE = Notice("A subject " * 20, "A body", "https://github.com/acme/widgets/issues/1", "key")


@pytest.fixture
def client(github):
    return GitHub(github.token, github.url, pause=lambda _seconds: None)


def reference(topic):
    return Reference(topic.repository, topic.kind, str(topic.number))


@pytest.mark.parametrize("earlier", [None, "issue", "pull_request"])
def test_an_earlier_thread_of_either_kind_makes_no_newcomer(github, client, earlier):
    if earlier:
        github.open("ana", "Hello", earlier)
    place = reference(github.open("ana", "Hello", association="NONE").topic)
    [opening] = read_thread(client, place).comments
    assert lookups.is_newcomer(client, place, opening) == (earlier is None)


@pytest.mark.parametrize("kind", ["RATE_LIMITED", "RATE_LIMIT"])
def test_graphql_has_two_names_for_its_rate_limit(github, client, kind):
    github.faults.append(Fault("graphql", Reply(200, {"errors": [{"type": kind}]}), times=3))
    with pytest.raises(RateLimited):
        lookups.posts(client, ["Issue_1"])


def test_a_file_is_read_by_graphql_when_rest_is_spent(github, client):
    github.files["a.yml"], github.rate_limit = b"mode: observe", RateLimit()
    github.rate_limit.leave(0)
    assert lookups.file_at(client, github.repository, "a.yml") == b"mode: observe"
    assert lookups.file_at(client, github.repository, "b.yml") is None
    github.rate_limit.leave(0, "graphql")
    with pytest.raises(RateLimited):
        lookups.file_at(client, github.repository, "b.yml")


@pytest.mark.parametrize("kind", ["comment", "review", "review_comment", "commit_comment"])
def test_a_hidden_comment_of_any_kind_is_seen_as_hidden(github, client, kind):
    on_commit = kind == "commit_comment"
    topic = github.commit() if on_commit else github.open("ana", "Hello", "pull_request").topic
    github.reply(topic, "bo", "Shown", kind)
    github.reply(topic, "bo", "Hidden", kind).post.hidden = "OUTDATED"
    *_, shown, hidden = read_thread(client, reference(topic)).comments
    assert (shown.removed, hidden.removed, hidden.removal_reason) == (False, True, "outdated")


def test_discord_is_asked_to_confirm_and_a_forum_gets_a_thread(github):
    Discord(f"{github.url}/webhooks/forum").send(NOTICE)
    Discord(f"{github.url}/webhooks/forum?thread_id=7&wait=false").send(NOTICE)
    new, within = delivered(github, "forum")
    assert new["thread_name"] == NOTICE.subject[:100] and "thread_name" not in within
    github.fail("/webhooks/", 400)
    with pytest.raises(AlertError, match="answered 400"):
        Discord(f"{github.url}/webhooks/discord").send(NOTICE)


def test_mail_does_not_greet_as_localhost():
    with mail_server() as mailbox:
        Mail(mailbox.url, "conduct@example.org", "").send(NOTICE)
    assert len(mailbox) == 1


def test_the_fake_enforces_permissions_and_the_quota(github, client):
    issue, pull = (github.open("ana", "Hello", kind).topic for kind in ("issue", "pull_request"))
    github.granted = {"issues": "write", "pull-requests": "read"}
    label = {"labels": ["bug"]}
    client.send("POST", f"{reference(issue).issue_api}/labels", label, repeatable=False)
    with pytest.raises(GitHubError, match="not accessible"):
        client.send("POST", f"{reference(pull).issue_api}/labels", label, repeatable=False)
    with pytest.raises(GitHubError, match="not accessible"):
        read_thread(client, reference(github.open("ana", "Hello", "discussion").topic))
    github.private[github.repository], github.quota = True, 3
    github.upload(b"abc", retention_days=0)
    github.upload(b"abc")
    with pytest.raises(QuotaExceeded):
        github.upload(b"d")
