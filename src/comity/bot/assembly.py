"""Builds a run's moderator from the models, the channels and the ledger."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import partial

from comity.bot.context import RunContext
from comity.bot.execution import Executor
from comity.bot.moderator import Moderator
from comity.core.thread import Comment
from comity.desk.channels import channels_from
from comity.github import lookups
from comity.history.assessment import Assessor
from comity.ledger.conduct import flags_in_force
from comity.ledger.readings import Readings


def moderator_for(run: RunContext) -> Moderator:
    settings, github, ledger, outcome = run.settings, run.github, run.ledger, run.outcome
    flags = flags_in_force(ledger, run.event.repository)
    analysts = run.collaborators.load_analysts(settings.choice, outcome.warn, Readings(ledger))
    channels = channels_from(run.environment, github)
    return Moderator(
        github,
        ledger,
        run.config,
        Assessor(analysts, ledger, run.config, partial(_look_up, run), flags),
        Executor(
            github, ledger, outcome, run.account, channels, settings.dry_run, run.event.read_only
        ),
        run.account,
        outcome,
        judges="contribution-analyzer" in settings.roles,
        forecasts="derailment-forecaster" in settings.roles,
    )


def _look_up(run: RunContext, node_ids: Sequence[str]) -> Mapping[str, Comment]:
    with run.outcome.optional("the authors of earlier breaches"):
        return lookups.posts(run.github, node_ids)
    return {}
