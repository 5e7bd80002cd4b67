"""Checks the alert channels that the environment sets up."""

from __future__ import annotations

import re
import secrets
from collections.abc import Iterator, Mapping

from comity.core.errors import ComityError
from comity.desk.channels import channels_from
from comity.desk.issue import PrivateIssue
from comity.desk.notice import Channel, Notice
from comity.github.client import GitHub, GitHubError
from comity.github.references import REPOSITORY
from comity.setup.result import CheckResult

_ADDRESSES = r"(?s).*[^@\s]@[^@\s].*"
_FORMS = {
    "COMITY_SMTP_URL": (r"(?i)smtps?://\S+", "smtp://USER:PASSWORD@HOST:587"),
    "COMITY_EMAIL_TO": (_ADDRESSES, "e-mail addresses, with commas between"),
    "COMITY_EMAIL_FROM": (_ADDRESSES, "an e-mail address"),
    "COMITY_SLACK_WEBHOOK": (r"https?://\S+", "the webhook's https address"),
    "COMITY_DISCORD_WEBHOOK": (r"https?://\S+", "the webhook's https address"),
    "COMITY_ALERT_REPOSITORY": (REPOSITORY, "OWNER/REPO"),
    "COMITY_ALERT_TOKEN": (r"[!-~]+", "the token alone, on one line"),
}
_NEEDS = {
    "COMITY_SMTP_URL": "COMITY_EMAIL_TO",
    "COMITY_EMAIL_TO": "COMITY_SMTP_URL",
    "COMITY_ALERT_REPOSITORY": "COMITY_ALERT_TOKEN",
    "COMITY_ALERT_TOKEN": "COMITY_ALERT_REPOSITORY",
}
_CHANNELS = {
    "e-mail": ("COMITY_SMTP_URL", "COMITY_EMAIL_TO", "COMITY_EMAIL_FROM"),
    "Slack": ("COMITY_SLACK_WEBHOOK",),
    "Discord": ("COMITY_DISCORD_WEBHOOK",),
    "a private issue": ("COMITY_ALERT_REPOSITORY", "COMITY_ALERT_TOKEN"),
}
_SEE = "See docs/alerts.md."


def check_alerts(
    environ: Mapping[str, str], github: GitHub, *, send: bool
) -> Iterator[CheckResult]:
    """No value is shown, and nothing is sent without `send`."""
    chosen = {
        channel: {name: value for name in names if (value := environ.get(name, "").strip())}
        for channel, names in _CHANNELS.items()
    }
    if not any(chosen.values()):
        message = "No channel is set in this shell, and a repository's secrets cannot be read."
        remedy = f"To check a channel, set its variables here as well. {_SEE}"
        yield CheckResult("alerts", "skipped", message, remedy)
    for name, settings in chosen.items():
        if mistakes := list(_mistakes(settings)):
            yield from mistakes
        else:
            channels = channels_from(settings, github)
            yield from (_deliver(c, name) if send else _inspect(c, name) for c in channels)


def _mistakes(settings: Mapping[str, str]) -> Iterator[CheckResult]:
    for name, value in settings.items():
        if name in _FORMS and not re.fullmatch(_FORMS[name][0], value):
            remedy = f"Set it to {_FORMS[name][1]}."
            yield CheckResult("alerts", "problem", f"{name} has the wrong form.", remedy)
        if (partner := _NEEDS.get(name)) and partner not in settings:
            yield CheckResult("alerts", "problem", f"{name} is set alone.", f"Set {partner} too.")


def _inspect(channel: Channel, name: str) -> CheckResult:
    if isinstance(channel, PrivateIssue):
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
