"""Makes the proposal that a finding calls for, once: as a pull request or as an issue."""

from __future__ import annotations

from collections.abc import Callable, Collection
from dataclasses import dataclass, field, replace
from typing import assert_never

from comity.bot.account import Account
from comity.bot.outcome import Outcome
from comity.bot.upkeep.result import ConductResult
from comity.conduct import remedy as remedies
from comity.conduct.covenant import DownloadError
from comity.conduct.remedy import Proposal
from comity.conduct.settings import ConductSettings
from comity.conduct.values import Remedy
from comity.conduct.values import Status as CodeStatus
from comity.github.client import GitHubError
from comity.github.payloads import text
from comity.github.proposals import Obstructed, Proposals
from comity.ledger.conduct import proposed_before
from comity.ledger.records import ProposalRecord
from comity.ledger.store import Ledger
from comity.ledger.threads import effect_record
from comity.policy import proposals as policy
from comity.policy.history import Status
from comity.policy.proposals import Obstacle, ProposalWrite, Proposed


@dataclass
class Proposer:
    proposals: Proposals
    account: Account
    ledger: Ledger
    outcome: Outcome
    finding: ConductResult
    settings: ConductSettings
    template: Callable[[], str | None]
    """Called only when a pull request is drafted."""
    upstream: str
    """Where the Covenant is fetched, if there is no template."""
    remedies: Collection[Remedy]
    """Those that this run's roles look after."""
    dry_run: bool = False

    _earlier: list[Proposed] = field(default_factory=list)
    _no_pull_requests: Obstacle | None = None
    _no_issues: Obstacle | None = None

    def work(self) -> None:
        self._read_earlier()
        remedy = self.finding.remedy
        try:
            if remedy and remedy in self.remedies:
                self._propose(remedy)
            else:
                reason = "its remedy is another role's" if remedy else "it needs no remedy"
                self._explain(f"will not propose anything: {self._status}, and {reason}")
            self._close_obsolete()
        finally:
            if not self.dry_run:
                self.ledger.note(*map(self._record_of, self._earlier))
            for each in sorted(self._earlier, key=lambda each: -each.number):
                if each.is_open and each.remedy is remedy and each.is_pull:
                    self.finding.pull_request_url = each.url
                elif each.is_open and each.remedy is remedy:
                    self.finding.issue_url = each.url

    @property
    def _repository(self) -> str:
        return self.proposals.contents.name

    @property
    def _status(self) -> str:
        return f"the code of conduct's status is {self.finding.status}"

    def _explain(self, message: str) -> None:
        self.outcome.explain(f"{self._repository}: {message}")

    def _read_earlier(self) -> None:
        """If earlier issues cannot be listed, none is opened. The same goes for pull requests."""
        try:
            self._earlier += self.proposals.issues(self.account.logins)
        except Obstructed as error:
            self._no_issues = error.obstacle
        if any(remedy.changes_a_file for remedy in self.remedies):
            try:
                self._earlier += self.proposals.pull_requests()
            except Obstructed as error:
                self._no_pull_requests = error.obstacle

    def _propose(self, remedy: Remedy) -> None:
        # The upgrade of a code that is not outdated adds what the issue would have asked for.
        optional = remedy is Remedy.UPDATE and self.finding.status is not CodeStatus.OUTDATED
        if self._is_settled(remedy) or (optional and self._is_settled(Remedy.IMPROVE)):
            self.outcome.remark("The code of conduct's remedy has been proposed before.")
        elif remedy.changes_a_file:
            self._by_pull_request(remedy)
        else:
            self._by_issue(remedies.draft_issue(remedy, self.finding.inspection, self.settings))

    def _is_settled(self, remedy: Remedy) -> bool:
        remembered = proposed_before(self.ledger, self._repository, remedy)
        return policy.is_settled(remedy, self._earlier, remembered)

    def _by_pull_request(self, remedy: Remedy) -> None:
        """An issue stands in for one that cannot be opened."""
        contents, inspection = self.proposals.contents, self.finding.inspection
        is_empty = not contents.entries("") and not contents.head_of(contents.default_branch)
        obstacle = Obstacle.EMPTY if is_empty else self._no_pull_requests
        branch_url = None
        if not obstacle:
            if not (obstacle := self._try_pull_request(remedy)):
                return
            if obstacle is Obstacle.PULL_REQUESTS and (home := text(contents.about, "html_url")):
                branch_url = f"{home}/compare/{policy.branch_of(remedy)}?expand=1"
        self.outcome.warn(f"The code of conduct's pull request was not opened. {obstacle}")
        self._by_issue(
            remedies.draft_stand_in(remedy, inspection, self.settings, obstacle.value, branch_url)
        )

    def _try_pull_request(self, remedy: Remedy) -> Obstacle | None:
        inspection = self.finding.inspection
        settings = replace(self.settings, template=self.template())
        try:
            proposal = remedies.propose(remedy, inspection, settings, self.upstream)
        except DownloadError as error:
            self.outcome.warn(f"The code of conduct's pull request waits for a later run: {error}.")
            return None if error.passing else Obstacle.DOWNLOAD
        entry = inspection.found.entry if inspection.found else None
        replaces = entry.content_hash if entry else None
        effect = policy.as_pull_request(self._repository, proposal, replaces)
        return self._carry_out(effect, self._status)

    def _by_issue(self, proposal: Proposal) -> None:
        obstacle = self._no_issues
        if not obstacle and (effect := policy.as_issue(self._repository, proposal, self._earlier)):
            obstacle = self._carry_out(effect, self._status)
        elif not obstacle:
            self._explain("will not open or update an issue: the existing one is up to date")
        if obstacle:
            self.outcome.warn(f"The code of conduct's issue is in the step summary. {obstacle}")
            self.finding.undelivered = proposal

    def _close_obsolete(self) -> None:
        for each in list(policy.obsolete(self.finding.remedy, self._earlier)):
            if each.remedy not in self.remedies:
                continue
            if each.is_pull and not self.proposals.is_untouched(each):
                self._explain(f"will not close #{each.number}: a person has changed it")
                continue
            effect = policy.Close(self._repository, each.remedy, each)
            if obstacle := self._carry_out(effect, "it is no longer needed, or is a duplicate"):
                self.outcome.warn(f"Could not {effect.describe()}. {obstacle}")

    def _carry_out(self, effect: ProposalWrite, reason: str) -> Obstacle | None:
        """A passing failure is no obstacle: it is reported, and the next run tries again."""
        self._explain(f"will {effect.describe()}: {reason}")
        status: Status = "planned" if self.dry_run else "done"
        obstacle = None
        try:
            if not self.dry_run:
                self._write(effect)
            elif isinstance(effect, policy.OpenPullRequest):
                # So that the plan goes on to close the issue that stood in for it.
                self._earlier.append(Proposed(effect.remedy, 0, is_pull=True, is_open=True))
        except Obstructed as error:
            status, obstacle = "skipped", error.obstacle
        except GitHubError as error:
            status = "failed"
            self.outcome.error(
                f"Could not {effect.describe()}: {error}. The next run will try again."
            )
        self.ledger.note(effect_record(effect, status))
        self.outcome.effect(effect, status)
        return obstacle

    def _write(self, effect: ProposalWrite) -> None:
        match effect:
            case policy.OpenPullRequest():
                self._remember(self.proposals.open_pull_request(effect))
            case policy.OpenIssue():
                self._remember(self.proposals.open_issue(effect))
            case policy.UpdateIssue():
                self.proposals.update_issue(effect)
                self._revise(effect.target, is_open=True, body=effect.body)
            case policy.Close():
                self.proposals.close(effect)
                self._revise(effect.target, is_open=False, body=effect.target.body)
            case _:
                assert_never(effect)

    def _record_of(self, proposed: Proposed) -> ProposalRecord:
        return ProposalRecord(
            thread=self._repository,
            subject=str(proposed.number),
            remedy=proposed.remedy,
            url=proposed.url or None,
            closed=not proposed.is_open,
        )

    def _remember(self, made: Proposed) -> None:
        self._earlier.append(made)
        if advice := self.account.advice_on(made.author):
            self.outcome.warn(advice)

    def _revise(self, target: Proposed, *, is_open: bool, body: str) -> None:
        self._earlier[self._earlier.index(target)] = replace(target, is_open=is_open, body=body)
