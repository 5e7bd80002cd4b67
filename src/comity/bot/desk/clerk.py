"""The desk's part in a visit: it brings the committee's dismissals, and files what was found."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from comity.analysis.analysts import Analysts
from comity.bot.desk import dismissals, findings
from comity.bot.desk.docket import Docket
from comity.desk import posts
from comity.desk.case import Change, Finding
from comity.desk.cases import CaseFile
from comity.desk.evidence import Collector, Evidence
from comity.desk.notice import AlertError
from comity.github.payloads import OPENING
from comity.github.references import Reference
from comity.ledger.threads import commands_of
from comity.policy.commands import changed_at, digest
from comity.policy.effects import Alert, Effect
from comity.policy.situation import Situation

_SAME_SPELL = timedelta(hours=24)


@dataclass
class Clerk:
    docket: Docket
    analysts: Analysts
    revisits: dict[str, datetime] = field(default_factory=dict)
    """The threads that are read again for the desk's sake, and from when each has waited."""
    failure: AlertError | None = None
    """After one, this run writes no more to the desk."""

    def with_decisions(self, situation: Situation) -> Situation:
        thread, ledger = situation.thread, self.docket.run.ledger
        cases = [file.case for file in self._files(thread.id)]
        for case in () if thread.unread else cases:
            ledger.note(*dismissals.as_records(case, thread))
        commands = commands_of(ledger, thread.id)
        given = {each.comment for each in commands if dismissals.is_from_the_desk(each)}
        return replace(
            situation,
            commands=commands,
            fresh=situation.fresh | given if thread.id in self.revisits else situation.fresh,
            history=dismissals.with_hidings(situation.history, cases, thread),
        )

    def file(
        self,
        situation: Situation,
        alerts: Sequence[Alert],
        done: Sequence[Effect],
        after: Sequence[Effect],
    ) -> bool:
        """Whether the thread's case, if it needs one, is up to date."""
        run, thread = self.docket.run, situation.thread
        filed = [finding for file in self._files(thread.id) for finding in file.case.findings]
        private = frozenset(finding.comment for finding in filed if finding.private)
        collector = Collector(situation, self.analysts.builtin, done, after, private)
        earlier = list(findings.overwritten(collector, run.event, self.analysts.judge))
        private |= {each.finding.comment for each in earlier if each.finding.private}
        collector = replace(collector, private=private)
        known = {finding.comment for finding in filed}
        found = [
            *(each for each in earlier if each.finding.comment not in known),
            *findings.new_findings(collector, alerts),
        ]
        try:
            if self.failure:
                raise self.failure
            self._update(collector, found)
        except AlertError as error:
            self.failure = error
            # In advise mode, a record for some threads alone would tell the public which.
            if found or filed or run.outcome.concealed:
                times = (changed_at(c) for c in thread.comments if c.id in situation.fresh)
                since = min((situation.now, *filter(None, times)))
                self.docket.postpone(thread.id, thread.kind, since, found)
            if found or filed:
                self.complain(error)
            return False
        return True

    def link(self, thread: str) -> str:
        """To the thread's open case, if it has one."""
        open_files = (file for file in self._files(thread) if not file.issue.closed)
        return next((file.issue.post.url or "" for file in open_files), "")

    def complain(self, error: AlertError) -> None:
        self.failure = error
        message = f"The desk cannot be used, so its cases wait for a later sweep: {error}"
        if message not in self.docket.run.outcome.errors:
            self.docket.run.outcome.error(message)

    def note_deletion(self, file: CaseFile, finding: Finding) -> None:
        change = Change(key=f"{finding.comment}:deleted", comment=finding.comment)
        self.docket.desk.add(file, change, posts.deletion(finding))

    def _files(self, thread: str) -> list[CaseFile]:
        try:
            return self.docket.desk.of_thread(thread)
        except AlertError as error:
            self.failure = error
            self.docket.run.outcome.warn(f"Going on without the desk's decisions: {error}")
            return []

    def _update(self, collector: Collector, found: Sequence[Evidence]) -> None:
        situation, desk = collector.situation, self.docket.desk
        thread, reference = situation.thread, Reference.of(situation.thread)
        for file in desk.of_thread(thread.id):
            desk.read(file)
        self.docket.file_postponed(reference)
        self._file_all(situation, found)
        if since := self.revisits.get(thread.id):
            cases = [file.case for file in desk.of_thread(thread.id)]
            missed = findings.missed(collector, self.docket.run.ledger, since, cases)
            self._file_all(situation, list(missed))
        for file in desk.of_thread(thread.id):
            self._note_changes(file, collector)
            decisions = list(dismissals.given_in_public(file.case, situation))
            for decision in decisions:
                desk.add(file, decision, posts.answer(file.case.with_entries(decision), decision))
            desk.save(file, closed=True if decisions and file.case.is_settled else None)

    def _file_all(self, situation: Situation, found: Sequence[Evidence]) -> None:
        for evidence in found:
            files = self.docket.desk.of_thread(situation.thread.id)
            if not any(_makes_needless(file, evidence.finding) for file in files):
                comments = {
                    f.comment for file in files for f in file.case.findings if f.is_personal
                }
                is_edit = evidence.finding.is_personal and evidence.finding.comment in comments
                evidence = evidence.model_copy(update={"is_edit": is_edit})
                self.docket.file(Reference.of(situation.thread), evidence)

    def _note_changes(self, file: CaseFile, collector: Collector) -> None:
        """A thread may have been read in part, so only an event shows that a comment is gone."""
        event, desk = self.docket.run.event, self.docket.desk
        deleted = event.comment.id if event.route == "thread" and event.action == "deleted" else ""
        current = {comment.id: comment for comment in collector.situation.thread.contributions}
        if event.route == "thread" and event.comment.kind != "opening":
            # The opening came from the event, and may be older than the case's copy.
            current.pop(OPENING, None)
        for finding, last in list(file.case.followed()):
            if finding.comment == deleted:
                self.note_deletion(file, finding)
            elif (comment := current.get(finding.comment)) and digest(comment) != last:
                change, words = collector.of_change(comment, len(file.case.entries))
                desk.add(file, change, posts.edit(words))


def _makes_needless(file: CaseFile, finding: Finding) -> bool:
    """A closed case still notes the edits of its comments, and an open one has each level once."""
    if finding.is_personal:
        followed = (each.comment for each, _ in file.case.followed())
        return file.issue.closed and finding.comment in followed
    return any(
        each.kind == finding.kind
        and (finding.at - each.at < _SAME_SPELL or not (file.issue.closed or file.case.is_settled))
        for each in file.case.findings
    )
