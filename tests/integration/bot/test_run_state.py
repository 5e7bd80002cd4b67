"""The ledger in artifacts: what it holds, how it merges, and what happens when it is spoiled."""

import io
import json
import sqlite3
import zipfile
from contextlib import closing
from datetime import UTC, datetime, timedelta

import pytest
from click.testing import CliRunner

from comity.cli import main
from comity.ledger import state
from comity.ledger.records import Dismissal, VerdictRecord
from comity.ledger.store import Ledger
from comity.models.scorer import Scorer
from tests.fake_github.workflow import Workflow, zipped
from tests.samples import CALM, INSULT, PLAIN

KEY = "a long random passphrase"
LOGIN = "rude-person"


@pytest.fixture
def breach(github):
    return github.converse((*CALM, (LOGIN, INSULT)))


def newest(github):
    with zipfile.ZipFile(io.BytesIO(github.artifacts[-1].content)) as archive:
        return archive.read(archive.namelist()[0])


def judged(run):
    with state.open_ledger(run.state) as ledger:
        return {(record.thread, record.comment) for record in ledger.current(VerdictRecord)}


def ledger_command(github, *arguments, **variables):
    environment = {"GITHUB_API_URL": github.url, "GITHUB_TOKEN": github.token, **variables}
    arguments = ["ledger", *map(str, arguments)]
    return CliRunner().invoke(main, arguments, env=environment, catch_exceptions=False)


def test_a_public_artifact_holds_no_words_and_no_logins(github, workflow, breach):
    workflow.run(breach)
    workflow.run(github.reply(breach.topic, "maintainer", "/comity dismiss"))
    content = newest(github)
    assert b"dismissal" in content
    for secret in (LOGIN, "maintainer", "idiot", "Export fails", "KeyError"):
        assert secret.encode() not in content


def test_a_private_repositorys_artifact_holds_logins(github, workflow, breach):
    github.private[github.repository] = True
    workflow.run(github.edit(breach.post, INSULT))
    assert LOGIN.encode() in newest(github)


def test_an_encrypted_artifact_opens_only_with_its_key(github, workflow, breach):
    before = judged(workflow.run(breach, COMITY_STATE_KEY=KEY))
    assert b"SQLite" not in newest(github) and b"acme" not in newest(github)
    push = github.event("push")
    for key, words in ((None, "set COMITY_STATE_KEY"), ("wrong", "does not open")):
        run = workflow.run(push, upload=False, COMITY_STATE_KEY=key)
        assert run.status == 0 and words in run.stderr and not judged(run)
    workflow.run(push)
    assert judged(workflow.run(push, COMITY_STATE_KEY=KEY)) == before


def test_overlapping_runs_merge_and_then_one_download_is_enough(github, workflow):
    events = [github.open("ana", PLAIN) for _ in range(3)]
    runs = [workflow.run(event, upload=False) for event in events]
    for run in runs:
        workflow.upload(run.state / "upload" / state.LEDGER)
    assert len(judged(workflow.run(events[0]))) == 3
    downloads = [r for r in workflow.run(events[0]).requests if r.path.startswith("/storage/")]
    assert len(downloads) == 1 and "Authorization" not in downloads[0].headers


def test_an_unchanged_comment_is_not_scored_again(github, tmp_path, monkeypatch):
    scored, read = [], Scorer.read
    monkeypatch.setattr(
        Scorer, "read", lambda self, texts: scored.extend(texts) or read(self, texts)
    )
    workflow, event = Workflow(github, tmp_path), github.converse(CALM)
    workflow.run(event)
    assert len(scored) == len(CALM)
    workflow.run(github.reply(event.topic, "bo", PLAIN))
    assert scored[len(CALM) :] == [PLAIN]


def with_sql(path, statement):
    with closing(sqlite3.connect(path)) as database:
        database.executescript(statement)
    return path.read_bytes()


SPOILED = {
    "not a zip": lambda good: b"PK nonsense",
    "cut short": lambda good: zipped(state.LEDGER, good.read_bytes()[:5000]),
    "empty": lambda good: zipped(state.LEDGER, b""),
    "another file": lambda good: zipped("../notes.txt", b"hello"),
    "foreign": lambda good: zipped(state.LEDGER, with_sql(good, "PRAGMA application_id = 7")),
    "newer": lambda good: zipped(state.LEDGER, with_sql(good, "PRAGMA user_version = 2")),
    "no table": lambda good: zipped(state.LEDGER, with_sql(good, "DROP TABLE records")),
    "half sealed": lambda good: zipped(state.ENCRYPTED, b"comity-sealed-1\nshort"),
    "expands": lambda good: zipped(state.LEDGER, bytes(2**21)),
}


