"""Builds a run's moderator from the models, the channels and the ledger."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace
from functools import partial

from comity.bot.alerting import Alerter
from comity.bot.context import RunContext
from comity.bot.desk.clerk import Clerk
from comity.bot.desk.docket import Docket
from comity.bot.execution import Executor
from comity.bot.moderator import Moderator
from comity.bot.teaching import taught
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
    choice = replace(settings.choice, chat_explains_all=False)
    analysts = run.collaborators.load_analysts(choice, outcome.warn, Readings(ledger))
    probation = None
    if analysts.chat and not choice.chat_trust:
        from comity.bot.probation import limit_to_earned_say

        analysts, probation = limit_to_earned_say(run, analysts, analysts.chat)
    analysts = taught(run, analysts)
    alerter = Alerter(ledger, outcome)
    if run.config.mode != "observe":
        clerk = Clerk(Docket(run, run.desk), analysts) if run.desk else None
        alerter = Alerter(ledger, outcome, channels_from(run.environment, github), clerk)
        outcome.has_no_channel = not (alerter.reaches_anyone or run.event.read_only)
    return Moderator(
        github,
        ledger,
        run.config,
        Assessor(analysts, ledger, run.config, partial(_look_up, run)),
        Executor(
            github,
            ledger,
            outcome,
            run.account,
            alerter,
            settings.dry_run,
            run.event.read_only,
            probation,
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
