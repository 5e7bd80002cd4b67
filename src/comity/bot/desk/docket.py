"""Puts evidence into a thread's case, and keeps what the desk cannot take until it can."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property

from comity.bot.context import RunContext
from comity.bot.upkeep.check import contents_of
from comity.conduct.inspection import inspect
from comity.core.errors import ComityError
from comity.core.flags import Flag
from comity.core.thread import ThreadKind
from comity.desk import posts
from comity.desk.case import Case
from comity.desk.cases import CaseFile, Desk
from comity.desk.clauses import clauses_of
from comity.desk.evidence import Evidence
from comity.desk.notice import alert_key
from comity.desk.repository import ALERT
from comity.github.references import Reference
from comity.ledger.conduct import analyses
from comity.ledger.records import Backlog, UnfiledEvidence
from comity.policy.markers import Marker

WAITING = "desk"
"""The subject of a `Backlog` record for a thread whose case is not up to date."""


@dataclass(frozen=True)
class Docket:
    run: RunContext
    desk: Desk

    def is_on_file(self, thread: str, evidence: Evidence) -> bool:
        """In a case, or in one of the issues that the first release opened for its alerts."""
        finding = evidence.finding
        marker = Marker(ALERT, alert_key(thread, finding.kind, finding.comment))
        return any(file.case.has(finding.key) for file in self.desk.of_thread(thread)) or any(
            issue.marker == marker for issue in self.desk.issues
        )

    def file(self, reference: Reference, evidence: Evidence) -> None:
        """In the thread's open case, or else in a new one. The caller saves the case."""
        if self.is_on_file(reference.id, evidence):
            return
        finding = evidence.finding
        file = next((f for f in self.desk.of_thread(reference.id) if f.takes_findings), None)
        text = self.describe(evidence, file)
        case = Case(thread=reference.id, thread_kind=reference.kind, entries=(finding,))
        file = file or self.desk.open(case, text)
        if not file.case.has(finding.key):
            self.desk.add(file, finding, text)

    def describe(self, evidence: Evidence, file: CaseFile | None = None) -> str:
        finding = evidence.finding
        author = finding.people[:1] if finding.is_personal else ()
        earlier = [each for person in author for each in self.desk.precedents(person, file)]
        clauses = self._clauses if finding.flags else {}
        return posts.finding(evidence, clauses, earlier, self.run.event.repository)

    def postpone(
        self, thread: str, kind: ThreadKind, since: datetime, evidence: Sequence[Evidence] = ()
    ) -> None:
        """The next sweep reads the thread again, as if all that changed `since` were new."""
        ledger = self.run.ledger
        waiting = ledger.latest(Backlog, thread, subject=WAITING)
        if waiting and not waiting.settled and waiting.since:
            since = min(since, waiting.since)
        ledger.note(Backlog(thread=thread, subject=WAITING, thread_kind=kind, since=since))
        for each in evidence:
            comment, key = each.finding.comment, each.finding.key
            if not ledger.latest(UnfiledEvidence, thread, comment, key):
                packed = each.packed()
                ledger.note(
                    UnfiledEvidence(thread=thread, comment=comment, subject=key, packed=packed)
                )

    def file_postponed(self, reference: Reference) -> None:
        records = self.run.ledger.current(UnfiledEvidence, reference.id)
        for record in sorted((each for each in records if each.packed), key=lambda each: each.at):
            if evidence := Evidence.unpacked(record.packed):
                self.file(reference, evidence)
            self.run.ledger.note(record.revised(packed=""))

    @cached_property
    def _clauses(self) -> dict[Flag, str]:
        try:
            with analyses(self.run.ledger) as known:
                code = inspect(contents_of(self.run.github, self.run.event), known).in_force
            return clauses_of(code) if code else {}
        except ComityError:
            return {}
