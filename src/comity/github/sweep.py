"""Lists the threads that changed, for the events that never arrived or could not be acted on."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from datetime import UTC, datetime

from comity.github.client import MOST_PAGES, GitHub, GitHubError, Json, NotFound, RateLimited
from comity.github.discussions import recent_discussions
from comity.github.payloads import moment, part, text
from comity.github.references import Reference

Change = tuple[Reference, datetime | None]
"""A thread, and when it changed, if the listing says."""


def changed_threads(
    github: GitHub, repository: str, since: datetime, warn: Callable[[str], None]
) -> tuple[list[Change], bool]:
    """What changed since then, and whether every listing could be read.

    A listing that is missing or forbidden counts as read: the repository does without it.
    """
    listings = {
        "issues and pull requests": _issues,
        "comments": _comments,
        "review comments": _review_comments,
        "commit comments": _commit_comments,
        "discussions": recent_discussions,
    }
    changes: list[Change] = []
    complete = True
    for name, listing in listings.items():
        try:
            changes.extend(listing(github, repository, since))
        except GitHubError as error:
            if error.status == 401:
                raise
            warn(f"The sweep cannot list {name}: {error}")
            lasting = isinstance(error, NotFound) or error.status == 403
            complete &= lasting and not isinstance(error, RateLimited)
    return changes, complete


def open_threads(github: GitHub, repository: str, warn: Callable[[str], None]) -> list[Reference]:
    """Every open issue, pull request and discussion."""
    issues = github.pages(f"/repos/{repository}/issues", state="open", sort="updated")
    found = [_issue(repository, issue) for issue in issues]
    try:
        found += (reference for reference, _ in recent_discussions(github, repository, None))
    except GitHubError as error:
        warn(f"Cannot list discussions: {error}")
    return found


def changed_forks(github: GitHub, repository: str, since: datetime) -> Iterator[Reference]:
    """The pull requests from forks that changed since then."""
    path = f"/repos/{repository}/pulls"
    for pull in github.pages(path, state="all", sort="updated", direction="desc"):
        if (moment(pull, "updated_at") or since) < since:
            return
        source = text(part(pull, "head", "repo"), "full_name") or ""
        if source.lower() != repository.lower():
            yield Reference(repository, "pull_request", str(pull.get("number")))


def _issue(repository: str, issue: Json) -> Reference:
    is_pull = issue.get("pull_request") is not None
    return Reference(repository, "pull_request" if is_pull else "issue", str(issue.get("number")))


def _updated(github: GitHub, path: str, since: datetime, **query: str) -> Iterator[Json]:
    """Newest first: an item that changes during the paging then repeats one, and hides none."""
    stamp = since.astimezone(UTC).strftime("%Y-%m-%dT%H:%M:%SZ")
    return github.pages(path, since=stamp, sort="updated", direction="desc", **query)


def _issues(github: GitHub, repository: str, since: datetime) -> Iterator[Change]:
    for issue in _updated(github, f"/repos/{repository}/issues", since, state="all"):
        yield _issue(repository, issue), moment(issue, "updated_at")


def _comments(github: GitHub, repository: str, since: datetime) -> Iterator[Change]:
    for comment in _updated(github, f"/repos/{repository}/issues/comments", since):
        if number := _number_in(comment, "issue_url"):
            yield Reference(repository, "issue", number), moment(comment, "updated_at")


def _review_comments(github: GitHub, repository: str, since: datetime) -> Iterator[Change]:
    for comment in _updated(github, f"/repos/{repository}/pulls/comments", since):
        if number := _number_in(comment, "pull_request_url"):
            yield Reference(repository, "pull_request", number), moment(comment, "updated_at")


def _number_in(comment: Json, key: str) -> str | None:
    number = (text(comment, key) or "").rpartition("/")[2]
    return number if number.isdecimal() else None


def _commit_comments(github: GitHub, repository: str, since: datetime) -> Iterator[Change]:
    """This list has no `since` and runs from the oldest, so it is read from its last page back."""
    path = f"/repos/{repository}/comments"
    first, links = github.page(path)
    last = int(links.get("last", {}).get("page", 1))
    for number in range(last, max(0, last - MOST_PAGES), -1):
        comments = first if number == 1 else github.page(path, page=number)[0]
        for comment in comments:
            changed, commit = moment(comment, "updated_at"), text(comment, "commit_id")
            if commit and (changed or since) >= since:
                yield Reference(repository, "commit", commit), changed
        if comments and (moment(comments[0], "created_at") or since) < since:
            return
