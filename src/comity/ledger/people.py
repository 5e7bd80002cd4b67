"""What the ledger holds of people: forgetting one, and their dismissed comments as examples."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import chain, islice
from typing import Any

from comity.core.thread import Comment
from comity.ledger.records import (
    Authorship,
    Dismissal,
    DismissedText,
    EffectRecord,
    Forgotten,
    VerdictRecord,
)
from comity.ledger.store import Ledger
from comity.policy.commands import digest

LookUp = Callable[[Sequence[str]], Mapping[str, Comment]]
"""Comments as they are judged, by their node ids. One that no longer exists is left out."""

Trace = VerdictRecord | EffectRecord | Dismissal


def authors_of(ledger: Ledger, traces: Sequence[Trace], look_up: LookUp) -> list[str | None]:
    """Who wrote each comment, in lower case. A public ledger does not say, so GitHub is asked."""
    held = [ledger.latest(Authorship, trace.thread, trace.comment) for trace in traces]
    unknown = {t.node_id for t, h in zip(traces, held, strict=True) if t.node_id and not h}
    found = look_up(sorted(unknown)) if unknown else {}
    asked = {node_id: post.author for node_id, post in found.items()}
    logins = (
        known.login if known else asked.get(trace.node_id or "")
        for trace, known in zip(traces, held, strict=True)
    )
    return [login.lower() if login else None for login in logins]


def forget(ledger: Ledger, login: str, look_up: LookUp) -> int:
    """Drop every record of this person's contributions, and say how many contributions that was."""
    login = login.strip().lstrip("@").lower()
    theirs = {(a.thread, a.comment) for a in ledger.current(Authorship) if a.login.lower() == login}
    traces: Iterator[Trace] = chain(ledger.current(VerdictRecord), ledger.current(Dismissal))
    while batch := list(islice(traces, 1000)):
        authors = authors_of(ledger, batch, look_up)
        theirs |= {(t.thread, t.comment) for t, a in zip(batch, authors, strict=True) if a == login}
    readings = {
        verdict.reading
        for thread in {thread for thread, _ in theirs}
        for verdict in ledger.versions(VerdictRecord, thread)
        if (thread, verdict.comment) in theirs and verdict.reading
    }
    ledger.add(
        *(Forgotten(thread=thread, comment=comment) for thread, comment in theirs),
        *(Forgotten(subject=key) for key in readings),
    )
    ledger.purge()
    return len(theirs)


def examples(ledger: Ledger, look_up: LookUp) -> Iterator[dict[str, Any]]:
    """Each dismissal as a labelled example. `body` is None when the dismissed words are gone."""
    dismissals = list(ledger.current(Dismissal))
    held = [ledger.latest(DismissedText, d.thread, d.comment, d.subject) for d in dismissals]
    unknown = [
        d.node_id for d, text in zip(dismissals, held, strict=True) if d.node_id and not text
    ]
    found = look_up(unknown) if unknown else {}
    for dismissal, text in zip(dismissals, held, strict=True):
        now = found.get(dismissal.node_id or "")
        unchanged = now.body if now and digest(now) == dismissal.subject else None
        yield {
            "id": f"{dismissal.thread}/{dismissal.comment}",
            "body": text.body if text else unchanged,
            "classification": "neutral",
            "flags": [],
            "dismissed_flags": [flag.value for flag in dismissal.flags],
            "model": dismissal.model,
            "url": dismissal.url,
        }
