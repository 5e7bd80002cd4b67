"""Chooses what a visit has found that belongs in a case."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from datetime import datetime

from comity.analysis.contribution.verdict import Judge
from comity.core.thread import Comment, Thread
from comity.desk.case import Case, Finding
from comity.desk.evidence import Collector, Evidence, Quote
from comity.github.events import Event
from comity.github.payloads import part, text
from comity.ledger.records import EffectRecord
from comity.ledger.store import Ledger
from comity.policy import breaches, pile_on
from comity.policy.effects import ALERT, Alert
from comity.policy.planning import is_left_alone

_LOST = "The comment was edited or deleted while the desk could not be reached."


def new_findings(collector: Collector, alerts: Sequence[Alert]) -> Iterator[Evidence]:
    situation = collector.situation
    alerted = {alert.comment.id for alert in alerts if alert.verdict and alert.comment}
    for breach in breaches.standing(situation):
        if breach.comment.id in situation.fresh | alerted:
            yield collector.of_comment(breach.comment, breach.verdict)
    for alert in alerts:
        if alert.finding in ("hot", "tense", "unread"):
            yield collector.of_heat("tense" if alert.level == "tense" else "hot")
    found = None if situation.thread.unread else pile_on.in_thread(situation)
    if found and any(map(situation.is_news, found.arrivals)):
        yield collector.of_pile_on(found)


def overwritten(collector: Collector, event: Event, judge: Judge) -> Iterator[Evidence]:
    """Breaches that only the event still shows, as they were edited or deleted before this run."""
    situation = collector.situation
    thread = situation.thread
    if event.route != "thread" or is_left_alone(situation.config, thread, situation.commands):
        return
    current = {(comment.id, comment.body) for comment in thread.contributions}
    for version in _versions(event):
        is_gone = (version.id, version.body) not in current
        if is_gone and situation.is_recent(version) and situation.is_judged(version):
            alone = replace(
                situation,
                thread=replace(thread, title="", comments=(version,)),
                verdicts={version.id: judge.judge([version])[0]},
            )
            for breach in breaches.standing(alone):
                yield collector.of_comment(version, breach.verdict)


def missed(
    collector: Collector, ledger: Ledger, since: datetime, cases: Sequence[Case]
) -> Iterator[Evidence]:
    """What alerts told of while the desk was out of reach, going by records that hold no words."""
    thread = collector.situation.thread
    filed = [finding for case in cases for finding in case.findings]
    for record in ledger.current(EffectRecord, thread.id, effect=ALERT):
        kind = record.details.get("finding")
        if record.at < since:
            continue
        if kind in ("hot", "tense") and not any(f.kind == kind and f.at >= since for f in filed):
            yield collector.of_heat(kind)
        elif kind == "breach" and all(finding.comment != record.comment for finding in filed):
            now = next((each for each in thread.comments if each.id == record.comment), None)
            words = Quote(author=now.author if now else None, url=now.url if now else thread.url)
            finding = Finding(
                key=f"{record.comment}:lost",
                kind="breach",
                at=record.at,
                comment=record.comment,
                people=(words.author,) if words.author else (),
                url=words.url,
                flags=record.details.get("flags", ()),
            )
            yield Evidence(finding=finding, words=words, reasons=(_LOST,))


def _versions(event: Event) -> Iterator[Comment]:
    """The comment before the event's edit, and as the event left it."""
    comment, changes = event.comment, part(event.payload, "changes")
    title = (text(event.head, "title") or "") if comment.kind == "opening" else ""
    old_title = text(part(changes, "title"), "from") if title else None
    old_body = text(part(changes, "body"), "from")
    versions = [(old_title or title, old_body or comment.body), (title, comment.body)]
    for heading, body in dict.fromkeys(versions):
        yield from Thread("", heading, (replace(comment, body=body),)).contributions
