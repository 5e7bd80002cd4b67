"""Deltas, folds and snapshots: what each run uploads and downloads, as the weeks pass."""

import errno
import json
import sqlite3
from contextlib import closing
from datetime import timedelta

import pytest
import time_machine

from comity.bot.state import saving
from comity.github import artifacts
from comity.ledger import state
from comity.ledger.records import VerdictRecord
from comity.ledger.store import Ledger
from tests.fake_github.limits import RateLimit
from tests.fake_github.workflow import zipped
from tests.fake_github.world import now
from tests.released.surface import HERE
from tests.samples import INSULT, PLAIN

STOPPED = "No sweep has run since"


@pytest.fixture
def clock():
    with time_machine.travel(now()) as traveller:
        yield traveller


@pytest.fixture
def large(monkeypatch):
    """Every ledger counts as worth splitting."""
    monkeypatch.setattr(saving, "_SMALL", 0)


def uploaded(run):
    """The part's scope, and the threads that it has verdicts of."""
    with closing(sqlite3.connect(run.outputs["state-path"])) as file:
        [(manifest,)] = file.execute("SELECT body FROM manifest")
        threads = file.execute("SELECT thread FROM records WHERE kind = 'verdict'")
        return json.loads(manifest)["scope"], {int(t.partition("#")[2]) for (t,) in threads}


def downloads(run):
    return [int(r.path.rpartition("/")[2]) for r in run.requests if r.path.startswith("/storage/")]


def known(run):
    with state.open_ledger(run.state) as ledger:
        return {int(record.thread.partition("#")[2]) for record in ledger.current(VerdictRecord)}


def comment(github, workflow, body=PLAIN, **variables):
    event = github.open("ana", body)
    return event.topic.number, workflow.run(event, **variables)


def history(github, workflow):
    """What a run that visits no thread finds."""
    return known(workflow.run(github.event("push"), upload=False))


def test_an_event_uploads_its_own_thread_and_the_breaches_that_others_need(github, workflow):
    comment(github, workflow)
    workflow.sweep()
    plain, _ = comment(github, workflow)
    breach, _ = comment(github, workflow, INSULT)
    last, run = comment(github, workflow)
    assert uploaded(run) == ("delta", {breach, last}) and len(downloads(run)) == 2
    assert plain in history(github, workflow)


def test_a_snapshot_is_renewed_seldom_and_outlasts_its_folds(github, workflow, clock, large):
    threads, scopes = set(), []
    for _ in range(12):
        threads.add(comment(github, workflow)[0])
        scopes.append(uploaded(workflow.sweep())[0])
        clock.shift(timedelta(days=1))
    assert scopes == ["snapshot", *["fold"] * 9, "snapshot", "fold"]
    assert history(github, workflow) == threads
    latest, _ = comment(github, workflow)
    clock.shift(timedelta(days=27))
    # The folds have expired, and with them what the one event that made a fold added.
    assert history(github, workflow) == {*sorted(threads)[:-1], latest}


def test_events_read_a_snapshot_only_once(github, workflow, clock, large):
    old, _ = comment(github, workflow)
    clock.shift(timedelta(days=5))
    workflow.sweep()
    snapshot = github.artifacts[-1].id
    new, run = comment(github, workflow)
    assert downloads(run) == [snapshot] and uploaded(run) == ("fold", {new})
    assert known(run) == {new}
    _, run = comment(github, workflow)
    assert snapshot not in downloads(run) and uploaded(run)[0] == "delta"
    assert old not in known(run) and old in history(github, workflow)


def test_a_snapshot_gives_an_event_the_breaches_and_a_sweep_all(github, workflow, clock, large):
    old, breach = comment(github, workflow)[0], comment(github, workflow, INSULT)[0]
    clock.shift(timedelta(days=5))
    workflow.sweep()
    new, run = comment(github, workflow, upload=False)
    assert known(run) == {breach, new}
    later = workflow.run(github.event("workflow_dispatch"), COMITY_STATE=str(run.state))
    assert uploaded(later) == ("snapshot", {old, breach, new})


def test_a_snapshot_that_was_read_in_part_is_never_replaced(github, workflow, clock, large):
    old, _ = comment(github, workflow)
    clock.shift(timedelta(days=5))
    workflow.sweep()
    clock.shift(timedelta(days=11))
    start = len(github.requests)

    def fail_after_one_download(request):
        if any(each.path.startswith("/storage/") for each in github.requests[start:]):
            github.fail("/zip$", 500, times=1)

    github.before = fail_after_one_download
    assert uploaded(workflow.run(github.event("push")))[0] == "fold"
    github.before = lambda _request: None
    github.faults.clear()
    assert old in history(github, workflow)


