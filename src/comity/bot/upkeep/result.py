"""What a run learnt of the code of conduct, and what stands proposed."""

from __future__ import annotations

from dataclasses import dataclass

from comity.conduct.inspection import Inspection
from comity.conduct.remedy import Proposal
from comity.conduct.values import Kind, Remedy, Status
from comity.core.flags import ALL_FLAGS, Flag


@dataclass
class ConductResult:
    inspection: Inspection
    status: Status
    remedy: Remedy | None
    freshness: float | None = None
    pull_request_url: str = ""
    issue_url: str = ""
    undelivered: Proposal | None = None
    """An issue that could not be opened, and is shown in the step summary instead."""

    @property
    def missing_flags(self) -> tuple[Flag, ...]:
        code = self.inspection.code
        return ALL_FLAGS if code.kind is Kind.EMPTY else code.missing_flags

    @property
    def path(self) -> str:
        """The owner's default has its repository in front."""
        found = self.inspection.found
        if found and self.inspection.inherited:
            return f"{found.repository.name}/{found.path}"
        return found.path if found else ""
