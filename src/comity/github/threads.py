"""Reads a whole thread from GitHub, however many pages it has."""

from __future__ import annotations

import re
from contextlib import suppress
from dataclasses import replace
from urllib.parse import urlsplit

from comity.core.environment import Environment
from comity.core.errors import InputError
from comity.core.thread import Comment, CommentKind, Thread
from comity.github.client import PUBLIC_API, GitHub, Json, NotFound
from comity.github.discussions import read_discussion
from comity.github.payloads import comment_from, in_order, text, thread_from
from comity.github.references import REPOSITORY, Reference
from comity.github.visibility import with_visibility


def thread_at(url: str) -> Thread:
    """The issue, pull request or discussion at this URL.

    The token comes from GITHUB_TOKEN or GH_TOKEN, and a public issue or pull request needs none.
    The request goes to GITHUB_API_URL or to github.com, never to the host that the URL names.
    """
    reference = Reference.from_url(url)
    github = GitHub.from_environment(Environment.read())
    host = urlsplit(url.strip()).hostname
    if github.api_url == PUBLIC_API and host not in ("github.com", "www.github.com"):
        raise InputError(f"{url!r} is not on github.com: for another server, set GITHUB_API_URL")
    try:
        return read_thread(github, reference)
    except NotFound as error:
        hint = "the token cannot read it" if github.token else "it is private: set GITHUB_TOKEN"
        raise NotFound(f"{url}: it does not exist, or {hint}", error.status) from error


def locate(github: GitHub, repository: str, wanted: str) -> Reference:
    """The thread of this repository that a person named by its number or its URL."""
    number = wanted.strip().removeprefix("#")
    if not re.fullmatch("[0-9]{1,10}", number):
        reference = Reference.from_url(wanted)
        if reference.repository.lower() != repository.lower():
            raise InputError(f"{wanted!r} is not a thread of {repository}")
        return replace(reference, repository=repository)
    reference = Reference(repository, "issue", number)
    try:
        github.get(reference.issue_api)
    except NotFound:
        reference = replace(reference, kind="discussion")
        try:
            read_discussion(github, reference)
        except NotFound:
            raise InputError(f"{repository} has no thread with the number {number}") from None
    return reference


def read_thread(github: GitHub, reference: Reference, head: Json | None = None) -> Thread:
    """The thread as it is now. `head`, an event's copy of the issue, saves one call.

    An issue that was transferred comes back under its new repository and number.
    """
    if reference.kind == "discussion":
        return read_discussion(github, reference)
    if reference.kind == "commit":
        return _read_commit(github, reference)
    if head is None:
        head = github.get(reference.issue_api)
        reference = _home(reference, head)
    if head.get("pull_request") is not None:
        reference = replace(reference, kind="pull_request")
    replies = reviews_of(github, reference) if reference.kind == "pull_request" else []
    replies += _comments(github, f"{reference.issue_api}/comments", "comment")
    return thread_from(reference, head, replies)


def _home(reference: Reference, head: Json) -> Reference:
    found = re.search(rf"/repos/({REPOSITORY})$", text(head, "repository_url") or "")
    if not found or not isinstance(head.get("number"), int):
        return reference
    return replace(reference, repository=found[1], key=str(head["number"]))


def _comments(github: GitHub, path: str, kind: CommentKind) -> list[Comment]:
    return [comment_from(item, kind) for item in github.pages(path)]


def reviews_of(github: GitHub, reference: Reference) -> list[Comment]:
    """Submitted reviews that say something, and the comments on the diff."""
    path = f"{reference.api}/pulls/{reference.key}"
    found: list[Comment] = []
    with suppress(NotFound):
        found += (
            comment_from(review, "review")
            for review in github.pages(f"{path}/reviews")
            if review.get("body") and review.get("state") != "PENDING"
        )
    with suppress(NotFound):
        found += _comments(github, f"{path}/comments", "review_comment")
    return with_visibility(github, found)


def _read_commit(github: GitHub, reference: Reference) -> Thread:
    path = f"{reference.api}/commits/{reference.key}/comments"
    comments = tuple(in_order(with_visibility(github, _comments(github, path, "commit_comment"))))
    url = next((comment.url.partition("#")[0] for comment in comments if comment.url), None)
    return Thread(reference.id, "", comments, "commit", reference.repository, url=url)
