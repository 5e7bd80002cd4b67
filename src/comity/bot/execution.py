"""Carries out a plan. One effect's failure does not stop the others, and each is recorded."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from comity.bot.account import Account
from comity.bot.alerting import Alerter
from comity.bot.outcome import Outcome
from comity.github.client import GitHub, GitHubError, NotFound, RateLimited
from comity.github.writer import Writer
from comity.ledger.store import Ledger
from comity.ledger.threads import effect_record
from comity.policy.dispatch import apply
from comity.policy.effects import Alert, Effect, Label, Relabel, ThreadEffect, ThreadWrite
from comity.policy.history import Status
from comity.policy.situation import Situation

if TYPE_CHECKING:
    from comity.bot.probation import Probation

_PERMISSIONS = {
    "issue": "`issues: write`",
    "pull_request": "`pull-requests: write` and `issues: write`",
    "discussion": "`discussions: write` and `issues: write`",
}


@dataclass(frozen=True)
class Executor:
    github: GitHub
    ledger: Ledger
    outcome: Outcome
    account: Account
    alerter: Alerter
    dry_run: bool = False
    read_only: bool = False
    """The token is expected to be refused, as in a fork's run."""
    probation: Probation | None = None

    def carry_out(self, situation: Situation, plan: Sequence[ThreadEffect]) -> bool:
        """Whether all of it is finished."""
        if self.dry_run:
            self._record_dry_run(plan)
            return True
        # Written ahead, so that a later run knows what is left to do if this one is cut off.
        self.ledger.note(*(effect_record(effect, "planned") for effect in plan))
        alerts = [effect for effect in plan if isinstance(effect, Alert)]
        place = plan.index(alerts[0]) if alerts else len(plan)
        statuses = self._write_all(plan[:place], situation, delivered=True)
        done = [effect for effect, status in zip(plan, statuses, strict=False) if status == "done"]
        labels = [effect for effect in plan[place:] if isinstance(effect, Label)]
        reported = situation
        if self.probation and self.alerter.reaches_anyone:
            reported, alerts = self.probation.with_opinions(situation, alerts)
        told = self.alerter.alert(reported, alerts, done, labels)
        for alert, status in zip(alerts, told, strict=True):
            self._record(alert, status)
        delivered = all(status == "done" for status in told)
        statuses += self._write_all(plan[place:], situation, delivered=delivered)
        return "failed" not in (*statuses, *told)

    def _write_all(
        self, effects: Sequence[ThreadEffect], situation: Situation, *, delivered: bool
    ) -> list[Status]:
        statuses: list[Status] = []
        for effect in effects:
            if not isinstance(effect, Alert):
                is_void = isinstance(effect, Relabel) and not delivered
                statuses.append("skipped" if is_void else self._write(effect, situation))
                self._record(effect, statuses[-1])
        return statuses

    def _record(self, effect: Effect, status: Status) -> None:
        self.ledger.note(effect_record(effect, status))
        self.outcome.effect(effect, status)

    def _record_dry_run(self, plan: Sequence[Effect]) -> None:
        """A dry run's ledger is temporary. Later visits go by it, as GitHub will show no change."""
        told = [effect.to_json() for effect, _ in self.outcome.effects] if plan else []
        for effect in plan:
            if effect.to_json() not in told:
                self.ledger.note(effect_record(effect, "done"))
                self.outcome.effect(effect, "planned")

    def _write(self, effect: ThreadWrite, situation: Situation) -> Status:
        writer = Writer(self.github, situation.thread)
        failure = f"{effect.thread}: could not {effect.describe()}"
        try:
            apply(effect, writer)
        except NotFound as error:
            self.outcome.warn(f"{failure}, as it is gone: {error}")
            return "skipped"
        except GitHubError as error:
            forbidden = error.status == 403 and not isinstance(error, RateLimited)
            if forbidden and situation.thread.kind == "commit":
                self.outcome.warn(
                    "To act on commit comments, the workflow needs `contents: write`."
                )
                return "skipped"
            if forbidden and self.read_only:
                self.outcome.warn("This run's token is read-only. The next sweep will act.")
            elif forbidden:
                needed = _PERMISSIONS[situation.thread.kind]
                self.outcome.error(f"{failure}: {error}. The workflow's permissions need {needed}.")
            else:
                self.outcome.error(f"{failure}: {error}. The next sweep will try again.")
            return "failed"
        if advice := self.account.advice_on(writer.posted_as):
            self.outcome.warn(advice)
        return "done"
