"""Makes a case of an issue in which a person, or the first release, put a link to the project."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from datetime import UTC, datetime

from comity.bot.desk.clerk import Clerk
from comity.core.errors import InputError
from comity.core.flags import Flag
from comity.core.thread import Comment
from comity.desk.case import Case, Finding, Remark
from comity.desk.cases import CaseFile, entry_in, marked
from comity.desk.decisions import orders_in
from comity.desk.evidence import Collector, Evidence, Quote
from comity.desk.repository import ALERT, Issue
from comity.github.client import NotFound
from comity.github.payloads import OPENING
from comity.github.references import Reference
from comity.github.threads import read_thread
from comity.policy.commands import comment_named_by
from comity.policy.markers import Marker
from comity.policy.situation import Situation

_LINK = re.compile(r"https?://[^\s<>()\[\]\"'`]+")
_FLAG = re.compile(r"\bF(?:[6-9]|10)\b")
_NOT_FOUND = Remark(key="link-not-found")
_UNREADABLE = "Comity cannot find what that link leads to. Mend the link, or close this issue."
_MOST_LINKS = 20


def adopt(clerk: Clerk, issue: Issue) -> None:
    """Released alerts stay as they are until someone gives a command in one."""
    run, desk, marker = clerk.docket.run, clerk.docket.desk, issue.marker
    is_alert = bool(marker and marker.purpose == ALERT)
    if (marker and not is_alert) or (not issue.comments if is_alert else issue.closed):
        return
    body = Marker.strip(issue.post.body)
    written = body.partition("\n")[0] if is_alert else f"{issue.title}\n{body}"
    if not (links := list(_links(written, run.event.repository))):
        return
    comments = desk.repository.comments(issue) if issue.comments else []
    if is_alert and not any(map(orders_in, comments)):
        return
    reference = links[0][0]
    wanted = [comment for each, comment in links if each.id == reference.id][:_MOST_LINKS]
    if not (found := list(_evidence(clerk, issue, reference, wanted, is_alert))):
        if _NOT_FOUND not in map(entry_in, comments):
            desk.repository.comment(issue, marked(_NOT_FOUND, _UNREADABLE))
        return
    case = Case(thread=reference.id, thread_kind=reference.kind)
    file = CaseFile(issue, case.with_entries(*filter(None, map(entry_in, comments))), comments)
    for evidence in found:
        finding = evidence.finding.model_copy(update={"pasted": True})
        if not file.case.has(finding.key):
            desk.add(file, finding, clerk.docket.describe(evidence))
    desk.save(file)
    desk.files.append(file)


def _links(text: str, project: str) -> Iterator[tuple[Reference, str | None]]:
    for link in dict.fromkeys(each.rstrip(".,;:!?") for each in _LINK.findall(text)):
        try:
            reference = Reference.from_url(link)
        except InputError:
            continue
        if reference.repository.lower() == project.lower():
            yield replace(reference, repository=project), comment_named_by(link)


def _evidence(
    clerk: Clerk, issue: Issue, reference: Reference, wanted: list[str | None], is_alert: bool
) -> Iterator[Evidence]:
    run, now = clerk.docket.run, datetime.now(UTC)
    typed = tuple(map(Flag, dict.fromkeys(_FLAG.findall(f"{issue.title} {issue.post.body}"))))
    try:
        thread = read_thread(run.github, reference)
    except NotFound:
        thread = None
    present = {each.id: each for each in thread.contributions} if thread else {}
    for name in wanted:
        comment: Comment | None = present.get(name or OPENING)
        if thread and comment:
            private = frozenset({comment.id} if Flag.F9 in typed else ())
            situation = Situation(run.config, thread, now)
            collector = Collector(situation, clerk.analysts.builtin, private=private)
            if is_alert and not name and not typed:
                yield collector.of_heat("hot")
                continue
            verdict = clerk.analysts.judge.judge([comment])[0]
            evidence = collector.of_comment(comment, verdict, "breach" if is_alert else "report")
            finding = evidence.finding.model_copy(update={"flags": typed or evidence.finding.flags})
            yield evidence.model_copy(update={"finding": finding})
        elif is_alert:
            author = re.search(r"a contribution by ([\w-]+) may", issue.post.body)
            name, people = name or OPENING, (author[1],) if author else ()
            finding = Finding(
                key=f"{name}:lost", kind="breach", at=now, comment=name, people=people, flags=typed
            )
            yield Evidence(finding=finding, words=Quote(author=next(iter(people), None)))
