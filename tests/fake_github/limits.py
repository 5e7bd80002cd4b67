"""What GitHub lets a workflow's token do: its permissions, and its hourly allowance."""

import re
from collections import Counter
from dataclasses import dataclass, field
from datetime import datetime, timedelta

from tests.fake_github.world import now

_SCOPES = {"issue": "issues", "pull_request": "pull-requests", "discussion": "discussions"}
_SCOPES["commit"] = "contents"
_BY_FOLDER = {
    "actions": "actions",
    "comments": "contents",
    "commits": "contents",
    "contents": "contents",
    "git": "contents",
    "pulls": "pull-requests",
}


def permits(github, request):
    """`github.granted` is a job's `permissions`, or None for a token that may do anything."""
    if github.granted is None or not uses_workflow_token(github, request):
        return True
    enough = ("write",) if request.is_write else ("read", "write")
    scopes = _graphql_scopes(github, request) if request.path == "/graphql" else None
    scopes = scopes or _rest_scopes(github, request)
    return not scopes or any(github.granted.get(scope) in enough for scope in scopes)


def uses_workflow_token(github, request):
    return request.headers.get("Authorization", "").endswith(f" {github.token}")


def _rest_scopes(github, request):
    """Any one of them is enough."""
    found = re.fullmatch(rf"/repos/{github.repository}/([a-z]+)/?([^/]*)/?([^/]*).*", request.path)
    if not found:
        return ()
    folder, first, second = found.groups()
    if folder in _BY_FOLDER:
        return (_BY_FOLDER[folder],)
    if folder == "issues" and request.verb == "POST" and not first:
        return ("issues",)
    topics = [github.topic(first)]
    if first == "comments" and second:
        topics = [post.topic for post in github.posts() if str(post.id) == second]
    known = [_SCOPES[topic.kind] for topic in topics if topic]
    return (known or ("issues", "pull-requests")) if folder in ("issues", "labels") else ()


def _graphql_scopes(github, request):
    text, variables = request.body["query"], request.body["variables"]
    if request.is_write:
        named = list(variables["input"].values())
        return [_SCOPES[post.topic.kind] for post in github.posts() if post.node_id in named]
    if re.search(r"discussions?\(", text):
        return ("discussions",)
    return ("contents",) if "object(" in text else ()


@dataclass
class RateLimit:
    """REST and GraphQL each have this many calls in an hour, which starts with the first."""

    hourly: int = 1000
    used: Counter = field(default_factory=Counter)
    resets_at: datetime | None = None

    def status(self, resource):
        if not self.resets_at or now() >= self.resets_at:
            self.resets_at = now() + timedelta(hours=1)
            self.used.clear()
        used, reset = self.used[resource], int(self.resets_at.timestamp())
        return {"limit": self.hourly, "used": used, "remaining": self.hourly - used, "reset": reset}

    def spend(self, resource):
        """Whether the call may be made, and the headers of its answer."""
        allowed = self.status(resource)["remaining"] > 0
        self.used[resource] += allowed
        fields = {**self.status(resource), "resource": resource}
        return allowed, {f"x-ratelimit-{name}": value for name, value in fields.items()}

    def leave(self, calls, resource="core"):
        self.spend(resource)
        self.used[resource] = self.hourly - calls
