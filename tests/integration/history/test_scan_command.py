import json
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from types import SimpleNamespace

import pytest
from click.testing import CliRunner

from comity.bot.collaborators import Collaborators
from comity.cli import main
from comity.github.client import GitHub
from comity.github.references import Reference
from comity.github.threads import read_thread
from comity.history.recorded_thread import recorded_threads
from comity.history.scanner import BATCH
from comity.ledger.records import Authorship, ConductRecord, VerdictRecord
from comity.ledger.state import open_ledger
from comity.ledger.store import Ledger
from tests.fake_github import Fault, Reply, contract
from tests.samples import CALM, HOT, INSULT, PLAIN, TITLE

LONG_AGO = datetime(2025, 1, 1, tzinfo=UTC)


@pytest.fixture
def comity(github, tmp_path, monkeypatch, shared_analysts, slept):
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0, stdin=None, analysts=shared_analysts, **given):
        unset = ("GH_TOKEN", "GITHUB_ACTIONS", "GITHUB_GRAPHQL_URL", "COMITY_STATE")
        served = {"GITHUB_TOKEN": github.token, "GITHUB_API_URL": github.url}
        environment = {**dict.fromkeys(unset), **served, **given}
        collaborators = Collaborators(lambda *_: analysts, slept.append)
        result = CliRunner().invoke(
            main, arguments, stdin, environment, catch_exceptions=False, obj=collaborators
        )
        assert result.exit_code == status, result.output
        return result

    return run


@pytest.fixture
def slept():
    return []


@pytest.fixture
def recalled(tmp_path):
    def threads(folder="comity-state"):
        with open_ledger(tmp_path / folder) as ledger:
            return {past.thread.id: past for past in recorded_threads(ledger)}

    return threads


def fill(github, count, **fields):
    """Issues that last changed on one day after another."""
    topics = [github.open("ana", PLAIN, **fields).topic for _ in range(count)]
    for day, topic in enumerate(topics):
        topic.updated_at = LONG_AGO + timedelta(days=day)
    return topics


def name(topic):
    return f"{topic.repository}#{topic.number}"


def variables(request):
    return (request.body or {}).get("variables", {})


def issue_batches(github):
    queries = [request.body for request in github.requests if request.path == "/graphql"]
    return [each["variables"] for each in queries if " issues(" in each["query"]]


def long_threads(github):
    """One of each kind, with every list too long for a batch."""
    issue, pull, talk = (
        github.open("ana", PLAIN, kind).topic for kind in ("issue", "pull_request", "discussion")
    )
    for topic, kind, count in (
        (issue, None, 155),
        (pull, None, 51),
        (pull, "review", 31),
        (pull, "review_comment", 21),
        (talk, None, 21),
    ):
        for _ in range(count):
            last = github.reply(topic, "bo", PLAIN, kind).post
        for _ in range(21 * (last.kind in ("review_comment", "discussion_comment"))):
            github.reply(topic, None, PLAIN, kind, reply_to=last)
    github.reply(pull, "bo", "", "review")
    github.reply(issue, "helper[bot]", INSULT)
    return issue, pull, talk


def test_long_threads_are_read_whole_and_as_a_live_run_reads_them(github, comity, recalled):
    topics = long_threads(github)
    assert "Read 3 threads from acme/widgets." in comity("scan", "acme/widgets").stdout
    assert github.writes == []
    for topic in topics:
        reference = Reference(topic.repository, topic.kind, str(topic.number))
        live = read_thread(GitHub(github.token, github.url), reference)
        past = recalled()[name(topic)]
        assert [c.id for c in past.thread.comments] == [c.id for c in live.comments]
        assert past.verdicts.keys() == {c.id for c in live.comments if not c.by_bot}
        assert past.curve_fits and past.thread.kind == topic.kind


def test_every_query_and_reply_fits_githubs_schema(github, comity):
    long_threads(github)
    comity("scan", "acme")
    owned, *others = (request for request in github.requests if request.path == "/graphql")
    # The contract tells an interface's type by an id, which this query has no need of.
    owned.body["variables"]["id"] = "Organization_1"
    for request in (owned, *others):
        contract.check(request)
    sent = {request.body["query"].split()[1].partition("(")[0] for request in others}
    assert sent == {"ThreadBatch", "MoreComments"}


