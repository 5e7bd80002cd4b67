"""Makes comments and threads of records, in Comity's shape or in one of GitHub's."""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from datetime import datetime
from typing import NamedTuple

from comity.core.thread import Comment, CommentKind, Thread, ThreadKind
from comity.readers import limits, nesting
from comity.readers import record as keys
from comity.readers.dates import read_date
from comity.readers.entry import Entry, GivenId
from comity.readers.record import InputRecord, cleaned, kind_of

_ADDRESS = re.compile(r"/([\w.-]{1,100}/[\w.-]{1,100})/(issues|pulls?|discussions)/(\d{1,18})\b")
_KINDS: dict[str, ThreadKind] = {
    "issues": "issue",
    "pull": "pull_request",
    "pulls": "pull_request",
    "discussions": "discussion",
}
_DELETED_ACCOUNT = "ghost"


class ThreadAddress(NamedTuple):
    repository: str
    number: int
    kind: ThreadKind

    def __str__(self) -> str:
        return f"{self.repository}#{self.number}"


class InputPost(NamedTuple):
    record: InputRecord
    comment: Comment


def address_of(record: InputRecord) -> ThreadAddress | None:
    """The thread on GitHub that a record's links lead to."""
    for name in (*keys.URL, "issueurl", "pullrequesturl"):
        if link := _ADDRESS.search(record.text(name) or ""):
            return ThreadAddress(link[1], int(link[3]), _KINDS[link[2]])
    return None


def holds_comments(record: InputRecord) -> bool:
    """A comment with replies is no thread, unless it has a title."""
    lists = nesting.lists_in(record)
    if not record.has(*keys.TITLE) and record.has(*keys.BODY):
        lists.pop(nesting.REPLIES, None)
    return bool(lists)


class Builder:
    """Serves one file, so that a fault which all its rows share is mentioned once."""

    def __init__(self, day_first: bool | None, warn: Callable[[str], None]) -> None:
        self._day_first = day_first
        self._warn = warn
        self._warned: set[str] = set()

    def warn_once(self, record: InputRecord, topic: str, message: str) -> None:
        if topic not in self._warned:
            self._warned.add(topic)
            self._warn(f"{record.place}: {message}")

    def comment(self, record: InputRecord, id: GivenId, kind: CommentKind = "comment") -> Comment:
        account = record.child(*keys.AUTHOR)
        login = account.text("login", "name") if account else record.text(*keys.AUTHOR)
        minimized = record.child("minimized")
        return Comment(
            id=cleaned(str(id)),
            body=_body(record),
            author=None if login == _DELETED_ACCOUNT else login,
            created_at=self._date(record, *keys.CREATED),
            updated_at=self._date(record, *keys.UPDATED),
            kind="review_comment" if record.has("diffhunk") else kind,
            url=record.text(*keys.URL),
            node_id=record.text("nodeid"),
            association=record.text("authorassociation", "association"),
            bot=_is_bot(account or record, login),
            removed=record.is_set("isminimized", "removed") or minimized is not None,
            removal_reason=minimized.text("reason")
            if minimized
            else record.text("minimizedreason"),
        )

    def thread(self, record: InputRecord, default_id: GivenId) -> Entry[Thread]:
        """The thread of a record that holds its comments. Its own `body` is the opening post."""
        given = record.id("id", *keys.THREAD_ID, "number")
        id = default_id if given is None else given
        _check_length(record, len(record.items("comments") or ()))
        opening = []
        if _is_opening_post(record):
            head = record if record.has(*keys.BODY) else record.with_body("")
            opening.append(InputPost(head, self.comment(head, id)))
        replies: list[InputPost] = []
        for key in nesting.lists_in(record):
            # One review can stand in several lists, such as `reviews` and `latestReviews`.
            known = {_identity(post.comment) for post in replies}
            for member, kind in nesting.members(record, key):
                given = member.id(*keys.ID)
                place = len(opening) + len(replies) + 1
                comment = self.comment(member, f"{id}-{place}" if given is None else given, kind)
                if (comment.body or kind != "review") and _identity(comment) not in known:
                    replies.append(InputPost(member, comment))
        if len(replies) > len(record.items("comments") or ()):
            replies = by_date(replies)
        return assemble(record, id, [*opening, *replies])

    def _date(self, record: InputRecord, *names: str) -> datetime | None:
        """No verdict depends on a date, so one that cannot be read does not cost the record."""
        text = record.text(*names)
        try:
            return read_date(text, self._day_first) if text else None
        except ValueError as error:
            message = f"dates like this are left out: {(text or '')[:40]!r} {error}"
            self.warn_once(record, str(error), message)
            return None


