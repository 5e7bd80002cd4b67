"""One workflow run: restores the state, reads the config, routes the event and saves the state."""

from __future__ import annotations

from comity.bot.cancellation import cancellable, uninterrupted
from comity.bot.collaborators import Collaborators
from comity.bot.configuration import load_config
from comity.bot.context import RunContext
from comity.bot.outcome import Outcome
from comity.bot.rate_limit import wait_for_allowance
from comity.bot.routing import route
from comity.bot.settings import RunSettings
from comity.bot.state.manifest import Scope
from comity.bot.state.opening import restored_state
from comity.bot.state.restoring import Restorer
from comity.bot.state.saving import is_fold_due, save
from comity.bot.watchdog import watch_sweeps
from comity.core.environment import Environment
from comity.core.errors import InputError
from comity.github.client import GitHub
from comity.github.events import Event
from comity.ledger.store import DiskError


def run(
    settings: RunSettings, environment: Environment, collaborators: Collaborators, outcome: Outcome
) -> None:
    """Handle the event that `environment` describes. `outcome` is filled even if this raises."""
    event = Event.from_environment(environment)
    if event.route == "nothing" and not (settings.thread or settings.forget):
        what = f"{event.name} ({event.action})" if event.action else event.name
        outcome.remark(f"Nothing to do for the event {what}: it holds no new words by a person.")
        return
    github = GitHub.from_environment(environment, collaborators.sleep)
    if not github.token:
        raise InputError("GITHUB_TOKEN is not set: give the step the workflow's token")
    thorough = event.route not in ("thread", "relay") or bool(settings.forget)
    if event.route == "schedule" and settings.wait_minutes:
        wait_for_allowance(github, settings.wait_minutes, collaborators.sleep, outcome)
    with (
        cancellable(),
        restored_state(settings, github, event.repository, outcome, thorough=thorough) as restored,
    ):
        ledger = restored.ledger
        config = load_config(github, event.repository, settings, ledger, outcome, thorough=thorough)
        outcome.mode = config.mode
        roles = ", ".join(settings.roles)
        outcome.explain(f"The event is {event.name}, the mode {config.mode}, and the roles {roles}")
        context = RunContext(
            settings, environment, collaborators, event, github, ledger, config, outcome
        )
        # A run that is cancelled has only seconds, so it saves the least that it can.
        least: Scope = "delta"
        try:
            route(context)
            if thorough:
                by_hand = settings.forget or (event.route == "dispatch" and not settings.thread)
                least = "snapshot" if by_hand else "fold"
            else:
                watch_sweeps(context, restored)
                least = _fold_if_due(context, restored)
        finally:
            with uninterrupted():
                save(context, restored, least=least)


def _fold_if_due(run: RunContext, restored: Restorer) -> Scope:
    """So that the history outlives its artifacts where sweeps have stopped, or never ran."""
    if run.settings.dry_run or run.settings.state is None or not is_fold_due(restored):
        return "delta"
    try:
        restored.restore_everything()
    except DiskError as error:
        run.outcome.warn(f"{error}. The saved state is not folded.")
        return "delta"
    return "fold"
