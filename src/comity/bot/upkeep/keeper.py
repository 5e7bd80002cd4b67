"""Runs the three roles that look after the code of conduct. A failure here stops no sweep."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from functools import partial

from comity.bot.configuration import from_root
from comity.bot.context import RunContext
from comity.bot.settings import Role
from comity.bot.upkeep.check import check, contents_of, freshness_of, is_due
from comity.bot.upkeep.proposer import Proposer
from comity.bot.upkeep.result import ConductResult
from comity.bot.upkeep.template import load_template
from comity.conduct.values import Remedy
from comity.core.errors import ComityError
from comity.github.client import GitHubError, NotFound
from comity.github.contents import Contents
from comity.github.proposals import Proposals
from comity.policy.config_file import USUAL_PATHS
from comity.policy.reasons import first_blocker

_REMEDIES: dict[Role, tuple[Remedy, ...]] = {
    "coc-initializer": (Remedy.ADD, Remedy.UPDATE),
    "issue-manager": (Remedy.IMPROVE, Remedy.REPAIR_POINTER),
}


@dataclass(frozen=True)
class Keeper:
    run: RunContext

    def work(self) -> None:
        """Each role checks the code for itself, so none depends on another having run."""
        paths = (*USUAL_PATHS, self.run.settings.config, self.run.config.code_of_conduct.template)
        if not is_due(self.run.event, self.run.ledger, [from_root(path) for path in paths if path]):
            self.run.outcome.remark("This push cannot have changed the code of conduct in force.")
            return
        try:
            contents = contents_of(self.run.github, self.run.event)
            self._propose(contents, self._check(contents))
        except ComityError as error:
            if isinstance(error, GitHubError) and error.status == 401:
                raise
            self.run.outcome.error(f"The code of conduct is left as it is: {error}")

    def _check(self, contents: Contents) -> ConductResult:
        finding = check(contents, self.run.ledger, self.run.config.code_of_conduct.settings())
        self.run.outcome.conduct = finding
        if "coc-analyzer" in self.run.settings.roles:
            with self.run.outcome.optional("the code of conduct's freshness"), suppress(NotFound):
                finding.freshness = freshness_of(contents, finding.inspection)
        return finding

    def _propose(self, contents: Contents, finding: ConductResult) -> None:
        chosen, mode = self.run.config.code_of_conduct, self.run.config.mode
        remedies = [each for role in self.run.settings.roles for each in _REMEDIES.get(role, ())]
        if blocker := first_blocker(
            (mode in ("observe", "advise"), f"the mode is {mode}"),
            (not chosen.propose, "`code-of-conduct.propose` is off, or the config has a mistake"),
            (not remedies, "no role of this step makes proposals"),
        ):
            self.run.outcome.explain(f"{contents.name}: will not propose anything: {blocker}")
            return
        Proposer(
            Proposals(contents, self.run.account.is_comity),
            self.run.account,
            self.run.ledger,
            self.run.outcome,
            finding,
            chosen.settings(),
            partial(load_template, contents, chosen.template, self.run.settings.covenant_template),
            self.run.collaborators.covenant_upstream,
            remedies,
            self.run.settings.dry_run,
        ).work()
