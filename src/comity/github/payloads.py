"""GitHub's REST and webhook JSON as comments and threads. Any optional field may be missing."""

from __future__ import annotations

import base64
from collections.abc import Iterable
from contextlib import suppress
from datetime import UTC, datetime
from typing import Any

from comity.core.thread import Comment, CommentKind, Thread
from comity.github.client import GitHubError, Json
from comity.github.references import Reference

OPENING = "opening"
"""The id of every thread's opening post."""

_ANCHORS: dict[CommentKind, str] = {
    "comment": "issuecomment-",
    "review": "pullrequestreview-",
    "review_comment": "discussion_r",
    "discussion_comment": "discussioncomment-",
    "commit_comment": "commitcomment-",
}


def comment_id(kind: CommentKind, number: object) -> str:
    """The anchor in the comment's URL. GitHub's numbers are unique only within one kind."""
    return OPENING if kind == "opening" else f"{_ANCHORS[kind]}{number}"


def comment_path(reference: Reference, kind: CommentKind, anchor: str) -> str | None:
    """The REST path of one comment, or None where only GraphQL reaches it."""
    if reference.kind == "discussion":
        return None
    if kind == "opening":
        return reference.issue_api
    folder = {
        "comment": "issues/comments",
        "review": f"pulls/{reference.key}/reviews",
        "review_comment": "pulls/comments",
        "commit_comment": "comments",
    }[kind]
    return f"{reference.api}/{folder}/{anchor.removeprefix(_ANCHORS[kind])}"


def part(data: Any, *keys: str) -> Json:
    """The object under these keys, or an empty one."""
    for key in keys:
        data = data.get(key) if isinstance(data, dict) else None
    return data if isinstance(data, dict) else {}


def text(data: Json, key: str) -> str | None:
    """A string field. Half a surrogate pair, which JSON allows and UTF-8 does not, is replaced."""
    value = data.get(key)
    return value.encode(errors="replace").decode() if isinstance(value, str) else None


def moment(data: Json, key: str) -> datetime | None:
    try:
        parsed = datetime.fromisoformat(text(data, key) or "")
    except ValueError:
        return None
    return parsed if parsed.tzinfo else parsed.replace(tzinfo=UTC)


def content(data: Json, path: str) -> bytes:
    """The bytes of a file or a blob."""
    encoded = text(data, "content")
    if encoded is not None and data.get("encoding") in (None, "base64"):
        with suppress(ValueError):
            return base64.b64decode(encoded)
    raise GitHubError(f"{path}: this is not a file, or it is larger than 1 MB")


def comment_from(data: Json, kind: CommentKind) -> Comment:
    user = part(data, "user")
    login = text(user, "login")
    return Comment(
        id=comment_id(kind, data.get("id")),
        body=text(data, "body") or "",
        author=None if login == "ghost" else login,
        created_at=moment(data, "created_at") or moment(data, "submitted_at"),
        # An issue's `updated_at` moves with every comment, so it says nothing of the opening post.
        updated_at=None if kind == "opening" else moment(data, "updated_at"),
        kind=kind,
        url=text(data, "html_url"),
        node_id=text(data, "node_id"),
        association=text(data, "author_association"),
        bot=user.get("type") == "Bot",
        removed=bool(data.get("minimized")),
        removal_reason=text(part(data, "minimized"), "reason"),
    )


def thread_from(reference: Reference, head: Json, replies: Iterable[Comment]) -> Thread:
    """`head` is the issue, pull request or discussion itself."""
    labels = (
        label.get("name") if isinstance(label, dict) else label
        for label in head.get("labels") or ()
    )
    return Thread(
        id=reference.id,
        title=text(head, "title") or "",
        comments=(comment_from(head, "opening"), *in_order(replies)),
        kind=reference.kind,
        repository=reference.repository,
        number=int(reference.key),
        url=text(head, "html_url"),
        node_id=text(head, "node_id"),
        labels=tuple(label for label in labels if isinstance(label, str)),
        locked=bool(head.get("locked")),
        closed=head.get("state") == "closed",
        closed_at=moment(head, "closed_at"),
    )


def in_order(comments: Iterable[Comment]) -> list[Comment]:
    """Oldest first, each once: a page can repeat a comment when another is added meanwhile."""
    unique = {comment.id: comment for comment in comments}.values()
    return sorted(
        unique, key=lambda comment: comment.created_at or datetime.max.replace(tzinfo=UTC)
    )
