"""The cases on the desk. Entries are added as comments, so overlapping runs lose none."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property

from comity.core.thread import Comment
from comity.desk import posts
from comity.desk.case import Case, Entry, Finding, Posted
from comity.desk.notice import AlertError
from comity.desk.posts import Precedent
from comity.desk.repository import DeskRepository, Issue
from comity.policy.markers import Marker

CASE, ENTRY, DUPLICATE = "case", "entry", "duplicate"

_DIVIDER = "<!-- comity:end-of-status -->"
_LONGEST_BODY = 65_536
_LONGEST_MARKER = 24_000
"""This leaves room for the status and the first finding."""
_MOST_FINDINGS = 150


@dataclass
class CaseFile:
    """A case with its issue."""

    issue: Issue
    case: Case
    comments: list[Comment] | None = field(default=None, repr=False)
    """None until they are read."""

    @property
    def first_post(self) -> str:
        """What the issue holds below the status: the first finding, or a person's own text."""
        _, divider, rest = self.issue.post.body.partition(_DIVIDER)
        return (rest if divider else Marker.strip(self.issue.post.body)).strip()

    @property
    def takes_findings(self) -> bool:
        return not self.issue.closed and len(self.case.findings) < _MOST_FINDINGS


def entry_in(comment: Comment) -> Entry | None:
    marker = Marker.of(comment.body)
    posted = Posted.unpacked(marker.detail) if marker and marker.purpose == ENTRY else None
    return posted.entry if posted else None


def marked(entry: Entry, text: str) -> str:
    return Marker(ENTRY, Posted(entry=entry).packed()).on(text)


class Desk:
    """It lists the repository once. Everyone who can write an issue there is trusted."""

    def __init__(self, repository: DeskRepository) -> None:
        self.repository = repository

    @cached_property
    def _listing(self) -> tuple[list[Issue], list[CaseFile]] | AlertError:
        try:
            issues = self.repository.issues()
        except AlertError as error:
            return error
        return issues, list(filter(None, map(_file_of, issues)))

    def _listed(self) -> tuple[list[Issue], list[CaseFile]]:
        if isinstance(self._listing, AlertError):
            raise self._listing
        return self._listing

    @property
    def issues(self) -> list[Issue]:
        return self._listed()[0]

    @property
    def files(self) -> list[CaseFile]:
        """The oldest first. Several projects can share a desk."""
        return self._listed()[1]

    def of_project(self, project: str) -> list[CaseFile]:
        return [f for f in self.files if f.case.reference.repository.lower() == project.lower()]

    def of_thread(self, thread: str) -> list[CaseFile]:
        return [file for file in self.files if file.case.thread.lower() == thread.lower()]

    def precedents(self, person: str, apart_from: CaseFile | None = None) -> Iterator[Precedent]:
        for file in self.files:
            if file is not apart_from and (decision := file.case.decision_against(person)):
                yield Precedent(file.issue.post.url, file.issue.number, decision)

    def read(self, file: CaseFile) -> list[Comment]:
        """Its comments. Their entries make up for any that the issue's marker has missed."""
        if file.comments is None:
            file.comments = self.repository.comments(file.issue) if file.issue.comments else []
            file.issue.comments = len(file.comments)
            file.case = file.case.with_entries(*filter(None, map(entry_in, file.comments)))
        return file.comments

    def open(self, case: Case, text: str) -> CaseFile:
        """If another run has just opened a case for the thread, that one is returned instead."""
        issue = self.repository.open(posts.title(case), _body(case, text))
        known = {file.issue.number for file in self.files}
        self.files.append(file := CaseFile(issue, case, []))
        for other in filter(None, map(_file_of, self.repository.issues())):
            is_earlier = other.issue.number < issue.number and other.issue.number not in known
            if is_earlier and other.case.thread == case.thread and other.takes_findings:
                body = Marker(DUPLICATE).on(f"This repeats #{other.issue.number}.")
                self.repository.change(issue, body=body, state="closed")
                self.files[-1] = file = other
                self.read(file)
                break
        return file

    def add(self, file: CaseFile, entry: Entry, text: str) -> None:
        self.repository.comment(file.issue, marked(entry, text))
        file.case = file.case.with_entries(entry)

    def save(self, file: CaseFile, closed: bool | None = None, text: str | None = None) -> None:
        """Bring the issue's marker and status up to date. `text` replaces its first post."""
        body = _body(file.case, file.first_post if text is None else text)
        changes = {"body": body} if body != file.issue.post.body else {}
        if closed not in (None, file.issue.closed):
            changes["state"] = "closed" if closed else "open"
        if changes:
            self.repository.change(file.issue, **changes)
            file.issue.post = replace(file.issue.post, body=body)
            file.issue.closed = file.issue.closed if closed is None else closed


def _file_of(issue: Issue) -> CaseFile | None:
    marker = issue.marker
    case = Case.unpacked(marker.detail) if marker and marker.purpose == CASE else None
    return CaseFile(issue, case) if case else None


def _body(case: Case, text: str) -> str:
    body = Marker(CASE, _packed(case)).on(f"{posts.status(case)}\n\n{_DIVIDER}\n\n{text}")
    return body[:_LONGEST_BODY]


def _packed(case: Case) -> str:
    """Where room runs out, the longest texts are dropped, and then serve as no examples."""
    while len(packed := case.packed()) > _LONGEST_MARKER:
        longest: Finding = max(case.findings, key=lambda finding: len(finding.words or ""))
        if not longest.words:
            break
        case = case.with_entries(longest.model_copy(update={"words": None}))
    return packed
