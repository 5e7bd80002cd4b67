"""Checks the alert channels that the environment sets up."""

from __future__ import annotations

import re
import secrets
from collections.abc import Iterator

from comity.core.environment import Environment
from comity.core.errors import ComityError
from comity.desk.channels import CHANNELS, HOW_TO_SET_UP, ChannelKind
from comity.desk.notice import Channel, Notice
from comity.desk.repository import DeskRepository
from comity.github.client import GitHub, GitHubError
from comity.setup.result import CheckResult

_SEE = "See docs/alerts.md."
ADVISE_NEEDS_A_KEY = (
    "In a public repository, add the secret COMITY_STATE_KEY, with a random value. Without it, "
    "advise mode can keep no findings, so each run scores its whole thread and there is no report."
)


def check_alerts(
    environment: Environment, github: GitHub, mode: str, *, send: bool
) -> Iterator[CheckResult]:
    """No value is shown, and nothing is sent without `send`."""
    if not any(environment[variable.name] for kind in CHANNELS for variable in kind.variables):
        message = (
            "No alert channel is set in this shell. Unless the repository's secrets hold one, "
            "nobody will be told of a breach or a hot thread"
            + (", and advise mode does nothing." if mode == "advise" else ".")
        )
        remedy = f"{HOW_TO_SET_UP} Secrets cannot be read, so to check one, set it here as well."
        yield CheckResult("alerts", "warning" if mode == "advise" else "skipped", message, remedy)
    if mode == "advise" and not environment.COMITY_STATE_KEY:
        message = "COMITY_STATE_KEY is not set in this shell."
        yield CheckResult("alerts", "warning", message, ADVISE_NEEDS_A_KEY)
    for kind in CHANNELS:
        if mistakes := list(_mistakes(kind, environment)):
            yield from mistakes
        elif kind.is_on(environment):
            channel = kind.build(environment, github)
            yield _deliver(channel, kind.name) if send else _inspect(channel, kind.name)


def _mistakes(kind: ChannelKind, environment: Environment) -> Iterator[CheckResult]:
    for variable in kind.variables:
        name, partner = variable.name, variable.needs
        if not (value := environment[name]):
            continue
        if not re.fullmatch(variable.pattern, value):
            remedy = f"Set it to {variable.form}."
            yield CheckResult("alerts", "problem", f"{name} has the wrong form.", remedy)
        if partner and not environment[partner]:
            yield CheckResult("alerts", "problem", f"{name} is set alone.", f"Set {partner} too.")


def _inspect(channel: Channel, name: str) -> CheckResult:
    if isinstance(channel, DeskRepository):
        try:
            is_private = channel.is_private()
        except GitHubError as error:
            message = f"COMITY_ALERT_REPOSITORY cannot be read (status {error.status})."
            return CheckResult(
                "alerts", "problem", message, "Give COMITY_ALERT_TOKEN access to it."
            )
        if not is_private:
            message = "COMITY_ALERT_REPOSITORY is public."
            return CheckResult("alerts", "problem", message, "Name a private repository.")
    return CheckResult(
        "alerts", "ok", f"The settings for {name} look right. --send-alert tries them."
    )


def _deliver(channel: Channel, name: str) -> CheckResult:
    body = "`comity doctor` sent this to try the channel. Nothing needs your attention."
    try:
        channel.send(Notice("A test alert from Comity", body, "", secrets.token_hex(12)))
    except ComityError as error:
        return CheckResult("alerts", "problem", str(error), f"Correct that setting. {_SEE}")
    return CheckResult("alerts", "ok", f"A test alert was sent by {name}.")
