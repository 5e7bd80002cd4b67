"""Alerts by a Slack or Discord webhook, whose address is a secret."""

from __future__ import annotations

import html
import time
from dataclasses import dataclass, field
from typing import Any

import requests

from comity.desk.notice import AlertError, Notice, fenced

_TIMEOUT = 30
_LONGEST_WAIT = 10.0
_DISCORD_LIMIT = 2000
_SUPPRESS_EMBEDS = 4


@dataclass(frozen=True)
class Slack:
    url: str = field(repr=False)

    def send(self, notice: Notice) -> None:
        # Slack reads `<...>` as a mention or a link even where formatting is off.
        text = html.escape(f"{notice.subject}\n{notice.url}\n\n{notice.body}", quote=False)
        options = {"mrkdwn": False, "unfurl_links": False, "unfurl_media": False}
        _post(self.url, "COMITY_SLACK_WEBHOOK", {"text": text, **options})


@dataclass(frozen=True)
class Discord:
    url: str = field(repr=False)

    def send(self, notice: Notice) -> None:
        text = f"{notice.subject}\n\n{notice.body}"[:_DISCORD_LIMIT]
        while _length(content := f"{fenced(text)}\n{notice.url[:500]}") > _DISCORD_LIMIT:
            text = text[:-20] + "…"
        options = {"allowed_mentions": {"parse": []}, "flags": _SUPPRESS_EMBEDS}
        _post(self.url, "COMITY_DISCORD_WEBHOOK", {"content": content, **options})


def _length(text: str) -> int:
    """In UTF-16 units, which is the stricter way to count."""
    return len(text.encode("utf-16-le", "replace")) // 2


def _post(url: str, variable: str, payload: dict[str, Any], may_retry: bool = True) -> None:
    try:
        reply = requests.post(url, json=payload, timeout=_TIMEOUT, allow_redirects=False)
    except (requests.RequestException, ValueError) as error:
        raise AlertError(f"{variable}: cannot send ({type(error).__name__})") from None
    if reply.status_code == 429 and may_retry:
        wait = reply.headers.get("retry-after", "").partition(".")[0]
        time.sleep(min(float(wait), _LONGEST_WAIT) if wait.isdecimal() else 1)
        _post(url, variable, payload, may_retry=False)
    elif reply.status_code >= 300:
        raise AlertError(f"{variable}: the server answered {reply.status_code}")
