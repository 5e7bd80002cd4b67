"""What the parts of one run share."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

from comity.bot.account import Account
from comity.bot.collaborators import Collaborators
from comity.bot.outcome import Outcome
from comity.bot.settings import RunSettings
from comity.core.environment import Environment
from comity.desk.cases import Desk
from comity.desk.channels import desk_from
from comity.github.client import GitHub
from comity.github.events import Event
from comity.ledger.store import Ledger
from comity.policy.config import Config


@dataclass(frozen=True)
class RunContext:
    settings: RunSettings
    environment: Environment
    collaborators: Collaborators
    event: Event
    github: GitHub
    ledger: Ledger
    config: Config
    outcome: Outcome

    @cached_property
    def account(self) -> Account:
        return Account(self.github, self.settings.account)

    @cached_property
    def desk(self) -> Desk | None:
        return desk_from(self.environment, self.github)

    @cached_property
    def is_private(self) -> bool:
        """Whether the repository is. GitHub is asked if the event does not say. Unknown is no."""
        if "repository" in self.event.payload or self.event.route == "thread":
            return self.event.private
        with self.outcome.optional("the repository's visibility"):
            return self.github.get(f"/repos/{self.event.repository}").get("private") is True
        return False
