"""The channels that the environment sets up."""

from __future__ import annotations

from collections.abc import Mapping

from comity.desk.issue import PrivateIssue
from comity.desk.mail import Mail
from comity.desk.notice import Channel
from comity.desk.webhooks import Discord, Slack
from comity.github.client import GitHub

HOW_TO_SET_UP = (
    "No alert channel is set up, so the label is the alert. For private alerts, give Comity "
    "a Slack or Discord webhook, an SMTP server or a private repository: see docs/alerts.md."
)


def channels_from(environ: Mapping[str, str], github: GitHub) -> list[Channel]:
    """A wrong setting fails when an alert is sent, and so never stops the rest of a run."""

    def setting(name: str) -> str:
        return environ.get(name, "").strip()

    channels: list[Channel] = []
    server, recipients = setting("COMITY_SMTP_URL"), setting("COMITY_EMAIL_TO")
    if server:
        channels.append(Mail(server, recipients, setting("COMITY_EMAIL_FROM")))
    if url := setting("COMITY_SLACK_WEBHOOK"):
        channels.append(Slack(url))
    if url := setting("COMITY_DISCORD_WEBHOOK"):
        channels.append(Discord(url))
    if repository := setting("COMITY_ALERT_REPOSITORY"):
        token = setting("COMITY_ALERT_TOKEN") or github.token
        channels.append(PrivateIssue(github.api_url, token, repository))
    return channels