def assemble(head: InputRecord, id: GivenId, posts: Sequence[InputPost]) -> Entry[Thread]:
    """The thread that `head` describes, with these posts."""
    _check_length(head, len(posts))
    title = title_of(head)
    comments = [post.comment for post in posts]
    if comments:
        comments[0] = replace(comments[0], kind="opening")
    address = address_of(head)
    thread = Thread(
        id=cleaned(str(id)),
        title=title,
        comments=tuple(comments),
        kind=address.kind if address else "issue",
        repository=address.repository if address else head.text(*keys.REPOSITORY),
        number=address.number if address else head.number("number", "issuenumber", "prnumber"),
        url=head.text(*keys.URL),
        node_id=head.text("nodeid"),
        labels=_labels(head),
        locked=head.is_set("locked"),
        closed=head.is_set("closed") or (head.text("state") or "").lower() in ("closed", "merged"),
        closed_at=_closed_at(head),
    )
    return Entry(thread, id, head.place, head.fields, tuple(post.record.fields for post in posts))


def _closed_at(head: InputRecord) -> datetime | None:
    """Only a replay asks, and without it takes a closed thread as closed from the start."""
    try:
        return read_date(text, False) if (text := head.text("closedat")) else None
    except ValueError:
        return None


def title_of(record: InputRecord) -> str:
    return _within_limit(record, "title", record.text(*keys.TITLE) or "")


def by_date(posts: Sequence[InputPost]) -> list[InputPost]:
    """Oldest first if all are dated, and otherwise as they came."""
    if all(post.comment.created_at for post in posts):
        return sorted(posts, key=lambda post: post.comment.created_at or datetime.min)
    return list(posts)


def _identity(comment: Comment) -> tuple[object, ...]:
    return comment.author, comment.created_at, comment.body


def _is_opening_post(thread: InputRecord) -> bool:
    """Whether a thread's own record opens it, where otherwise the first of its comments would."""
    comments = thread.items("comments") or ()
    if thread.value(*keys.BODY) is not None:
        return True
    # `gh` lists only the replies, whichever other fields it was asked for.
    if comments and isinstance(comments[0], dict) and "viewerDidAuthor" in comments[0]:
        return thread.has(*keys.BODY, *keys.TITLE)
    if not comments and nesting.lists_in(thread).keys() - {"comments"}:
        return thread.has(*keys.BODY, *keys.TITLE)
    # GitHub gives an empty opening post a blank `body`, where other files mean nothing by it.
    return thread.has(*keys.BODY) and (thread.has(*keys.AUTHOR, "number") or not comments)


def _body(record: InputRecord) -> str:
    name = next((name for name in keys.BODY if record.has(name)), None)
    if name is None:
        found = ", ".join(list(record.fields)[:8])[:80] or "none"
        raise record.error(f'the field "body" is missing (it has: {found})')
    body = record.value(name)
    if body is None:
        return ""
    if not isinstance(body, str):
        raise record.error(f'"body" must be text, not {kind_of(body)}')
    return cleaned(_within_limit(record, "comment", body))


def _within_limit(record: InputRecord, what: str, text: str) -> str:
    if len(text) > limits.COMMENT_CHARACTERS:
        limit = f"{limits.COMMENT_CHARACTERS:,} characters"
        raise record.error(f"the {what} is longer than the limit of {limit}")
    return text


def _check_length(record: InputRecord, comments: int) -> None:
    if comments > limits.THREAD_COMMENTS:
        limit = f"{limits.THREAD_COMMENTS:,} comments"
        raise record.error(f"the thread is longer than the limit of {limit}")


def _is_bot(account: InputRecord, login: str | None) -> bool:
    """`gh` writes an app's login as `app/name` on an issue, and bare on a comment."""
    return (
        account.is_set("isbot", "bot")
        or account.text("type", "typename") == "Bot"
        or login in ("github-actions", "dependabot")
        or (login or "").startswith("app/")
    )


def _labels(record: InputRecord) -> tuple[str, ...]:
    labels = record.items("labels") or ()
    names = (label.get("name") if isinstance(label, dict) else label for label in labels)
    return tuple(cleaned(name) for name in names if isinstance(name, str))
