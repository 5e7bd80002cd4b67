"""Reads discussions, which only GraphQL offers."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import datetime

from comity.core.thread import Comment, Thread
from comity.github.client import MOST_PAGES, GitHub, GitHubError, Json, NotFound
from comity.github.connections import next_cursor, nodes
from comity.github.payloads import comment_from, moment, part, thread_from
from comity.github.references import Reference

_POST = "id databaseId url body createdAt updatedAt authorAssociation author { __typename login }"
_MORE = "pageInfo { hasNextPage endCursor }"
_REPLY = f"{_POST} isMinimized minimizedReason"
_HEAD = f"{_POST} title locked closed labels(first: 100) {{ nodes {{ name }} }}"

_DISCUSSION = f"""
query Discussion($owner: String!, $name: String!, $number: Int!, $after: String) {{
  repository(owner: $owner, name: $name) {{
    discussion(number: $number) {{
      {_HEAD}
      comments(first: 50, after: $after) {{
        {_MORE} nodes {{ {_REPLY} replies(first: 50) {{ {_MORE} nodes {{ {_REPLY} }} }} }}
      }}
    }}
  }}
}}"""
_REPLIES = f"""
query Replies($id: ID!, $after: String) {{
  node(id: $id) {{
    ... on DiscussionComment {{
      replies(first: 100, after: $after) {{ {_MORE} nodes {{ {_REPLY} }} }}
    }}
  }}
}}"""
_RECENT = f"""
query RecentDiscussions($owner: String!, $name: String!, $after: String) {{
  repository(owner: $owner, name: $name) {{
    discussions(first: 100, after: $after, orderBy: {{field: UPDATED_AT, direction: DESC}}) {{
      {_MORE} nodes {{ number updatedAt closed }}
    }}
  }}
}}"""


def read_discussion(github: GitHub, reference: Reference) -> Thread:
    """The discussion with its comments and their replies, in the order of their writing."""
    owner, name = reference.repository.split("/")
    comments: list[Comment] = []
    after = None
    for _ in range(MOST_PAGES):
        data = github.query(
            _DISCUSSION, owner=owner, name=name, number=int(reference.key), after=after
        )
        if not (head := part(data, "repository", "discussion")):
            raise NotFound(f"{reference.id}: there is no such discussion", 404)
        for top in nodes(part(head, "comments")):
            for node in (top, *_replies(github, top)):
                comments.append(comment_from(as_rest(node), "discussion_comment"))
        if not (after := next_cursor(part(head, "comments"))):
            return thread_from(reference, as_rest(head), comments)
    raise GitHubError(f"{reference.id}: longer than the limit of {MOST_PAGES} pages")


def recent_discussions(
    github: GitHub, repository: str, since: datetime | None
) -> Iterator[tuple[Reference, datetime | None]]:
    """Those that changed since then, or all the open ones, and when each last changed."""
    owner, name = repository.split("/")
    after = None
    for _ in range(MOST_PAGES):
        data = github.query(_RECENT, owner=owner, name=name, after=after)
        found = part(data, "repository", "discussions")
        for node in nodes(found):
            if since and (moment(node, "updatedAt") or since) < since:
                return
            if since or not node.get("closed"):
                yield (
                    Reference(repository, "discussion", str(node["number"])),
                    moment(node, "updatedAt"),
                )
        if not (after := next_cursor(found)):
            return


def as_rest(node: Json) -> Json:
    """A GraphQL post or thread under REST's names, so that one parser serves both."""
    author = part(node, "author")
    login, kind = author.get("login"), author.get("__typename")
    if login and kind == "Bot":
        login = login.removesuffix("[bot]") + "[bot]"
    return {
        "id": node.get("databaseId"),
        "node_id": node.get("id"),
        "html_url": node.get("url"),
        "title": node.get("title"),
        "body": node.get("body"),
        "user": {"login": login, "type": kind},
        "author_association": node.get("authorAssociation"),
        "created_at": node.get("createdAt"),
        "updated_at": node.get("updatedAt"),
        "minimized": {"reason": node.get("minimizedReason")} if node.get("isMinimized") else None,
        "labels": nodes(part(node, "labels")),
        "locked": node.get("locked"),
        "closed_at": node.get("closedAt"),
        "state": "closed" if node.get("closed") else "open",
    }


def _replies(github: GitHub, comment: Json) -> Iterator[Json]:
    replies = part(comment, "replies")
    for _ in range(MOST_PAGES):
        yield from nodes(replies)
        if not (after := next_cursor(replies)):
            return
        replies = part(github.query(_REPLIES, id=comment["id"], after=after), "node", "replies")
