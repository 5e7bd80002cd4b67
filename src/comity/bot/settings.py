"""What a workflow tells one run, as opposed to what the repository's config tells every run."""

from __future__ import annotations

from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal, get_args

from comity.analysis.analysts import ModelChoice
from comity.policy.config import Mode

Role = Literal[
    "coc-analyzer",
    "coc-initializer",
    "issue-manager",
    "contribution-analyzer",
    "derailment-forecaster",
]
ROLES: tuple[Role, ...] = get_args(Role)


@dataclass(frozen=True)
class RunSettings:
    mode: Mode | None = None
    """Overrides the config's."""
    config: str | None = None
    """The config's path on the default branch, if it is not the usual one."""
    dry_run: bool = False
    state: Path | None = None
    """The state folder. Without one, nothing is saved."""
    state_key: str | None = field(default=None, repr=False)
    thread: str | None = None
    """The number or URL of the one thread to visit, in place of what the event asks."""
    roles: tuple[Role, ...] = ROLES
    account: str | None = None
    forget: str | None = field(default=None, repr=False)
    covenant_template: Path | None = None
    """A local file to propose in place of the download."""
    choice: ModelChoice = field(default_factory=ModelChoice)
    wait_minutes: int = 0
    """How long a scheduled run may wait for the rate limit to be renewed."""

    @property
    def reads_threads(self) -> bool:
        return not {"contribution-analyzer", "derailment-forecaster"}.isdisjoint(self.roles)

    @property
    def keeps_conduct(self) -> bool:
        return not {"coc-analyzer", "coc-initializer", "issue-manager"}.isdisjoint(self.roles)
