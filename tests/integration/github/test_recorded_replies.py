"""Comity's parsers, held against replies that PyGithub's tests recorded from the real GitHub."""

import ast
import json
import re
import tarfile
from datetime import datetime

import pytest

from comity.github import artifacts, lookups
from comity.github.client import GitHub, GitHubError, RateLimited
from comity.github.payloads import comment_from, thread_from
from comity.github.references import Reference
from tests.fake_github import Fault, Reply
from tests.tools import ROOT

ARCHIVE = ROOT / ".cache/pygithub-2.11.0.tar.gz"
EXCHANGE = re.compile(r"^GET\n.*\n.*\n(/[^?\n]*).*\n.*\n.*\n(\d{3})\n(\[.*)\n([\[{].*)", re.M)
REPOSITORY = "(?:/repos/[^/]+/[^/]+|/repositories/[0-9]+)"
ISSUE = Reference("acme/widgets", "issue", "1")


@pytest.fixture(scope="module")
def recorded():
    """Each GET as its path, status, headers and body."""
    if not ARCHIVE.exists():
        pytest.skip("run `pip download --no-deps -d .cache -r tests/recorded-replies.txt`")
    with tarfile.open(ARCHIVE) as archive:
        files = (archive.extractfile(m) for m in archive if re.search("ReplayData/.*txt", m.name))
        return [found for file in files for found in EXCHANGE.findall(file.read().decode())]


@pytest.fixture
def answering(github):
    def client(body, status=200, headers=None):
        github.faults[:] = [Fault("", Reply(status, body, headers or {}), times=3)]
        return GitHub(github.token, github.url, pause=lambda _seconds: None)

    return client


def bodies(recorded, pattern):
    wanted = re.compile(REPOSITORY + pattern)
    texts = {
        body for path, status, _, body in recorded if status == "200" and wanted.fullmatch(path)
    }
    assert texts
    return [json.loads(text) for text in sorted(texts)]


def items(recorded, pattern):
    found = bodies(recorded, pattern)
    listed = (item for body in found for item in (body if isinstance(body, list) else [body]))
    return list(filter(None, listed))


@pytest.mark.parametrize(
    ("kind", "pattern"),
    [
        ("comment", r"/issues/(\d+/comments|comments(/\d+)?)"),
        ("review", r"/pulls/\d+/reviews(/\d+)?"),
        ("review_comment", r"/pulls/(\d+/comments|comments(/\d+)?)"),
        ("commit_comment", r"/(commits/\w+/comments|comments(/\d+)?)"),
    ],
)
def test_comments(recorded, kind, pattern):
    anchored = 0
    for item in items(recorded, pattern):
        comment = comment_from(item, kind)
        assert comment.body == (item.get("body") or "")
        assert comment.author == (item.get("user") or {}).get("login")
        written = item.get("created_at") or item.get("submitted_at")
        assert comment.created_at == (written and datetime.fromisoformat(written))
        if anchor := item.get("html_url", "").partition("#")[2]:
            anchored += 1
            assert comment.id == anchor or anchor == f"r{item['id']}"
    assert anchored


def test_issues_and_pull_requests(recorded):
    # A few recordings were cut down to a handful of fields.
    for item in (item for item in items(recorded, r"/(issues|pulls)(/\d+)?") if "html_url" in item):
        thread = thread_from(ISSUE, item, ())
        assert (thread.title, thread.url) == (item["title"], item["html_url"])
        assert thread.closed == (item["state"] == "closed")
        assert thread.labels == tuple(label["name"] for label in item.get("labels", ()))
        assert thread.comments[0].created_at == datetime.fromisoformat(item["created_at"])


def test_a_listed_pull_request_does_not_say_who_closed_it(recorded):
    assert not any("closed_by" in pull for pull in items(recorded, "/pulls"))


def test_the_timeline(recorded, answering):
    events = items(recorded, r"/issues/(\d+/events|events(/\d+)?)")
    labels = [event["label"]["name"] for event in events if "label" in event]
    changes = lookups.timeline(answering(events), ISSUE, lambda _login: False, labels)
    puts = [
        event["event"] for event in events if re.fullmatch("(un)?l(abel|ock)ed", event["event"])
    ]
    assert labels and len(changes) == len(puts)
    assert sum(not change.present for change in changes) == sum(e[:2] == "un" for e in puts) > 0


def test_artifacts(recorded, answering):
    listed = [a for body in bodies(recorded, "/actions/artifacts") for a in body["artifacts"]]
    renamed = [{**each, "name": artifacts.NAME, "expired": False} for each in listed]
    page = artifacts.saved_states(answering({"artifacts": renamed}), ISSUE.repository, 1)
    runs = [each.get("workflow_run") or {} for each in listed]
    own = [run for run in runs if run and run["head_repository_id"] == run["repository_id"]]
    assert len(page.usable) == len(own) > 0
    assert all(0 < artifact.retention.total_seconds() <= 401 * 86400 for artifact in page.usable)


def test_write_access(recorded, answering):
    for body in bodies(recorded, "/collaborators/[^/]+/permission"):
        may_write = body["permission"] not in ("read", "none")
        assert lookups.can_write(answering(body), ISSUE.repository, "ana") == may_write


def test_a_rate_limit_is_told_from_other_refusals(recorded, answering):
    kinds = set()
    for _, status, headers, body in (each for each in recorded if each[1] in ("403", "429")):
        sent = {name.lower(): value for name, value in ast.literal_eval(headers)}
        limits = {name: sent[name] for name in sent if name.startswith(("x-ratelimit", "retry"))}
        with pytest.raises(GitHubError) as raised:
            answering(json.loads(body), int(status), limits).get("/user")
        kinds.add(is_limit := isinstance(raised.value, RateLimited))
        assert is_limit == bool(re.search("rate limit|abuse detection", body, re.I))
    assert True in kinds
