"""Reads threads by GraphQL: many whole ones to a request, or the end of one."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from datetime import datetime

from comity.core.thread import Comment, CommentKind, Thread, ThreadKind
from comity.github.client import MOST_PAGES, GitHubError, Json, NotFound
from comity.github.connections import next_cursor, nodes
from comity.github.discussions import as_rest
from comity.github.payloads import comment_from, moment, part, text, thread_from
from comity.github.references import Reference

Ask = Callable[..., Json]
"""Sends a query with its variables, as `GitHub.query` does."""

_POST = "id url body createdAt authorAssociation author { __typename login }"
_REPLY = f"{_POST} updatedAt isMinimized minimizedReason"
_HEAD = (
    f"{_POST} updatedAt number title locked closed closedAt "
    "labels(first: 100) { nodes { name } }"
)
_MORE = "pageInfo { hasNextPage endCursor }"
_ALLOWANCE = "rateLimit { remaining resetAt }"


@dataclass(frozen=True)
class _List:
    """A connection of comments, or of things that hold more of them."""

    parent: str
    field: str
    fields: str
    size: int
    """How many come along with their parent. The others cost requests of their own."""
    kind: CommentKind | None = None
    inner: _List | None = None

    def selection(self, arguments: str | None = None) -> str:
        inner = self.inner.selection() if self.inner else ""
        page = f"{_MORE} nodes {{ {self.fields} {inner} }}"
        return f"{self.field}({arguments or f'first: {self.size}'}) {{ {page} }}"

    def ending(self, size: int = 100) -> str:
        size, inner = (50, self.inner.ending(50)) if self.inner else (size, "")
        return f"{self.field}(last: {size}) {{ totalCount nodes {{ {self.fields} {inner} }} }}"

    @property
    def query(self) -> str:
        rest = f"... on {self.parent} {{ {self.selection('first: 100, after: $after')} }}"
        return f"query MoreComments($id: ID!, $after: String) {{ node(id: $id) {{ {rest} }} }}"


_ON_DIFF = _List("PullRequestReviewThread", "comments", f"{_REPLY} state", 20, "review_comment")
_ANSWERS = _List("DiscussionComment", "replies", _REPLY, 20, "discussion_comment")
_LISTS: dict[ThreadKind, tuple[_List, ...]] = {
    "issue": (_List("Issue", "comments", _REPLY, 50, "comment"),),
    "pull_request": (
        _List("PullRequest", "comments", _REPLY, 50, "comment"),
        _List("PullRequest", "reviews", f"{_REPLY} state submittedAt", 30, "review"),
        _List("PullRequest", "reviewThreads", "id", 20, inner=_ON_DIFF),
    ),
    "discussion": (_List("Discussion", "comments", _REPLY, 20, "discussion_comment", _ANSWERS),),
}
_FIELDS = {"issue": "issues", "pull_request": "pullRequests", "discussion": "discussions"}
KINDS = tuple(_LISTS)

_OWNED = f"""
query OwnedRepositories($login: String!, $after: String) {{
  {_ALLOWANCE}
  repositoryOwner(login: $login) {{
    repositories(
      first: 100, after: $after, ownerAffiliations: [OWNER],
      orderBy: {{field: NAME, direction: ASC}}
    ) {{ {_MORE} nodes {{ nameWithOwner }} }}
  }}
}}"""


@dataclass(frozen=True)
class Head:
    """A thread as a batch brought it, perhaps with only its first comments."""

    reference: Reference
    updated_at: datetime
    node: Json


@dataclass(frozen=True)
class Batch:
    heads: tuple[Head, ...]
    total: int
    """How many threads of this kind the repository has."""
    after: str | None
    """Where the next batch starts. None after the last."""


def read_batch(ask: Ask, repository: str, kind: ThreadKind, size: int, after: str | None) -> Batch:
    """The threads that changed last come first."""
    owner, name = repository.split("/")
    data = ask(_batch_query(kind), owner=owner, name=name, size=size, after=after)
    if not (found := part(data, "repository")):
        raise NotFound(f"{repository}: it does not exist, or the token cannot read it", 404)
    threads, home = part(found, _FIELDS[kind]), found["nameWithOwner"]
    heads = (
        Head(Reference(home, kind, str(node["number"])), updated_at, node)
        for node in nodes(threads)
        if (updated_at := moment(node, "updatedAt"))
    )
    return Batch(tuple(heads), threads.get("totalCount", 0), next_cursor(threads))


def whole_thread(ask: Ask, head: Head) -> Thread:
    """Fetches the comments that the batch left out. Raises NotFound if it has gone meanwhile."""
    lists = _LISTS[head.reference.kind]
    replies = [comment for each in lists for comment in _comments(ask, head.node, each)]
    return thread_from(head.reference, as_rest(head.node), replies)


def latest_part(ask: Ask, reference: Reference) -> tuple[Thread, int]:
    """In one request, a thread with only its latest comments, and how many it has besides."""
    owner, name = reference.repository.split("/")
    field, lists = _FIELDS[reference.kind].removesuffix("s"), _LISTS[reference.kind]
    query = f"""
