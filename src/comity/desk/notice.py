"""An alert as plain text, which each channel then keeps plain in its own way."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from comity.analysis.contribution.verdict import Verdict
from comity.core.errors import ComityError
from comity.core.flags import Flag
from comity.core.thread import Thread
from comity.policy.config import Messages
from comity.policy.effects import Alert, Effect, PileOnAlert, UnreadAlert

_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")
_LONGEST_LINE = 500
_UNCOVERED = (
    "The project's code of conduct does not cover this, so Comity will not hide or lock it."
)
_PRIVATE = "Comity is less sure in this language, so it does nothing about this in public."


class AlertError(ComityError):
    """A channel is set up wrongly, or did not take an alert. The message holds no secret."""


@dataclass(frozen=True)
class Notice:
    subject: str
    """One line."""
    body: str
    url: str
    key: str
    """The same whenever this alert is sent, so that a channel can drop a repeat."""


class Channel(Protocol):
    def send(self, notice: Notice) -> None:
        """Raise a ComityError if it was not delivered."""


def notice_of(
    alert: Alert,
    thread: Thread,
    done: Sequence[Effect],
    messages: Messages,
    after: Sequence[Effect] = (),
    case: str = "",
) -> Notice:
    """What was found, where, why, what was done, and what follows the alert."""
    verdict, forecast, comment = alert.verdict, alert.forecast, alert.comment
    url = (comment.url if comment else None) or thread.url or ""
    last = thread.comments[-1].id if thread.comments else ""
    key = alert_key(thread.id, alert.finding, comment.id if comment else last)
    if isinstance(alert, PileOnAlert):
        body = messages.render("pile_on", thread=thread.id, strangers=alert.strangers, case=case)
        return Notice(f"A pile-on in {thread.id}", body, thread.url or "", key)
    if isinstance(alert, UnreadAlert):
        count = len(forecast.unread) if forecast else 0
        body = messages.render(
            "unread", thread=thread.id, level=alert.level, comments=count, case=case
        )
        return Notice(f"Unread comments in {thread.id}", body, thread.url or "", key)
    flags = verdict.flags if verdict else ()
    related = [e for e in done if not (e.about and comment and e.about.id != comment.id)]
    reasons = (_reasons(verdict) if verdict else []) + ([] if alert.covered else [_UNCOVERED])
    reasons += [_PRIVATE] if verdict and verdict.is_private else []
    variables = {
        "finding": alert.finding,
        "thread": thread.id,
        "title": _line(thread.title),
        "url": url,
        "author": _line(comment.author or "a deleted account") if comment else "",
        "flags": [flag.value for flag in flags],
        "behaviours": [f"{flag.label} ({flag})" for flag in flags],
        "reasons": reasons,
        "covered": alert.covered,
        "probability": forecast.probability if forecast else 0.0,
        "level": alert.level or "",
        "summary": _line(forecast.summary, 2000) if forecast else "",
        "done": list(described(related, after)),
        "case": case,
        "model": verdict.model if verdict else forecast.model if forecast else "",
    }
    if verdict and Flag.F9 in flags and comment and comment.kind == "opening":
        variables["title"] = ""
    return Notice(
        _line(messages.render("alert_subject", **variables), 200),
        messages.render("alert", **variables),
        url,
        key,
    )


def alert_key(thread: str, finding: str, comment: str) -> str:
    """The first release's alert issues are known by it, so it must not change."""
    return hashlib.sha256(f"{thread} {finding} {comment}".encode()).hexdigest()[:24]


def described(done: Sequence[Effect], after: Sequence[Effect]) -> tuple[str, ...]:
    return (*(each.describe() for each in done), *(f"next, {each.describe()}" for each in after))


def fenced(text: str) -> str:
    """A Markdown block that the text cannot close, where nothing is a mention, a link or HTML."""
    return "```text\n" + text.replace("``", "`\u200b`\u200b") + "\n```"


def _reasons(verdict: Verdict) -> list[str]:
    """Private information is not passed on."""
    if Flag.F9 in verdict.flags:
        return [f"{flag}, {flag.label} (the words are not repeated here)" for flag in verdict.flags]
    return [_line(str(reason)) for reason in verdict.reasons]


def _line(text: str, longest: int = _LONGEST_LINE) -> str:
    line = _UNPRINTABLE.sub("\ufffd", " ".join(text.split()))
    return line if len(line) <= longest else line[: longest - 1] + "…"
