"""A conversation as plain values, whether it came from GitHub or from a file."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime
from typing import Literal

from comity.core.accounts import is_known_bot, is_named_bot

ThreadKind = Literal["issue", "pull_request", "discussion", "commit"]
CommentKind = Literal[
    "opening", "comment", "review", "review_comment", "discussion_comment", "commit_comment"
]

_MEMBERS = ("OWNER", "MEMBER", "COLLABORATOR")
_TIDYING = ("outdated", "resolved", "duplicate")


@dataclass(frozen=True)
class Comment:
    """One contribution. The opening post of a thread is one too."""

    id: str
    body: str
    """Markdown. Empty when there is none."""
    author: str | None = None
    """A login, or None when the account was deleted or is unknown."""
    created_at: datetime | None = None
    updated_at: datetime | None = None
    kind: CommentKind = "comment"
    url: str | None = None
    node_id: str | None = None
    association: str | None = None
    """GitHub's `author_association`, such as `MEMBER`."""
    bot: bool = False
    """GitHub says that the account is a bot. Ask `by_bot`, which also reads the login."""
    removed: bool = False
    """A moderator hid or deleted it."""
    removal_reason: str | None = None
    """GitHub's reason for hiding it, such as `spam` or `outdated`."""

    @property
    def by_bot(self) -> bool:
        """An outsider's own choice of name, such as `troll-bot`, does not make them one."""
        login, is_outsider = self.author or "", self.association and not self.by_member
        return self.bot or is_known_bot(login) or (not is_outsider and is_named_bot(login))

    @property
    def by_member(self) -> bool:
        """As far as GitHub shows it. An organisation's private member looks like an outsider."""
        return self.association in _MEMBERS

    @property
    def violates_norms(self) -> bool:
        """It was removed, and not just to tidy the thread."""
        return self.removed and (self.removal_reason or "").lower() not in _TIDYING


@dataclass(frozen=True)
class Thread:
    """An issue, pull request, discussion or commit with its comments, the opening post first."""

    id: str
    title: str
    comments: tuple[Comment, ...]
    kind: ThreadKind = "issue"
    repository: str | None = None
    """`owner/name`."""
    number: int | None = None
    url: str | None = None
    node_id: str | None = None
    labels: tuple[str, ...] = ()
    locked: bool = False
    closed: bool = False
    closed_at: datetime | None = None
    unread: int = 0
    """So many comments after the opening were not fetched, and blanks stand in their places."""

    @property
    def contributions(self) -> tuple[Comment, ...]:
        """The comments as they are judged: the title counts as the opening post's first line."""
        if not self.comments or not self.title.strip() or self.kind == "commit":
            return self.comments
        opening, *replies = self.comments
        return (replace(opening, body=f"{self.title.strip()}\n\n{opening.body}"), *replies)
