"""Several findings in one thread as one message, and how many messages a thread may cost."""

from __future__ import annotations

from collections.abc import Sequence
from datetime import timedelta

from comity.desk.notice import Notice, alert_key
from comity.ledger.records import HeldFinding

PERIOD = timedelta(hours=24)
AT_ONCE = 3
"""So many messages about a thread go out as their findings come. Later ones wait for a sweep."""
MOST = 5

_MOST_LINES = 100
_GROUPED = (
    "Further findings in this thread will be grouped, and sent by a sweep. "
    "A threat is still sent at once."
)
_LAST = (
    f"That is {MOST} messages about this thread in a day, so further findings in it may wait "
    "until tomorrow. A threat is still sent at once."
)


def line_of(finding: HeldFinding) -> str:
    labels = "; ".join(flag.label for flag in finding.flags)
    what = {
        "breach": f"Possible breach ({labels})",
        "pile-on": "Pile-on",
        "unread": "Unread comments",
    }
    return f"- {what.get(finding.subject, f'The thread is {finding.subject}')}: {finding.url or ''}"


def grouped(first: Notice, others: Sequence[HeldFinding], *, is_last: bool) -> Notice:
    """`is_last` says that the next finding will have to wait."""
    more = f"Also in this thread:\n{_listed(others)}" if others else ""
    body = "\n\n".join(filter(None, (first.body, _GROUPED if is_last else "", more)))
    subject = f"{first.subject}, and {len(others)} more" if others else first.subject
    return Notice(subject, body, first.url, first.key)


def summary(thread: str, held: Sequence[HeldFinding], url: str, *, is_last: bool) -> Notice:
    """`is_last` says that the thread may cost no more messages for now."""
    subject = f"{len(held)} more finding{'s' if len(held) > 1 else ''} in {thread}"
    body = f"{_listed(held)}\n\n{_LAST}" if is_last else _listed(held)
    return Notice(subject, body, url, alert_key(thread, "held", held[-1].at.isoformat()))


def _listed(findings: Sequence[HeldFinding]) -> str:
    rest = [f"- And {len(findings) - _MOST_LINES} more"] if len(findings) > _MOST_LINES else []
    return "\n".join((*map(line_of, findings[:_MOST_LINES]), *rest))
