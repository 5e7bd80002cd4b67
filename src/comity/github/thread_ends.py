"""Reads only the end of a long thread, in about one call."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from comity.core.thread import Comment, Thread
from comity.github.batches import latest_part
from comity.github.client import GitHub, GitHubError, Json
from comity.github.payloads import comment_from, thread_from
from comity.github.references import Reference
from comity.github.threads import reviews_of

_PAGE = 100
_ROOM = 10
"""So many comments may have come since the event without costing another call."""


def read_end(github: GitHub, reference: Reference, head: Json, known: int) -> Thread | None:
    """The opening and the latest comments. None unless the thread is longer than a page.

    `head` is the event's copy of the thread, which counts no reviews. `known` is its last length.
    """
    count = head["comments"] if isinstance(head.get("comments"), int) else 0
    if reference.kind != "issue" and max(count, known) > _PAGE:
        # By REST, a pull request's reviews and comments on the diff cost three calls more.
        with suppress(GitHubError):
            return end_by_graphql(github, reference)
    if reference.kind == "discussion" or count <= _PAGE:
        return None

    def merit(size: int) -> tuple[bool, int]:
        on_last_page = (count - 1) % size + 1
        return on_last_page + _ROOM <= size, on_last_page

    size = max(range(_PAGE // 2, _PAGE + 1), key=merit)
    skipped = (count - 1) // size
    listed = github.pages(f"{reference.issue_api}/comments", per_page=size, page=skipped + 1)
    if not (latest := [comment_from(item, "comment") for item in listed]):
        return None
    reviews = reviews_of(github, reference) if reference.kind == "pull_request" else []
    return with_gap(thread_from(reference, head, [*reviews, *latest]), skipped * size)


def end_by_graphql(github: GitHub, reference: Reference) -> Thread:
    """GraphQL has a rate limit of its own, so this works where REST's is spent."""
    return with_gap(*latest_part(github.query, reference))


def with_gap(thread: Thread, unread: int) -> Thread:
    """Blanks stand for the unread comments, so that the others keep their numbers."""
    unread = max(1, unread)
    blanks = (Comment(f"unread-{number}", "", bot=True) for number in range(unread))
    opening, *replies = thread.comments
    return replace(thread, comments=(opening, *blanks, *replies), unread=unread)