@pytest.mark.parametrize("spoil", SPOILED.values(), ids=SPOILED)
def test_a_spoiled_artifact_stops_nothing_and_is_left_alone(
    github, workflow, breach, spoil, monkeypatch
):
    monkeypatch.setattr(state, "LARGEST", 2**20)
    earlier = workflow.run(github.open("ana", PLAIN))
    spoiled = github.upload(spoil(earlier.state / "upload" / state.LEDGER))
    run = workflow.run(breach, COMITY_STATE_KEY=KEY)
    assert run.status == 0 and f"Artifact {spoiled.id}: " in run.stderr
    assert "comity:review" in breach.topic.labels and judged(earlier) < judged(run)
    assert not any("artifacts" in request.path for request in github.writes)
    assert "Artifact" not in workflow.run(breach, COMITY_STATE_KEY=KEY).stderr


@pytest.mark.parametrize("flaw", ["fork", "expired"])
def test_a_forks_or_an_expired_artifact_is_not_downloaded(github, workflow, breach, flaw):
    workflow.run(breach)
    setattr(github.artifacts[0], flaw, True)
    assert not judged(workflow.run(github.event("push")))


def test_a_damaged_local_ledger_is_not_overwritten(github, workflow, breach, tmp_path):
    (damaged := tmp_path / state.LEDGER).write_bytes(b"not a database, but somebody's")
    run = workflow.run(breach, COMITY_STATE=str(tmp_path))
    assert run.status == 0 and run.effects and github.artifacts
    assert damaged.read_bytes() == b"not a database, but somebody's"


def test_old_records_are_pruned_but_dismissals_are_kept(github, workflow, tmp_path):
    common = {
        "thread": "t",
        "comment": "c",
        "model": "m",
        "at": datetime.now(UTC) - timedelta(days=9),
    }
    with Ledger(path := tmp_path / state.LEDGER) as ledger:
        ledger.add(VerdictRecord(digest="d", classification="negative", scores={}, **common))
        ledger.add(Dismissal(flags=(), **common))
    workflow.upload(path)
    github.configure("state: {keep-days: many}")
    assert judged(workflow.sweep())
    github.configure("state: {keep-days: 7}")
    run = workflow.sweep()
    with state.open_ledger(run.state) as ledger:
        assert not judged(run) and list(ledger.current(Dismissal))


@pytest.mark.parametrize("key", [None, KEY])
def test_a_forgotten_user_does_not_come_back_from_an_old_artifact(github, workflow, breach, key):
    before = judged(workflow.run(breach, COMITY_STATE_KEY=key))
    old = github.artifacts[0].content
    run = workflow.run(github.event("workflow_dispatch"), COMITY_FORGET=LOGIN, COMITY_STATE_KEY=key)
    assert "forgotten: 1" in run.stderr and LOGIN not in run.stderr + run.summary
    github.upload(old)
    run = workflow.run(github.event("push"), COMITY_STATE_KEY=key)
    assert before - judged(run) == {("acme/widgets#1", f"issuecomment-{breach.post.id}")}
    assert LOGIN.encode() not in (run.state / state.LEDGER).read_bytes()


def test_the_ledger_command_merges_exports_and_forgets(github, workflow, breach, tmp_path):
    workflow.run(breach)
    local = workflow.run(github.reply(breach.topic, "maintainer", "/comity dismiss")).state
    (archive := tmp_path / "state.zip").write_bytes(github.artifacts[-1].content)
    (junk := tmp_path / "junk").write_text("junk")
    merged = ledger_command(github, "merge", junk, archive, "--into", folder := tmp_path / "all")
    assert (
        merged.exit_code == 1 and "junk: " in merged.stderr and "Merged 1 ledger" in merged.stdout
    )

    example = json.loads(ledger_command(github, "dismissals", folder).stdout)
    assert (example["body"], example["classification"]) == (INSULT, "neutral")
    github.edit(breach.post, PLAIN)
    assert "left out" in ledger_command(github, "dismissals", folder).stderr
    assert json.loads(ledger_command(github, "dismissals", local).stdout) == example

    assert "Forgot 1 " in ledger_command(github, "forget", LOGIN.upper(), "--state", folder).stdout
    assert ledger_command(github, "dismissals", folder).output == ""


def test_the_ledger_command_fetches_every_part(github, workflow, tmp_path):
    workflow.run(github.open("ana", PLAIN))
    workflow.sweep()
    for _ in range(2):
        workflow.run(github.open("ana", PLAIN))
    fetch = ("fetch", github.repository, "--into", folder := tmp_path / "all")
    assert ledger_command(github, *fetch).stdout.startswith("Merged 3 artifacts")
    with state.open_ledger(folder) as ledger:
        assert len(ledger.threads(VerdictRecord)) == 3
    assert "set GITHUB_TOKEN" in ledger_command(github, *fetch, GITHUB_TOKEN="").stderr
    github.fail("/artifacts", 403)
    assert ledger_command(github, *fetch).exit_code == 1
