"""Finds and downloads the artifacts that hold earlier runs' ledgers."""

from __future__ import annotations

from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from comity.github.client import GitHub, Json
from comity.github.payloads import moment, part

NAME = "comity-state"
LARGEST = 512 * 2**20

_USUAL_RETENTION = timedelta(days=30)


@dataclass(frozen=True)
class Artifact:
    id: int
    created_at: datetime
    retention: timedelta


@dataclass(frozen=True)
class Page:
    usable: list[Artifact]
    """The newest first."""
    has_expired: bool
    is_last: bool


def saved_states(github: GitHub, repository: str, page: int) -> Page:
    """GitHub lists the newest first, though it does not promise to."""
    path = f"/repos/{repository}/actions/artifacts"
    listed, links = github.page(path, "artifacts", name=NAME, page=page)
    own = [each for each in listed if _is_own(each)]
    usable = [_artifact(each) for each in own if not each.get("expired")]
    usable.sort(key=lambda artifact: (artifact.created_at, artifact.id), reverse=True)
    return Page(usable, len(usable) < len(own), "next" not in links)


def download(github: GitHub, repository: str, artifact: int, target: Path) -> bool:
    """Save its zip. False if that is larger than the limit."""
    with target.open("wb") as file:
        return github.download(
            f"/repos/{repository}/actions/artifacts/{artifact}/zip", file, LARGEST
        )


def _is_own(artifact: Json) -> bool:
    """A fork's run can upload anything under any name, so the run must be the repository's own."""
    run = part(artifact, "workflow_run")
    own = run.get("repository_id") and run.get("head_repository_id") == run["repository_id"]
    return bool(own and artifact.get("name") == NAME and isinstance(artifact.get("id"), int))


def _artifact(listed: Json) -> Artifact:
    created_at = moment(listed, "created_at") or datetime.now(UTC)
    retention = (moment(listed, "expires_at") or created_at) - created_at
    return Artifact(listed["id"], created_at, retention or _USUAL_RETENTION)
