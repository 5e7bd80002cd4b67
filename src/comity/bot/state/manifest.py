"""What an uploaded ledger says of itself: which part it is, and which artifacts it covers."""

from __future__ import annotations

from typing import Literal

from pydantic import AwareDatetime, BaseModel, ConfigDict

from comity.github.artifacts import Artifact

Scope = Literal["snapshot", "fold", "delta"]


class Manifest(BaseModel):
    model_config = ConfigDict(frozen=True)

    scope: Scope = "snapshot"
    base: Artifact | None = None
    """What this one leaves out is there: a fold's snapshot, or a delta's fold or snapshot."""
    through: AwareDatetime | None = None
    holds: frozenset[int] = frozenset()
    """With its base, it has every record of these artifacts and of all up to `through`."""
    heard: frozenset[int] = frozenset()
    """With its base, it has what an event's run needs of these artifacts."""
    skipped_by: str = ""
    """If some of those could not be used: the kind of reader that gave up on them."""

    def covers(self, artifact: Artifact) -> bool:
        is_older = self.through is not None and artifact.created_at <= self.through
        return is_older or artifact.id in self.holds