def test_a_scan_feeds_the_report(github, comity):
    github.converse(CALM)
    hot = github.converse(HOT).topic
    github.reply(hot, "cy", INSULT)
    comity("scan", "https://github.com/Acme/Widgets.git")
    rows = comity("report", "--json", "--rows=threads").stdout.splitlines()
    first, second = map(json.loads, rows)
    assert (first["id"], first["title"], first["attention"]) == (name(hot), TITLE, "now")
    assert (first["level"], first["breaches"]) == ("hot", 1)
    assert (second["attention"], second["level"]) == (None, "calm")
    assert first["incivility"] > second["incivility"]


def test_the_code_of_conduct_is_recorded(github, comity, tmp_path):
    def state():
        comity("scan", "acme/widgets")
        with open_ledger(tmp_path / "comity-state") as ledger:
            record = ledger.latest(ConductRecord, "acme/widgets")
        return record.status, record.file

    assert state() == ("missing", None)
    github.files[".github/CODE_OF_CONDUCT.md"] = b"See our code of conduct at https://example.org/c"
    assert state() == ("pointer", ".github/CODE_OF_CONDUCT.md")


def test_ctrl_c_loses_nothing_and_the_next_scan_goes_on(github, comity, recalled, shared_analysts):
    topics, judged = fill(github, 2 * BATCH + 10), []

    def judge(comments):
        if len(judged) == BATCH + 5:
            raise KeyboardInterrupt
        judged.append(comments)
        return shared_analysts.judge.judge(comments)

    interrupted = replace(shared_analysts, judge=SimpleNamespace(judge=judge))
    stopped = comity("scan", "acme/widgets", status=130, analysts=interrupted)
    assert "same command goes on" in stopped.stderr
    assert set(recalled()) == {name(topic) for topic in topics[-len(judged) :]}

    github.reply(topics[0], "bo", INSULT)
    github.reply(topics[-1], "bo", INSULT)
    assert f"Read {BATCH + 11} threads" in comity("scan", "acme/widgets").stdout
    lengths = {thread: len(past.verdicts) for thread, past in recalled().items()}
    assert lengths == {name(topic): 1 + len(topic.posts) for topic in topics}


def test_a_later_scan_reads_only_what_changed(github, comity, recalled):
    topics = fill(github, BATCH + 5)
    gone = github.reply(topics[0], "bo", INSULT).post
    topics[0].updated_at = LONG_AGO
    comity("scan", "acme/widgets")
    trail = comity("report", "--json").stdout
    github.requests.clear()
    assert "Read 0 threads" in comity("scan", "acme/widgets").stdout
    assert len(issue_batches(github)) == 1 and comity("report", "--json").stdout == trail

    github.delete(gone)
    assert "Read 1 thread " in comity("scan", "acme/widgets").stdout
    assert list(recalled()[name(topics[0])].verdicts) == ["opening"]


def test_since_leaves_older_threads_for_a_later_scan(github, comity, recalled):
    topics = fill(github, BATCH + 10)
    comity("scan", "acme/widgets", "--since=2025-01-06")
    assert set(recalled()) == set(map(name, topics[5:]))
    comity("scan", "acme/widgets")
    assert set(recalled()) == set(map(name, topics))


def test_shards_cover_an_organisation_once_and_merge(github, comity, recalled):
    github.private |= {f"acme/part-{n}": False for n in range(5)} | {"other/thing": False}
    topics = [fill(github, 1, repository=repository)[0] for repository in github.private]
    for shard in "123":
        comity("scan", "acme", f"--shard={shard}/3", f"--state={shard}")
    parts = [list(recalled(shard)) for shard in "123"]
    assert sorted(thread for part in parts for thread in part) == sorted(map(name, topics[:-1]))
    assert sum(map(bool, parts)) > 1
    assert len(comity("report", *"123", "--json", "--rows=threads").stdout.splitlines()) == 6


def test_it_waits_before_the_allowance_is_spent(github, comity, recalled, slept):
    fill(github, BATCH + 1)
    reset = datetime.now(UTC) + timedelta(minutes=30)
    github.allowance = {"remaining": 3, "resetAt": reset.isoformat()}
    stopped = comity("scan", "acme/widgets", "--no-wait", status=1)
    assert "rate limit" in stopped.stderr and "same command" in stopped.stderr
    assert (len(recalled()), len(issue_batches(github)), slept) == (BATCH, 1, [])

    assert "for GitHub's rate limit" in comity("scan", "acme/widgets").stderr
    assert len(recalled()) == BATCH + 1 and slept


