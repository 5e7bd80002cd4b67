"""The registry of alert channels, which runs and `comity doctor` share."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from comity.core.environment import Environment
from comity.desk.cases import Desk
from comity.desk.mail import Mail
from comity.desk.notice import Channel
from comity.desk.repository import DeskRepository
from comity.desk.webhooks import Discord, Slack
from comity.github.client import GitHub
from comity.github.references import REPOSITORY

NOBODY_IS_TOLD = "No alert channel is set up, so nobody will be told of a breach or a hot thread."
HOW_TO_SET_UP = (
    "Give Comity a Slack or Discord webhook, an SMTP server or a private repository: "
    "see docs/alerts.md."
)


@dataclass(frozen=True)
class Variable:
    """An environment variable of a channel, as `comity doctor` checks it."""

    name: str
    pattern: str
    form: str
    """The pattern in words."""
    needs: str | None = None
    """Another variable that must be set with it."""


@dataclass(frozen=True)
class ChannelKind:
    name: str
    variables: tuple[Variable, ...]
    """The first one turns the channel on."""
    build: Callable[[Environment, GitHub], Channel]

    def is_on(self, environment: Environment) -> bool:
        return bool(environment[self.variables[0].name])


_ADDRESSES = r"(?s).*[^@\s]@[^@\s].*"
_WEBHOOK = (r"https?://\S+", "the webhook's https address")

CHANNELS = (
    ChannelKind(
        "e-mail",
        (
            Variable(
                "COMITY_SMTP_URL",
                r"(?i)smtps?://\S+",
                "smtp://USER:PASSWORD@HOST:587",
                needs="COMITY_EMAIL_TO",
            ),
            Variable(
                "COMITY_EMAIL_TO",
                _ADDRESSES,
                "e-mail addresses, with commas between",
                needs="COMITY_SMTP_URL",
            ),
            Variable("COMITY_EMAIL_FROM", _ADDRESSES, "an e-mail address"),
        ),
        lambda env, _: Mail(env.COMITY_SMTP_URL, env.COMITY_EMAIL_TO, env.COMITY_EMAIL_FROM),
    ),
    ChannelKind(
        "Slack",
        (Variable("COMITY_SLACK_WEBHOOK", *_WEBHOOK),),
        lambda env, _: Slack(env.COMITY_SLACK_WEBHOOK),
    ),
    ChannelKind(
        "Discord",
        (Variable("COMITY_DISCORD_WEBHOOK", *_WEBHOOK),),
        lambda env, _: Discord(env.COMITY_DISCORD_WEBHOOK),
    ),
    ChannelKind(
        "a private issue",
        (
            Variable(
                "COMITY_ALERT_REPOSITORY", REPOSITORY, "OWNER/REPO", needs="COMITY_ALERT_TOKEN"
            ),
            Variable(
                "COMITY_ALERT_TOKEN",
                r"[!-~]+",
                "the token alone, on one line",
                needs="COMITY_ALERT_REPOSITORY",
            ),
        ),
        DeskRepository.of,
    ),
)


def channels_from(environment: Environment, github: GitHub) -> list[Channel]:
    """All but the desk. A wrong setting fails only when a message is sent, and stops no run."""
    built = (kind.build(environment, github) for kind in CHANNELS if kind.is_on(environment))
    return [channel for channel in built if not isinstance(channel, DeskRepository)]


def desk_from(environment: Environment, github: GitHub) -> Desk | None:
    is_on = bool(environment.COMITY_ALERT_REPOSITORY)
    return Desk(DeskRepository.of(environment, github)) if is_on else None
