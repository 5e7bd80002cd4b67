"""The event that started a workflow run, and what it asks of Comity."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from comity.core.decoding import decode
from comity.core.environment import Environment
from comity.core.errors import InputError
from comity.core.thread import Comment, CommentKind, ThreadKind
from comity.github.client import Json
from comity.github.payloads import comment_from, moment, part, text
from comity.github.references import REPOSITORY, Reference

Route = Literal["thread", "push", "schedule", "dispatch", "relay", "nothing"]

_THREAD_EVENTS: dict[str, tuple[str, CommentKind]] = {
    "issues": ("issue", "opening"),
    "issue_comment": ("issue", "comment"),
    "pull_request": ("pull_request", "opening"),
    "pull_request_target": ("pull_request", "opening"),
    "pull_request_review": ("pull_request", "review"),
    "pull_request_review_comment": ("pull_request", "review_comment"),
    "discussion": ("discussion", "opening"),
    "discussion_comment": ("discussion", "discussion_comment"),
}
"""For each event, the payload's key for the thread, and the kind of contribution."""
_OTHER_EVENTS: dict[str, Route] = {
    "push": "push",
    "schedule": "schedule",
    "workflow_dispatch": "dispatch",
    "workflow_run": "relay",
}
_ACTIONS = (None, "opened", "created", "submitted", "edited", "deleted")
_CHANGES = ("added", "modified", "removed")
_MOST_COMMITS = 20
"""A push's list of commits may be cut off from this length."""
_LARGEST = 32 * 2**20


@dataclass(frozen=True)
class Event:
    name: str
    repository: str
    payload: Json

    @classmethod
    def from_environment(cls, environment: Environment) -> Event:
        if not (name := environment.GITHUB_EVENT_NAME):
            raise InputError("GITHUB_EVENT_NAME is not set: `comity run` is a step of a workflow")
        path = environment.GITHUB_EVENT_PATH
        if not path and name in _THREAD_EVENTS:
            raise InputError(
                f"GITHUB_EVENT_PATH is not set, and the {name} event needs its payload"
            )
        payload = _read(Path(path)) if path else {}
        repository = environment.GITHUB_REPOSITORY or text(part(payload, "repository"), "full_name")
        if not repository or not re.fullmatch(REPOSITORY, repository, re.ASCII):
            raise InputError(f"GITHUB_REPOSITORY should be OWNER/REPO, not {repository or ''!r}")
        return cls(name, repository, payload)

    @property
    def action(self) -> str | None:
        return text(self.payload, "action")

    @property
    def route(self) -> Route:
        if self.name not in _THREAD_EVENTS:
            return _OTHER_EVENTS.get(self.name, "nothing")
        return "thread" if self.action in _ACTIONS and not self.comment.by_bot else "nothing"

    @property
    def is_retitling(self) -> bool:
        """Whether it edited a thread's title, and left the opening post as it was."""
        return self.action == "edited" and part(self.payload, "changes").keys() == {"title"}

    @property
    def private(self) -> bool:
        """False unless the payload says so, which a scheduled run's may not."""
        return part(self.payload, "repository").get("private") is True

    @property
    def read_only(self) -> bool:
        """Whether a fork or Dependabot caused this run, in which case its token cannot write."""
        if not self.name.startswith("pull_request") or self.name == "pull_request_target":
            return False
        pull = part(self.payload, "pull_request")
        source = text(part(pull, "head", "repo"), "full_name") or ""
        by_dependabot = part(pull, "user").get("login") == "dependabot[bot]"
        return by_dependabot or ("head" in pull and source.lower() != self.repository.lower())

    @property
    def on_default_branch(self) -> bool:
        """For a push. True unless the payload shows otherwise."""
        ref = text(self.payload, "ref")
        default = text(part(self.payload, "repository"), "default_branch")
        if ref and default:
            return ref == f"refs/heads/{default}"
        return not (ref or "").startswith("refs/tags/")

    @property
    def pushed_paths(self) -> frozenset[str] | None:
        """The files that a push changed. None if it does not list them all, as is usual."""
        commits = self.payload.get("commits")
        if not isinstance(commits, list) or not 0 < len(commits) < _MOST_COMMITS:
            return None
        lists = [[part(commit).get(key) for key in _CHANGES] for commit in commits]
        if self.payload.get("forced") or not all(map(any, lists)):
            return None
        named = (paths for each in lists for paths in each if isinstance(paths, list))
        return frozenset(str(path) for paths in named for path in paths)

    @property
    def head(self) -> Json:
        """The issue, pull request or discussion, as it was when the event happened."""
        return self._object(_THREAD_EVENTS[self.name][0])

    @property
    def reference(self) -> Reference:
        key = _THREAD_EVENTS[self.name][0]
        number = str(self.head.get("number", self.payload.get("number")))
        if not re.fullmatch("[0-9]{1,10}", number):
            raise self._lacks(f"{key}.number")
        kind: ThreadKind = "discussion" if key == "discussion" else "issue"
        if key == "pull_request" or self.head.get("pull_request") is not None:
            kind = "pull_request"
        return Reference(self.repository, kind, number)

    @property
    def comment(self) -> Comment:
        """The contribution that the event is about, as it was then."""
        kind = _THREAD_EVENTS[self.name][1]
        if kind == "opening":
            edited_at = moment(self.head, "updated_at") if self.action == "edited" else None
            return replace(comment_from(self.head, kind), updated_at=edited_at)
        key = "review" if kind == "review" else "comment"
        if not re.fullmatch("[0-9]+", str(self._object(key).get("id"))):
            raise self._lacks(f"{key}.id")
        return comment_from(self._object(key), kind)

    def _object(self, key: str) -> Json:
        if not (found := part(self.payload, key)):
            raise self._lacks(key)
        return found

    def _lacks(self, field: str) -> InputError:
        return InputError(f"GITHUB_EVENT_PATH: the {self.name} payload has no usable `{field}`")


def _read(path: Path) -> Json:
    try:
        with path.open("rb") as file:
            data = file.read(_LARGEST + 1)
    except OSError as error:
        raise InputError(f"{path}: cannot read GITHUB_EVENT_PATH: {error.strerror}") from error
    if len(data) > _LARGEST:
        raise InputError(f"{path}: the event is larger than the limit of {_LARGEST >> 20} MiB")
    try:
        payload = json.loads(decode(data, str(path)))
    except json.JSONDecodeError as error:
        raise InputError(
            f"{path}:{error.lineno}: the event is not valid JSON: {error.msg}"
        ) from None
    except (RecursionError, ValueError):
        raise InputError(
            f"{path}: the event is nested too deeply, or holds a huge number"
        ) from None
    if not isinstance(payload, dict):
        raise InputError(f"{path}: the event should be a JSON object")
    return payload
