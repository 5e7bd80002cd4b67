"""Small questions to GitHub, each asked only when its answer would change the plan."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from urllib.parse import quote

from comity.core.thread import Comment, Thread
from comity.github.client import GitHub, GitHubError, NotFound, RateLimited
from comity.github.payloads import comment_from, comment_path, content, moment, part, text
from comity.github.references import Reference
from comity.policy.effects import LOCK, label_subject
from comity.policy.history import Change

_POSTS = """
query Posts($ids: [ID!]!) {
  nodes(ids: $ids) {
    id
    ... on Comment { body author { login } }
    ... on Issue { title }
    ... on PullRequest { title }
    ... on Discussion { title }
  }
}"""

_FILE = """
query File($owner: String!, $name: String!, $expression: String!) {
  repository(owner: $owner, name: $name) {
    object(expression: $expression) { ... on Blob { text } }
  }
}"""


def file_at(github: GitHub, repository: str, path: str) -> bytes | None:
    """A file on the default branch, which no pull request can change. None if there is none."""
    try:
        return content(github.get(f"/repos/{repository}/contents/{quote(path)}"), path)
    except NotFound:
        return None
    except RateLimited as spent:
        # GraphQL has an allowance of its own.
        owner, name = repository.split("/")
        try:
            found = github.query(_FILE, owner=owner, name=name, expression=f"HEAD:{path}")
        except GitHubError:
            raise spent from None
        if part(found, "repository").get("object", {}) is None:
            return None
        if (words := text(part(found, "repository", "object"), "text")) is None:
            raise
        return words.encode()


def single_comment(github: GitHub, reference: Reference, like: Comment) -> Comment | None:
    """One comment as it is now, or None if it is gone."""
    path = comment_path(reference, like.kind, like.id)
    try:
        return comment_from(github.get(path), like.kind) if path else None
    except NotFound:
        return None


def timeline(
    github: GitHub, reference: Reference, is_comity: Callable[[str], bool], labels: Sequence[str]
) -> tuple[Change, ...]:
    """Who put on and took off these labels and the lock. Only issues and pull requests tell."""
    if reference.kind not in ("issue", "pull_request"):
        return ()
    subjects = {LOCK, *map(label_subject, labels)}
    changes = []
    for event in github.pages(f"{reference.issue_api}/events"):
        name, at = event.get("event"), moment(event, "created_at")
        label = label_subject(text(part(event, "label"), "name") or "")
        subject = LOCK if name in ("locked", "unlocked") else label
        if at and subject in subjects:
            by_comity = is_comity(text(part(event, "actor"), "login") or "ghost")
            changes.append(Change(subject, name in ("labeled", "locked"), by_comity, at))
    return tuple(sorted(changes, key=lambda change: change.at))


def can_write(github: GitHub, repository: str, login: str) -> bool:
    """`author_association` cannot tell: a member or a collaborator may have only read access."""
    with _nameless():
        found = github.get(f"{_collaborator(repository, login)}/permission")
    return found.get("permission") in ("admin", "maintain", "write")


def is_insider(github: GitHub, repository: str, login: str) -> bool:
    """Whether they were given access. An organisation's private member has no association.

    Anyone may read a public repository, so only the list of collaborators tells its readers from
    the public. A token that is refused that list can still see a higher role.
    """
    path = _collaborator(repository, login)
    with _nameless():
        try:
            github.require(path)
            return True
        except GitHubError as error:
            if isinstance(error, RateLimited) or error.status not in (403, 404):
                raise
        found = github.get(f"{path}/permission")
    return not {found.get("permission"), found.get("role_name")} <= {"read", "none", "", None}


def _collaborator(repository: str, login: str) -> str:
    return f"/repos/{repository}/collaborators/{quote(login, safe='')}"


def token_owner(github: GitHub) -> str | None:
    """The login behind a personal token. A workflow's or an app's token has none."""
    if (github.token or "").startswith("ghs_"):
        return None
    try:
        return text(github.get("/user"), "login")
    except GitHubError as error:
        # To guess after a passing failure could make Comity disown its posts, and repeat them.
        if 400 <= error.status < 500 and not isinstance(error, RateLimited):
            return None
        raise


def is_newcomer(github: GitHub, reference: Reference, comment: Comment) -> bool:
    """GitHub marks a first pull request. Anyone else is new if no other thread involves them."""
    if comment.association != "NONE":
        return comment.association in ("FIRST_TIMER", "FIRST_TIME_CONTRIBUTOR")
    query = f"repo:{reference.repository} involves:{comment.author}"
    # A search must name one kind of thread: with neither it is refused, and with both it errs.
    threads = (
        thread
        for kind in ("issue", "pull-request")
        for thread in github.page("/search/issues", "items", q=f"is:{kind} {query}", per_page=2)[0]
    )
    with _nameless():
        return all(str(thread.get("number")) == reference.key for thread in threads)


def posts(github: GitHub, node_ids: Sequence[str]) -> dict[str, Comment]:
    """The author and the words, as they are judged, of each post that still exists."""
    found = {}
    for start in range(0, len(node_ids), 100):
        nodes = github.query(_POSTS, ids=list(node_ids[start : start + 100])).get("nodes") or ()
        for node in filter(None, nodes):
            post = Comment(
                node["id"], text(node, "body") or "", text(part(node, "author"), "login")
            )
            [found[post.id]] = Thread("", text(node, "title") or "", (post,)).contributions
    return found


@contextmanager
def _nameless() -> Iterator[None]:
    """For a question about a person, whose login the error would carry into a public log."""
    try:
        yield
    except GitHubError as error:
        raise GitHubError(error.brief, error.status) from None
