"""The private repository that serves as the desk. No error names it, as logs can be public."""

from __future__ import annotations

import base64
import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from urllib.parse import quote

from comity.core.environment import Environment
from comity.core.errors import InputError
from comity.core.thread import Comment
from comity.desk.notice import AlertError, Notice, fenced
from comity.github.client import GitHub, GitHubError, Json, NotFound, RateLimited
from comity.github.payloads import comment_from, part, text
from comity.github.references import REPOSITORY
from comity.policy.markers import Marker

ALERT = "alert"
"""The marker of an issue that only tells of something, as all of the first release's did."""


@dataclass
class Issue:
    number: int
    title: str
    post: Comment
    comments: int = 0
    closed: bool = False
    closed_by: str | None = None

    @classmethod
    def of(cls, data: Json) -> Issue:
        return cls(
            int(data.get("number") or 0),
            text(data, "title") or "",
            comment_from(data, "opening"),
            int(data.get("comments") or 0),
            data.get("state") == "closed",
            text(part(data, "closed_by"), "login"),
        )

    @property
    def marker(self) -> Marker | None:
        return Marker.of(self.post.body)


@dataclass(frozen=True)
class DeskRepository:
    """Its methods raise AlertError, and refuse a public repository."""

    github: GitHub
    """The run's client. Only its server is used, with `token`."""
    token: str | None = field(repr=False)
    name: str = field(repr=False)

    @classmethod
    def of(cls, environment: Environment, github: GitHub) -> DeskRepository:
        token = environment.COMITY_ALERT_TOKEN or github.token
        return cls(github, token, environment.COMITY_ALERT_REPOSITORY)

    def is_private(self) -> bool:
        """It raises GitHubError."""
        return self._client.get(f"/repos/{self.name}").get("private") is True

    def send(self, notice: Notice) -> None:
        self.open(notice.subject, Marker(ALERT, notice.key).on(fenced(notice.body)))

    def issues(self) -> list[Issue]:
        """Open and closed, the oldest first."""
        with self._api() as api:
            listed = self._client.pages(f"{api}/issues", state="all")
            issues = (Issue.of(data) for data in listed if not data.get("pull_request"))
            return sorted({each.number: each for each in issues}.values(), key=lambda i: i.number)

    def comments(self, issue: Issue) -> list[Comment]:
        with self._api() as api:
            listed = self._client.pages(f"{api}/issues/{issue.number}/comments")
            return [comment_from(data, "comment") for data in listed]

    def open(self, title: str, body: str) -> Issue:
        with self._api() as api:
            issue = {"title": title, "body": body}
            return Issue.of(self._client.send("POST", f"{api}/issues", issue, repeatable=False))

    def change(self, issue: Issue, **fields: str) -> None:
        with self._api() as api:
            self._client.send("PATCH", f"{api}/issues/{issue.number}", fields, repeatable=True)

    def comment(self, issue: Issue, body: str) -> None:
        with self._api() as api:
            path = f"{api}/issues/{issue.number}/comments"
            self._client.send("POST", path, {"body": body}, repeatable=False)
        issue.comments += 1

    def edit(self, comment: Comment, body: str) -> None:
        with self._api() as api:
            path = f"{api}/issues/comments/{comment.id.rpartition('-')[2]}"
            self._client.send("PATCH", path, {"body": body}, repeatable=True)

    def put_file(self, path: str, content: bytes, message: str) -> None:
        with self._api("contents") as api:
            folder, _, name = path.rpartition("/")
            try:
                # A listing gives the hash of a file that is too large to be fetched.
                beside = self._client.listing(f"{api}/contents/{quote(folder)}")
            except NotFound:
                beside = []
            old = next(({"sha": e.get("sha")} for e in beside if e.get("name") == name), {})
            new = {"message": message, "content": base64.b64encode(content).decode(), **old}
            self._client.send("PUT", f"{api}/contents/{quote(path)}", new, repeatable=False)

    @cached_property
    def _client(self) -> GitHub:
        return self.github.with_token(self.token)

    @cached_property
    def _checked_path(self) -> str:
        if not re.fullmatch(REPOSITORY, self.name, re.ASCII):
            raise AlertError("COMITY_ALERT_REPOSITORY should be OWNER/REPO")
        if not self.is_private():
            raise AlertError("COMITY_ALERT_REPOSITORY is public, so Comity does not use it")
        return f"/repos/{self.name}"

    @contextmanager
    def _api(self, needs: str = "issues") -> Iterator[str]:
        try:
            yield self._checked_path
        except InputError as error:
            raise AlertError(f"COMITY_ALERT_TOKEN: {error}") from None
        except RateLimited as error:
            wait = f"the rate limit of COMITY_ALERT_TOKEN lifts in {error.wait:.0f} s"
            raise AlertError(f"COMITY_ALERT_REPOSITORY: {wait}") from None
        except GitHubError as error:
            is_refused = 400 <= error.status < 500
            advice = f"; COMITY_ALERT_TOKEN must be able to write its {needs}" if is_refused else ""
            raise AlertError(f"COMITY_ALERT_REPOSITORY: {error.brief}{advice}") from None
