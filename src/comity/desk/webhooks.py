"""Alerts by a Slack or Discord webhook, whose address is a secret."""

from __future__ import annotations

import html
import time
from dataclasses import dataclass, field
from typing import Any
from urllib.parse import parse_qsl, urlencode

import requests

from comity.desk.notice import AlertError, Notice, fenced

_TIMEOUT = 30
_LONGEST_WAIT = 10.0
_DISCORD_LIMIT = 2000
_SUPPRESS_EMBEDS = 4
_NEEDS_A_THREAD = 220001
"""Discord's error code for a message to a forum channel that names no thread."""
_LONGEST_THREAD_NAME = 100


@dataclass(frozen=True)
class Slack:
    url: str = field(repr=False)

    def send(self, notice: Notice) -> None:
        # Slack reads `<...>` as a mention or a link even where formatting is off.
        text = html.escape(f"{notice.subject}\n{notice.url}\n\n{notice.body}", quote=False)
        options = {"mrkdwn": False, "unfurl_links": False, "unfurl_media": False}
        variable = "COMITY_SLACK_WEBHOOK"
        _check(_post(self.url, variable, {"text": text, **options}), variable)


@dataclass(frozen=True)
class Discord:
    url: str = field(repr=False)

    def send(self, notice: Notice) -> None:
        text = f"{notice.subject}\n\n{notice.body}"[:_DISCORD_LIMIT]
        while _length(content := f"{fenced(text)}\n{notice.url[:500]}") > _DISCORD_LIMIT:
            text = text[:-20] + "…"
        options = {"allowed_mentions": {"parse": []}, "flags": _SUPPRESS_EMBEDS}
        message, variable = {"content": content, **options}, "COMITY_DISCORD_WEBHOOK"
        # Only with `wait` does Discord say that it did not save a message.
        address, _, query = self.url.partition("?")
        url = f"{address}?{urlencode({**dict(parse_qsl(query)), 'wait': 'true'})}"
        reply = _post(url, variable, message)
        if _error_code(reply) == _NEEDS_A_THREAD:
            name = notice.subject
            while _length(name) > _LONGEST_THREAD_NAME:
                name = name[:-1]
            reply = _post(url, variable, {**message, "thread_name": name or "Comity"})
        _check(reply, variable)


def _length(text: str) -> int:
    """In UTF-16 units, which is the stricter way to count."""
    return len(text.encode("utf-16-le", "replace")) // 2


def _post(
    url: str, variable: str, payload: dict[str, Any], may_retry: bool = True
) -> requests.Response:
    try:
        reply = requests.post(url, json=payload, timeout=_TIMEOUT, allow_redirects=False)
    except (requests.RequestException, ValueError) as error:
        raise AlertError(f"{variable}: cannot send ({type(error).__name__})") from None
    if reply.status_code == 429 and may_retry:
        wait = reply.headers.get("retry-after", "").partition(".")[0]
        time.sleep(min(float(wait), _LONGEST_WAIT) if wait.isdecimal() else 1)
        return _post(url, variable, payload, may_retry=False)
    return reply


def _error_code(reply: requests.Response) -> object:
    try:
        return reply.json()["code"]
    except (KeyError, TypeError, ValueError):
        return None


def _check(reply: requests.Response, variable: str) -> None:
    if reply.status_code >= 300:
        raise AlertError(f"{variable}: the server answered {reply.status_code}")