query ThreadEnd($owner: String!, $name: String!, $number: Int!) {{
  repository(owner: $owner, name: $name) {{
    {field}(number: $number) {{ {_HEAD} {" ".join(each.ending() for each in lists)} }}
  }}
}}"""
    data = ask(query, owner=owner, name=name, number=int(reference.key))
    if not (node := part(data, "repository", field)):
        raise NotFound(f"{reference.id}: there is no such thread", 404)
    replies = [comment for each in lists for comment in _comments(ask, node, each)]
    pages = [part(node, each.field) for each in lists]
    left_out = sum((page.get("totalCount") or 0) - len(list(nodes(page))) for page in pages)
    return thread_from(reference, as_rest(node), replies), left_out


def owned_repositories(ask: Ask, login: str) -> Iterator[str]:
    """Each `owner/name` of an organisation or a user that the token can see."""
    after = None
    while True:
        found = part(ask(_OWNED, login=login, after=after), "repositoryOwner", "repositories")
        if not found:
            raise NotFound(f"{login}: there is no such file, organisation or user", 404)
        yield from (node["nameWithOwner"] for node in nodes(found))
        if not (after := next_cursor(found)):
            return


def _batch_query(kind: ThreadKind) -> str:
    return f"""
query ThreadBatch($owner: String!, $name: String!, $size: Int!, $after: String) {{
  {_ALLOWANCE}
  repository(owner: $owner, name: $name) {{
    nameWithOwner
    {_FIELDS[kind]}(first: $size, after: $after, orderBy: {{field: UPDATED_AT, direction: DESC}}) {{
      totalCount {_MORE}
      nodes {{
        {_HEAD}
        {" ".join(each.selection() for each in _LISTS[kind])}
      }}
    }}
  }}
}}"""


def _comments(ask: Ask, parent: Json, wanted: _List) -> Iterator[Comment]:
    page = part(parent, wanted.field)
    for _ in range(MOST_PAGES):
        for node in nodes(page):
            silent = wanted.kind == "review" and not node.get("body")
            if wanted.kind and not silent and node.get("state") != "PENDING":
                yield _comment(node, wanted.kind)
            if wanted.inner:
                yield from _comments(ask, node, wanted.inner)
        if not (after := next_cursor(page)):
            return
        if not (
            page := part(ask(wanted.query, id=parent["id"], after=after), "node", wanted.field)
        ):
            raise NotFound(f"{parent['id']} was deleted while it was being read", 404)
    raise GitHubError(f"{parent['id']}: longer than the limit of {MOST_PAGES} pages")


def _comment(node: Json, kind: CommentKind) -> Comment:
    """Its id is its link's anchor, because `databaseId` is too narrow for newer comments."""
    comment = comment_from(as_rest(node), kind)
    anchor = (text(node, "url") or "").partition("#")[2]
    written_at = moment(node, "submittedAt") or comment.created_at
    return replace(comment, id=anchor or node["id"], created_at=written_at)
