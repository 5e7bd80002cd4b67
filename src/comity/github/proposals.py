"""Finds Comity's pull requests and issues about the code of conduct, and makes and mends them."""

from __future__ import annotations

import base64
import hashlib
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from urllib.parse import quote

from comity.conduct.values import Remedy
from comity.core.errors import ComityError
from comity.github.client import GitHubError, Json, NotFound, RateLimited
from comity.github.contents import Contents
from comity.github.payloads import part, text
from comity.policy.markers import Marker
from comity.policy.proposals import (
    RESOLVED,
    Close,
    Obstacle,
    OpenIssue,
    OpenPullRequest,
    Proposed,
    UpdateIssue,
    branch_of,
)


class Obstructed(ComityError):
    """A setting or a permission stands in the way, so trying again will not help."""

    def __init__(self, obstacle: Obstacle) -> None:
        super().__init__(obstacle.value)
        self.obstacle = obstacle


@dataclass(frozen=True)
class Proposals:
    contents: Contents
    is_comity: Callable[[str], bool]

    def pull_requests(self) -> list[Proposed]:
        """Those from Comity's branches. Only someone with write access can have made one."""
        github, found = self.contents.github, {}
        for remedy in (remedy for remedy in Remedy if remedy.changes_a_file):
            head = f"{self.contents.owner}:{branch_of(remedy)}"
            with _refused_as(Obstacle.PULL_REQUESTS, 403, 404):
                pulls = list(github.pages(f"{self.contents.api}/pulls", state="all", head=head))
            for pull in pulls:
                if self._is_from(pull, branch_of(remedy)) or self._marked_as(pull) is remedy:
                    found[pull.get("number")] = self._listed_pull(pull, remedy)
        return list(found.values())

    def _listed_pull(self, pull: Json, remedy: Remedy) -> Proposed:
        """Only the issue behind a pull request says who closed it."""
        proposed = self._proposed(pull, remedy, is_pull=True)
        if proposed.is_open or not proposed.is_resolved:
            return proposed
        issue = self.contents.github.get(f"{self.contents.api}/issues/{proposed.number}")
        return self._proposed({**pull, "closed_by": issue.get("closed_by")}, remedy, is_pull=True)

    def issues(self, logins: Iterable[str]) -> list[Proposed]:
        """The marked issues that these accounts opened."""
        if self.contents.about.get("has_issues") is False:
            raise Obstructed(Obstacle.ISSUES_OFF)
        github, path = self.contents.github, f"{self.contents.api}/issues"
        with _refused_as(Obstacle.ISSUES_OFF, 410), _refused_as(Obstacle.ISSUES, 403):
            listed = {
                issue.get("number"): issue
                for login in logins
                for issue in github.pages(path, state="all", creator=login)
            }
        return [
            self._proposed(issue, remedy, is_pull=False)
            for issue in listed.values()
            if issue.get("pull_request") is None and (remedy := self._marked_as(issue))
        ]

    def is_untouched(self, pull: Proposed) -> bool:
        """Whether the pull request is Comity's work alone."""
        path = f"{self.contents.api}/pulls/{pull.number}/commits"
        authors = (text(part(each, "author"), "login") for each in self.contents.github.pages(path))
        return self.is_comity(pull.author) and all(a and self.is_comity(a) for a in authors)

    def open_pull_request(self, effect: OpenPullRequest) -> Proposed:
        """Each step is skipped if an earlier run took it."""
        base = self.contents.default_branch
        with _refused_as(Obstacle.BRANCH, 403):
            self._prepare_branch(effect, base)
        pull = {"title": effect.title, "body": effect.body, "head": effect.branch, "base": base}
        with _refused_as(Obstacle.PULL_REQUESTS, 403):
            return self._proposed(self._create("pulls", pull), effect.remedy, is_pull=True)

    def open_issue(self, effect: OpenIssue) -> Proposed:
        with _refused_as(Obstacle.ISSUES_OFF, 410), _refused_as(Obstacle.ISSUES, 403):
            made = self._create("issues", {"title": effect.title, "body": effect.body})
        return self._proposed(made, effect.remedy, is_pull=False)

    def update_issue(self, effect: UpdateIssue) -> None:
        self._change(effect.target, body=effect.body, state="open")

    def close(self, effect: Close) -> None:
        """The marker changes with the state, so that this never passes for a maintainer's no."""
        target = effect.target
        body = Marker(target.remedy.value, RESOLVED).on(Marker.strip(target.body))
        self._change(target, body=body, state="closed")

    def _prepare_branch(self, effect: OpenPullRequest, base: str) -> None:
        start = self.contents.head_of(base)
        if start is None:
            raise Obstructed(Obstacle.EMPTY)
        if effect.branch == base:
            raise Obstructed(Obstacle.BRANCH)
        head = self.contents.head_of(effect.branch)
        if head is None:
            self._move_branch("POST", "", {"ref": f"refs/heads/{effect.branch}", "sha": start})
        elif head != start:
            # Without force, GitHub moves only a branch that has no commits of its own.
            self._move_branch("PATCH", f"/heads/{effect.branch}", {"sha": start, "force": False})
        if self._blob_on_branch(effect) == effect.replaces:
            self._commit(effect)

    def _move_branch(self, verb: str, path: str, body: Json) -> None:
        try:
            self.contents.github.send(
                verb, f"{self.contents.api}/git/refs{path}", body, repeatable=True
            )
        except GitHubError as error:
            if error.status != 422 and not (verb == "PATCH" and isinstance(error, NotFound)):
                raise
            if verb == "POST" and "already exists" not in str(error):
                raise Obstructed(Obstacle.BRANCH) from error

    def _blob_on_branch(self, effect: OpenPullRequest) -> str | None:
        try:
            return text(self.contents.github.get(self._file(effect), ref=effect.branch), "sha")
        except NotFound:
            return None

    def _commit(self, effect: OpenPullRequest) -> None:
        """GitHub refuses it unless the file is still the one that it replaces."""
        data = effect.content.encode()
        commit = {
            "message": effect.title,
            "content": base64.b64encode(data).decode(),
            "branch": effect.branch,
            **({"sha": effect.replaces} if effect.replaces else {}),
        }
        try:
            self.contents.github.send("PUT", self._file(effect), commit, repeatable=True)
        except GitHubError as error:
            if error.status not in (409, 422):
                raise
            if "rule" in str(error).rpartition("answered")[2].lower():
                raise Obstructed(Obstacle.BRANCH) from error
            if self._blob_on_branch(effect) != _blob_id(data):
                raise

    def _file(self, effect: OpenPullRequest) -> str:
        return f"{self.contents.api}/contents/{quote(effect.path)}"

    def _create(self, collection: str, fields: Json) -> Json:
        path = f"{self.contents.api}/{collection}"
        return part(self.contents.github.send("POST", path, fields, repeatable=False))

    def _change(self, target: Proposed, **fields: str) -> None:
        path = f"{self.contents.api}/{'pulls' if target.is_pull else 'issues'}/{target.number}"
        with _refused_as(Obstacle.PULL_REQUESTS if target.is_pull else Obstacle.ISSUES, 403):
            self.contents.github.send("PATCH", path, fields, repeatable=True)

    def _is_from(self, pull: Json, branch: str) -> bool:
        """A fork can give its branch any name, so the owner or the author has to match too."""
        head = part(pull, "head")
        if label := text(head, "label"):
            return label.lower() == f"{self.contents.owner}:{branch}".lower()
        return head.get("ref") == branch and self.is_comity(_login(pull, "user") or "ghost")

    def _marked_as(self, item: Json) -> Remedy | None:
        marker = Marker.of(text(item, "body") or "")
        remedy = next((each for each in Remedy if marker and each.value == marker.purpose), None)
        return remedy if remedy and self.is_comity(_login(item, "user")) else None

    def _proposed(self, item: Json, remedy: Remedy, *, is_pull: bool) -> Proposed:
        closer = _login(item, "closed_by")
        return Proposed(
            remedy,
            item.get("number") or 0,
            is_pull,
            is_open=item.get("state") != "closed",
            url=text(item, "html_url") or "",
            body=text(item, "body") or "",
            author=_login(item, "user"),
            closed_by_a_person=bool(closer) and not self.is_comity(closer),
        )


def _login(item: Json, key: str) -> str:
    return text(part(item, key), "login") or ""


def _blob_id(data: bytes) -> str:
    return hashlib.sha1(b"blob %d\0%b" % (len(data), data), usedforsecurity=False).hexdigest()


@contextmanager
def _refused_as(obstacle: Obstacle, *statuses: int) -> Iterator[None]:
    try:
        yield
    except GitHubError as error:
        if error.status in statuses and not isinstance(error, RateLimited):
            raise Obstructed(obstacle) from error
        raise
