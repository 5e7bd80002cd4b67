"""A sweep's round of the desk: pasted links, commands, waiting cases, changes and ending bans."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from datetime import UTC, datetime

from comity.bot.desk.clerk import Clerk
from comity.bot.desk.docket import WAITING
from comity.bot.desk.links import adopt
from comity.bot.visit import Visit
from comity.desk import posts
from comity.desk.case import Decision, Finding, Remark
from comity.desk.cases import CaseFile, Desk, entry_in
from comity.desk.decisions import Refusal, decide, orders_in
from comity.desk.notice import AlertError, Notice, alert_key
from comity.github import lookups
from comity.github.client import GitHubError
from comity.github.references import Reference
from comity.ledger.records import Backlog
from comity.policy.commands import digest

_REOPENED = "Nobody decides a case about themselves, so this one is open again."


@dataclass(frozen=True)
class Round:
    clerk: Clerk
    visit: Callable[[Visit], bool]
    tell: Callable[[Notice], bool]
    """Sends a message on the other channels."""

    def work(self) -> None:
        try:
            for issue in self._desk.issues:
                with self.clerk.docket.run.outcome.optional("a link on the desk"):
                    adopt(self.clerk, issue)
            for file in self._files:
                if not file.issue.closed or file.issue.comments != file.case.comments_read:
                    self._answer(file)
                self._reopen_if_closed_by_a_party(file)
                self._end_bans(file)
            self._catch_up()
            with self.clerk.docket.run.outcome.optional("a check of the open cases' comments"):
                self._look_for_changes()
        except AlertError as error:
            self.clerk.complain(error)

    @property
    def _desk(self) -> Desk:
        return self.clerk.docket.desk

    @property
    def _files(self) -> list[CaseFile]:
        return self._desk.of_project(self.clerk.docket.run.event.repository)

    def _answer(self, file: CaseFile) -> None:
        """An answer marks its command as done, so it is posted after the command took effect."""
        comments = self._desk.read(file)
        entries = [entry_in(comment) for comment in comments]
        answered = {entry.key for entry in entries if entry}
        answers: dict[str, tuple[Decision, str]] = {}
        for place, comment in enumerate(comments):
            for order in (each for each in orders_in(comment) if each.key not in answered):
                unseen = {e.key for e in entries[place:] if isinstance(e, Finding) and not e.pasted}
                try:
                    decision = decide(order, file.case, unseen)
                    file.case = file.case.with_entries(decision)
                    answers[order.key] = decision, posts.answer(file.case, decision)
                except Refusal as refusal:
                    text = f"{posts.link('This command', comment.url)} changed nothing. {refusal}"
                    answers[order.key] = order.decision("refused"), text
        outcomes = {decision.outcome for decision, _ in answers.values()}
        if "dismissed" in outcomes:
            self._revisit(file.case.reference, datetime.now(UTC))
        is_over = not outcomes.isdisjoint(("dismissed", "resolved")) and file.case.is_settled
        if is_over:
            self._desk.save(file, closed=True)
        for decision, text in answers.values():
            self._desk.add(file, decision, text)
        file.case = file.case.model_copy(update={"comments_read": file.issue.comments})
        self._desk.save(file)

    def _reopen_if_closed_by_a_party(self, file: CaseFile) -> None:
        closer = (file.issue.closed_by or "").lower()
        if file.issue.closed and closer in file.case.accused and not file.case.is_settled:
            self._desk.add(file, Remark(key="reopened"), _REOPENED)
            self._desk.save(file, closed=False)

    def _end_bans(self, file: CaseFile) -> None:
        now, thread = datetime.now(UTC), file.case.thread
        for person in {person for each in file.case.decisions for person in each.people}:
            ban = file.case.decision_against(person)
            if not ban or not ban.until or ban.until > now:
                continue
            others = [each.decision for each in self._desk.precedents(person, file)]
            goes_on = any(d.outcome == "banned" and (d.until or now) >= now for d in others)
            key = alert_key(ban.key, "ended", person.lower())
            if not goes_on and not file.case.has(key):
                self._desk.add(file, Remark(key=key), text := posts.ban_ended(person, ban))
                self._desk.save(file)
                subject = f"A temporary ban over {thread} has ended"
                self.tell(Notice(subject, text.replace("`", ""), file.issue.post.url or "", key))

    def _catch_up(self) -> None:
        run = self.clerk.docket.run
        for entry in list(run.ledger.current(Backlog, settled=False)):
            reference = Reference.from_id(entry.thread, entry.thread_kind)
            if entry.subject == WAITING and reference.repository == run.event.repository:
                # The thread may be gone, and then no visit files what was kept of it.
                self.clerk.docket.file_postponed(reference)
                if self._revisit(reference, entry.since or entry.at):
                    run.ledger.note(entry.revised(settled=True))

    def _look_for_changes(self) -> None:
        """One question to GitHub covers the edits and deletions whose events were lost."""
        files = [file for file in self._files if not file.issue.closed]
        followed = [(file, *each) for file in files for each in file.case.followed()]
        ids = [finding.node_id or "" for _, finding, _ in followed]
        present, edited = lookups.posts(self.clerk.docket.run.github, ids), []
        for file, finding, last in followed:
            if not (comment := present.get(finding.node_id or "")):
                self.clerk.note_deletion(file, finding)
                self._desk.save(file)
            elif digest(comment) != last:
                edited.append(file.case.reference)
        for reference in dict.fromkeys(edited):
            self._revisit(reference, datetime.now(UTC))

    def _revisit(self, reference: Reference, since: datetime) -> bool:
        self.clerk.revisits[reference.id] = since
        try:
            finished = self.visit(Visit(reference, since=since))
        except GitHubError as error:
            self.clerk.docket.run.outcome.warn(f"A case's thread waits: {error.brief}.")
            finished = False
        finally:
            del self.clerk.revisits[reference.id]
        if not finished:
            self.clerk.docket.postpone(reference.id, reference.kind, since)
        if self.clerk.failure:
            raise self.clerk.failure
        return finished
