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
    outcome.public = not run.is_private
    outcome.concealed = outcome.public and ledger.conceals
    flags = flags_in_force(ledger, run.event.repository)
    analysts = run.collaborators.load_analysts(settings.choice, outcome.warn, Readings(ledger))
    channels = channels_from(run.environment, github)
    outcome.has_no_channel = not (channels or run.event.read_only or run.config.mode == "observe")
    return Moderator(
        github,
        ledger,
        run.config,
        Assessor(analysts, ledger, run.config, partial(_look_up, run)),
        Executor(
            github, ledger, outcome, run.account, channels, settings.dry_run, run.event.read_only
        ),
        run.account,
        outcome,
        judges="contribution-analyzer" in settings.roles,
        forecasts="derailment-forecaster" in settings.roles,
        covered=flags,
        marks_handled=outcome.concealed and not settings.state_key,
    )


def _look_up(run: RunContext, node_ids: Sequence[str]) -> Mapping[str, Comment]:
    with run.outcome.optional("the authors of earlier breaches"):
        return lookups.posts(run.github, node_ids)
    return {}