def test_it_waits_as_long_as_a_refusal_says(github, comity, recalled, slept):
    fill(github, 1)
    github.fail("graphql", 403, times=2, retry_after="600")
    comity("scan", "acme/widgets")
    assert slept == [601, 601] and len(recalled()) == 1


def test_a_batch_that_is_too_heavy_is_halved(github, comity, recalled):
    fill(github, 12)
    timeout = Fault("", Reply(502, {"message": "timeout"}))
    github.before = lambda r: timeout if variables(r).get("size", 0) > 6 else None
    comity("scan", "acme/widgets")
    assert len(recalled()) == 12


def test_a_cursor_that_github_refuses_starts_the_list_again(github, comity, recalled):
    fill(github, BATCH + 5)
    comity("scan", "acme/widgets", "--since=2025-01-03")
    error = {"type": "INVALID_CURSOR_ARGUMENTS", "message": "`x` is not a valid cursor."}
    refusal = Fault("", Reply(200, {"errors": [error]}))
    stale = issue_batches(github)[-1]["after"]
    github.reply(github.topics[0], "bo", PLAIN)
    github.before = lambda r: refusal if variables(r).get("after") == stale else None
    comity("scan", "acme/widgets")
    assert len(recalled()) == BATCH + 5


def test_what_cannot_be_read_is_named_and_the_rest_is_scanned(github, comity, recalled):
    fill(github, 2)
    error = {"type": "FORBIDDEN", "message": "Resource not accessible by integration"}
    refusal = Fault("", Reply(200, {"errors": [error]}))
    github.before = lambda r: refusal if " discussions(" in str(r.body) else None
    result = comity("scan", "acme/gone", "acme/widgets", "--json", status=1)
    assert "acme/gone: it does not exist" in result.stderr and "its discussions" in result.stderr
    assert json.loads(result.stdout) == {"source": "acme/widgets", "threads": 2}


def test_a_runner_gets_a_copy_without_logins(github, comity, tmp_path):
    fill(github, 1)
    comity("scan", "acme/widgets", GITHUB_ACTIONS="true")
    with Ledger(tmp_path / "comity-state/upload/ledger.sqlite") as ledger:
        assert list(ledger.current(VerdictRecord)) and not list(ledger.current(Authorship))


def test_a_forgotten_user_stays_forgotten(github, comity, recalled):
    topic = github.converse([("ana", PLAIN), ("bo", INSULT)]).topic
    comity("scan", "acme/widgets")
    comity("ledger", "forget", "bo", "--state=comity-state")
    github.reply(topic, "ana", PLAIN)
    comity("scan", "acme/widgets")
    assert {comment.author for comment in recalled()[name(topic)].thread.comments} == {"ana", None}


def test_a_file_needs_no_token_and_keeps_threads_with_one_id_apart(github, comity, recalled):
    comments = [{"id": 1, "body": PLAIN}, {"id": 1, "body": INSULT}, {"id": 1, "body": PLAIN}]
    good = json.dumps({"id": 7, "comments": comments})
    result = comity("scan", "-", stdin=f"{good}\n{{oops\n{good}\n", status=1, GITHUB_TOKEN=None)
    assert "line 2" in result.stderr and "the id '7' is taken" in result.stderr
    assert {key: len(past.verdicts) for key, past in recalled().items()} == {"7": 3, "7 (2)": 3}
    assert github.requests == []


@pytest.mark.parametrize(
    ("arguments", "environment", "status", "message"),
    [
        (["acme/widgets"], {"GITHUB_TOKEN": None}, 1, "set GITHUB_TOKEN"),
        (["nobody"], {}, 1, "no such file, organisation or user"),
        (["data/threads.jsonl"], {}, 1, "data/threads.jsonl: no such file"),
        (["acme", "--shard=0/4"], {}, 2, "from 1 to N"),
        (["acme", "--shard=5/4"], {}, 2, "from 1 to N"),
        (["-", "--shard=1/2"], {}, 2, "not for files"),
    ],
)
def test_a_mistake_is_named(comity, arguments, environment, status, message):
    assert message in comity("scan", *arguments, status=status, **environment).stderr
