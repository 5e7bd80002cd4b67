"""Decides whether the code of conduct is due a check, and checks and records it."""

from __future__ import annotations

from collections.abc import Collection
from pathlib import PurePosixPath

from comity.bot.upkeep.result import ConductResult
from comity.conduct.freshness import freshness
from comity.conduct.inspection import Inspection, inspect, status_of
from comity.conduct.markup import SUFFIXES
from comity.conduct.places import may_hold_a_code
from comity.conduct.remedy import choose
from comity.conduct.settings import ConductSettings
from comity.conduct.values import Status
from comity.github.client import GitHub, NotFound
from comity.github.contents import Contents
from comity.github.events import Event
from comity.github.payloads import moment, part
from comity.ledger.conduct import analyses, record_conduct
from comity.ledger.records import ConductRecord
from comity.ledger.store import Ledger


def is_due(event: Event, ledger: Ledger, watched: Collection[str]) -> bool:
    """`watched` holds the paths of the config and of the template."""
    if event.route != "push":
        return event.route in ("schedule", "dispatch")
    if not event.on_default_branch:
        return False
    if (paths := event.pushed_paths) is None:
        return True
    last = ledger.latest(ConductRecord, event.repository)
    if last and last.status is Status.POINTER:
        # Any document may be its target.
        return any(p in watched or PurePosixPath(p).suffix.lower() in SUFFIXES for p in paths)
    known = {*watched, last.file if last else None}
    return any(path in known or may_hold_a_code(path) for path in paths)


def contents_of(github: GitHub, event: Event) -> Contents:
    """The event's copy of the repository may be stale, so it is only the second choice."""
    try:
        about = github.get(f"/repos/{event.repository}")
    except NotFound:
        if not (about := part(event.payload, "repository")):
            raise
    return Contents(github, event.repository, about)


def check(contents: Contents, ledger: Ledger, settings: ConductSettings) -> ConductResult:
    """Only a file whose content is new to the ledger is read."""
    with analyses(ledger) as known:
        inspection = inspect(contents, known)
    status = status_of(inspection.analysis, settings)
    remedy = choose(inspection, settings)
    record_conduct(ledger, contents.name, inspection, status, remedy)
    return ConductResult(inspection, status, remedy)


def freshness_of(contents: Contents, inspection: Inspection) -> float | None:
    """The repository's life runs from its creation on GitHub to its latest commit."""
    created = moment(contents.about, "created_at")
    if not inspection.found or inspection.inherited or not created:
        return None
    changed, latest = contents.changed_at(inspection.found.path), contents.changed_at()
    if not changed or not latest:
        return None
    return freshness(created.timestamp(), changed.timestamp(), latest.timestamp())