def test_a_short_retention_brings_snapshots_forward(github, workflow, clock, large):
    workflow.sweep()
    github.artifacts[-1].retention_days = 3
    clock.shift(timedelta(days=1))
    assert uploaded(workflow.sweep())[0] == "snapshot"


def test_an_upload_that_appears_late_is_still_folded(github, workflow, large):
    workflow.sweep()
    late, _ = comment(github, workflow)
    artifact = github.artifacts.pop()
    github.topics.clear()
    workflow.sweep()
    github.artifacts.insert(-1, artifact)
    assert uploaded(workflow.sweep()) == ("fold", {late})
    assert artifact.id not in downloads(workflow.sweep())


def test_chained_steps_upload_what_each_added(github, workflow, tmp_path):
    event, shared = github.open("ana", PLAIN), {"COMITY_STATE": str(tmp_path / "shared")}
    comment(github, workflow)
    workflow.run(event, upload=False, COMITY_ONLY="contribution-analyzer", **shared)
    run = workflow.run(event, COMITY_ONLY="derailment-forecaster", **shared)
    assert downloads(run) == [] and uploaded(run) == ("delta", {event.topic.number})


def test_a_released_artifact_is_carried_on_whole(github, workflow, large):
    github.private[github.repository] = True
    github.configure("state: {keep-days: 3650}")
    with Ledger() as released:
        state.absorb(released, HERE / "private.sqlite")
        stored = set(map(repr, released.current(VerdictRecord)))
    github.upload(zipped(state.LEDGER, (HERE / "private.sqlite").read_bytes()))
    assert uploaded(workflow.run(github.event("push")))[0] == "fold"
    with state.open_ledger(workflow.run(github.event("push")).state) as ledger:
        assert stored and set(map(repr, ledger.current(VerdictRecord))) == stored


def test_without_sweeps_events_say_so_and_keep_the_history(github, workflow, clock):
    first, _ = comment(github, workflow)
    workflow.sweep()
    assert STOPPED not in comment(github, workflow)[1].stderr
    for _ in range(3):
        clock.shift(timedelta(days=20))
        assert STOPPED in comment(github, workflow)[1].stderr
    assert first in history(github, workflow)
    workflow.sweep()
    assert STOPPED not in comment(github, workflow)[1].stderr


def test_a_schedule_that_never_ran_or_whose_state_expired_is_noticed(github, workflow, clock):
    assert comment(github, workflow)[1].stderr == ""
    clock.shift(timedelta(days=3))
    assert STOPPED in comment(github, workflow)[1].stderr
    clock.shift(timedelta(days=90))
    assert "has expired and no sweep is on record" in comment(github, workflow)[1].stderr


def test_a_rate_limited_run_uploads_nothing(github, workflow):
    github.rate_limit = RateLimit()
    github.rate_limit.leave(0)
    for run in (comment(github, workflow)[1], workflow.sweep()):
        assert "rate limit" in run.stderr and not run.outputs["state-path"]


def test_history_is_found_behind_the_empty_uploads_of_the_first_release(github, workflow, tmp_path):
    first, _ = comment(github, workflow)
    Ledger(empty := tmp_path / state.LEDGER).close()
    for _ in range(160):
        workflow.upload(empty)
    assert first in known(comment(github, workflow)[1])
    assert len(downloads(comment(github, workflow)[1])) == 2


def test_a_lost_snapshot_is_reported_and_made_anew_from_what_remains(github, workflow, large):
    first, _ = comment(github, workflow)
    workflow.sweep()
    github.topics.clear()
    workflow.sweep()
    del github.artifacts[-2]
    run = workflow.sweep()
    assert "has expired or was deleted" in run.stderr and uploaded(run) == ("snapshot", {first})


def test_a_full_disk_while_restoring_stops_no_moderation(github, workflow, monkeypatch):
    def full(*_):
        raise OSError(errno.ENOSPC, "No space left on device")

    first, _ = comment(github, workflow)
    with monkeypatch.context() as patch:
        patch.setattr(artifacts, "download", full)
        second, run = comment(github, workflow, INSULT)
    assert run.status == 0 and "No space left" in run.stderr
    assert "comity:review" in github.topic(second).labels
    assert history(github, workflow) == {first, second}


def test_an_unusable_artifact_is_downloaded_once(github, workflow):
    spoiled = github.upload(b"PK nonsense")
    assert spoiled.id in downloads(workflow.sweep())
    assert spoiled.id not in downloads(workflow.sweep())
