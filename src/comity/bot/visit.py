"""Why a thread is visited, and so which of its comments are fresh."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import datetime

from comity.core.thread import Comment, Thread
from comity.github import lookups
from comity.github.client import GitHub, GitHubError, Json, NotFound
from comity.github.events import Event
from comity.github.payloads import in_order, thread_from
from comity.github.references import Reference
from comity.github.thread_ends import end_by_graphql, read_end, with_gap
from comity.github.threads import read_thread
from comity.policy.commands import changed_at


@dataclass(frozen=True)
class Visit:
    """For one comment, for what changed since a time, or with neither for the whole thread."""

    reference: Reference
    comment: Comment | None = None
    since: datetime | None = None
    deleted: bool = False
    """The event says that `comment` was deleted."""
    head: Json | None = None
    """The event's copy of the thread's opening."""
    retitled: bool = False
    """The event says that only the title changed."""
    edited: bool = False

    @classmethod
    def of(cls, event: Event) -> Visit:
        deleted, edited = event.action == "deleted", event.action == "edited"
        return cls(
            event.reference, event.comment, None, deleted, event.head, event.is_retitling, edited
        )

    @property
    def whole(self) -> bool:
        return self.comment is None and self.since is None

    def fresh(self, thread: Thread) -> frozenset[str]:
        if self.comment:
            return frozenset() if self.deleted else frozenset({self.comment.id})
        return frozenset(
            comment.id
            for comment in thread.comments
            if not self.since or (changed_at(comment) or self.since) >= self.since
        )

    def read(self, github: GitHub, *, reuse_event: bool = False) -> Thread:
        """The thread as it is now. `reuse_event` takes the opening from a reply's event."""
        is_reply = self.comment is not None and self.comment.kind != "opening"
        usable = (
            self.head if self.head and {"title", "body", "labels"} <= self.head.keys() else None
        )
        try:
            thread = read_thread(
                github, self.reference, usable if reuse_event and is_reply else None
            )
        except NotFound:
            if not self.head or self.reference.kind != "pull_request":
                raise
            # The issue behind a pull request is optional here: the event holds all that it would.
            thread = read_thread(github, self.reference, self.head)
        if thread.id.lower() != self.reference.id.lower():
            raise NotFound(f"{self.reference.id} has moved to another repository", 301)
        return self._with_comment(github, replace(thread, id=self.reference.id))

    def read_end(self, github: GitHub, known: int) -> Thread | None:
        """The end of a long thread, if the event's comment is there. It had `known` comments."""
        comment = self.comment
        if not (self.head and comment) or comment.kind == "opening" or self.deleted:
            return None
        if not (thread := read_end(github, self.reference, self.head, known)):
            return None
        return self._if_it_has_the_comment(thread)

    def read_without_rest(self, github: GitHub) -> Thread | None:
        """The end of the thread, if GraphQL gives it and the event's comment is there."""
        try:
            return self._if_it_has_the_comment(end_by_graphql(github, self.reference))
        except GitHubError:
            return None

    def as_in_event(self) -> Thread | None:
        """The opening and the event's comment, with no call."""
        if not (self.head and self.comment) or self.deleted:
            return None
        replies = [] if self.comment.kind == "opening" else [self.comment]
        return with_gap(thread_from(self.reference, self.head, replies), 1)

    def _if_it_has_the_comment(self, thread: Thread) -> Thread | None:
        has_it = self.comment and any(each.id == self.comment.id for each in thread.comments)
        return thread if has_it else None

    def _with_comment(self, github: GitHub, thread: Thread) -> Thread:
        """A list can lag behind its event, and only an event tells when an opening was edited."""
        if (comment := self.comment) is None:
            return thread
        opening, *replies = thread.comments
        if comment.kind == "opening":
            opening = replace(opening, updated_at=comment.updated_at)
        elif self.deleted:
            replies = [reply for reply in replies if reply.id != comment.id]
        elif comment.body and all(reply.id != comment.id for reply in replies):
            found = lookups.single_comment(github, self.reference, comment)
            replies = in_order([*replies, found] if found else replies)
        return replace(thread, comments=(opening, *replies))
