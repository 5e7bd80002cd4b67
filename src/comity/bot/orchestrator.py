"""One workflow run: restores the state, reads the config, routes the event and saves the state."""

from __future__ import annotations

from comity.bot.collaborators import Collaborators
from comity.bot.configuration import load_config
from comity.bot.context import RunContext
from comity.bot.outcome import Outcome
from comity.bot.routing import route
from comity.bot.saved_state import restore, save, working_ledger
from comity.bot.settings import RunSettings
from comity.core.environment import Environment
from comity.core.errors import InputError
from comity.github.client import GitHub
from comity.github.events import Event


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
    thorough = event.route != "thread"
    with working_ledger(settings.state, outcome, dry_run=settings.dry_run) as ledger:
        restore(ledger, github, event.repository, settings.state_key, outcome, thorough=thorough)
        config = load_config(github, event.repository, settings, ledger, outcome, thorough=thorough)
        outcome.mode = config.mode
        roles = ", ".join(settings.roles)
        outcome.explain(f"The event is {event.name}, the mode {config.mode}, and the roles {roles}")
        context = RunContext(
            settings, environment, collaborators, event, github, ledger, config, outcome
        )
        try:
            route(context)
        finally:
            save(context)
