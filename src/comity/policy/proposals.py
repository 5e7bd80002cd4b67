"""What follows a remedy for the code of conduct, given what has been proposed before."""

from __future__ import annotations

import hashlib
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any

from comity.conduct.remedy import Proposal
from comity.conduct.values import Remedy
from comity.policy.effects import Effect
from comity.policy.markers import Marker

RESOLVED = "resolved"
"""The marker's detail once Comity has closed a proposal. Until then it is the text's digest."""


class Obstacle(StrEnum):
    """Why a proposal cannot be made, and what to change."""

    EMPTY = "The repository is empty, so there is nothing to branch from. Push a first commit."
    BRANCH = (
        "Comity may not write to a branch of its own. Give the workflow `contents: write`, and "
        "exempt `comity/*` from any rule under Settings > Rules that restricts branches."
    )
    PULL_REQUESTS = (
        'Comity may not open pull requests. Turn on "Allow GitHub Actions to create and approve '
        'pull requests" under Settings > Actions > General, in the repository and in its '
        "organisation, and give the workflow `pull-requests: write`."
    )
    DOWNLOAD = (
        "Comity cannot download the Contributor Covenant. Let the runner reach "
        "raw.githubusercontent.com, or give the text in `code-of-conduct.template` or "
        "`COMITY_COVENANT_TEMPLATE`."
    )
    ISSUES_OFF = 'Issues are turned off. Turn on "Issues" under Settings > General > Features.'
    ISSUES = "Comity may not open issues. Give the workflow `issues: write`."


@dataclass(frozen=True)
class Proposed:
    """A pull request or an issue that is on GitHub."""

    remedy: Remedy
    number: int
    is_pull: bool
    is_open: bool
    url: str = ""
    body: str = ""
    author: str = ""
    closed_by_a_person: bool = False
    """False also where GitHub does not say."""

    @property
    def is_resolved(self) -> bool:
        """Whether Comity closed it. If it is open, a person has overruled that."""
        return Marker.of(self.body) == Marker(self.remedy.value, RESOLVED)

    @property
    def is_declined(self) -> bool:
        return not self.is_open and (self.closed_by_a_person or not self.is_resolved)


@dataclass(frozen=True)
class ProposalEffect(Effect):
    """Its thread is the repository's `owner/name`."""

    remedy: Remedy

    @property
    def subject(self) -> str:
        return self.remedy.value

    def details(self) -> dict[str, Any]:
        return {"remedy": self.remedy.value}


@dataclass(frozen=True)
class OpenIssue(ProposalEffect):
    name = "open-issue"
    title: str
    body: str

    def details(self) -> dict[str, Any]:
        return {**super().details(), "title": self.title, "body": self.body}

    def describe(self) -> str:
        return f'open the issue "{self.title}"'


@dataclass(frozen=True)
class OpenPullRequest(ProposalEffect):
    """Makes the branch, commits the file to it, and opens the pull request."""

    name = "open-pull-request"
    title: str
    body: str
    path: str
    content: str = field(repr=False)
    replaces: str | None = None
    """The blob id of the file that is there."""

    @property
    def branch(self) -> str:
        return branch_of(self.remedy)

    def details(self) -> dict[str, Any]:
        place = {"branch": self.branch, "path": self.path}
        return {**super().details(), "title": self.title, **place, "body": self.body}

    def describe(self) -> str:
        return f'open the pull request "{self.title}"'


@dataclass(frozen=True)
class UpdateIssue(ProposalEffect):
    """It also reopens an issue that Comity closed."""

    name = "update-issue"
    target: Proposed
    body: str

    def details(self) -> dict[str, Any]:
        return {**super().details(), "number": self.target.number, "body": self.body}

    def describe(self) -> str:
        return f"{'update' if self.target.is_open else 'reopen'} issue #{self.target.number}"


@dataclass(frozen=True)
class Close(ProposalEffect):
    name = "close"
    target: Proposed

    def details(self) -> dict[str, Any]:
        return {**super().details(), "number": self.target.number}

    def describe(self) -> str:
        return f"close {'pull request' if self.target.is_pull else 'issue'} #{self.target.number}"


ProposalWrite = OpenIssue | OpenPullRequest | UpdateIssue | Close
"""The effects on a repository's code of conduct."""


def branch_of(remedy: Remedy) -> str:
    return f"comity/{remedy.value}"


def is_settled(remedy: Remedy, earlier: Sequence[Proposed], remembered: Collection[int]) -> bool:
    """Whether there is no more to propose. A remembered proposal that is gone was deleted."""
    same = [each for each in earlier if each.remedy is remedy]
    if any(each.is_pull for each in same):
        return True
    if any(each.is_open for each in same):
        return False
    deleted = set(remembered) - {each.number for each in same}
    return bool(deleted) or any(each.is_declined for each in same)


def as_pull_request(repository: str, proposal: Proposal, replaces: str | None) -> OpenPullRequest:
    body, content = _marked(proposal), proposal.content or ""
    return OpenPullRequest(
        repository, proposal.remedy, proposal.title, body, proposal.path, content, replaces
    )


def as_issue(
    repository: str, proposal: Proposal, earlier: Sequence[Proposed]
) -> OpenIssue | UpdateIssue | None:
    """Going by the marker leaves a maintainer's rewording alone until the findings change."""
    body = _marked(proposal)
    issues = [each for each in earlier if each.remedy is proposal.remedy and not each.is_pull]
    if not issues:
        return OpenIssue(repository, proposal.remedy, proposal.title, body)
    issue = min(issues, key=lambda each: (not each.is_open, each.number))
    if Marker.of(issue.body) == Marker.of(body):
        return None
    return UpdateIssue(repository, proposal.remedy, issue, body)


def obsolete(remedy: Remedy | None, earlier: Sequence[Proposed]) -> Iterator[Proposed]:
    """What is open, but is no longer needed, is replaced by a pull request, or is a duplicate."""
    served = {each.remedy for each in earlier if each.is_pull}
    for each in sorted(earlier, key=lambda each: each.number):
        if each.is_open and not each.is_resolved:
            if each.remedy is not remedy or (not each.is_pull and remedy in served):
                yield each
            served.add(each.remedy)


def _marked(proposal: Proposal) -> str:
    digest = hashlib.sha256(proposal.body.encode()).hexdigest()[:12]
    return Marker(proposal.key, digest).on(proposal.body)
