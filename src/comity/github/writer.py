"""Carries out effects on GitHub: by REST where it has a way, and otherwise by GraphQL."""

from __future__ import annotations

from contextlib import suppress
from typing import Any
from urllib.parse import quote

from comity.core.thread import Comment, Thread
from comity.github.client import GitHub, GitHubError, Json, NotFound
from comity.github.payloads import comment_path, part, text
from comity.github.references import Reference

_REACTIONS = {"+1": "THUMBS_UP"}
"""GraphQL's names, where they are not REST's in capitals."""
_LABEL = """
query Label($owner: String!, $name: String!, $label: String!) {
  repository(owner: $owner, name: $name) { label(name: $label) { id } }
}"""


class Writer:
    """The `ThreadWriter` for one thread on GitHub."""

    def __init__(self, github: GitHub, thread: Thread) -> None:
        self._github = github
        self._thread = thread
        self._reference = Reference.of(thread)
        self._by_graphql = thread.kind == "discussion"
        self.posted_as: str | None = None
        """The login that GitHub gave as the author of the last post."""

    def post(self, body: str) -> None:
        reference = self._reference
        if self._by_graphql:
            node = self._thread.node_id
            self._mutate("addDiscussionComment", repeatable=False, discussionId=node, body=body)
            return
        on_commit = f"{reference.api}/commits/{reference.key}"
        path = f"{on_commit if reference.kind == 'commit' else reference.issue_api}/comments"
        posted = self._github.send("POST", path, {"body": body}, repeatable=False)
        self.posted_as = text(part(posted, "user"), "login")

    def edit(self, comment: Comment, body: str) -> None:
        if path := comment_path(self._reference, comment.kind, comment.id):
            self._send("PATCH", path, {"body": body})
        else:
            self._mutate("updateDiscussionComment", commentId=comment.node_id, body=body)

    def label(self, label: str) -> None:
        if not self._by_graphql:
            self._send("POST", f"{self._reference.issue_api}/labels", {"labels": [label]})
            return
        # REST makes a missing label on the way. GraphQL wants one that exists.
        node = self._label_id(label) or text(
            part(self._send("POST", f"{self._reference.api}/labels", {"name": label})), "node_id"
        )
        self._mutate("addLabelsToLabelable", labelableId=self._thread.node_id, labelIds=[node])

    def unlabel(self, label: str) -> None:
        if not self._by_graphql:
            with suppress(NotFound):
                self._send("DELETE", f"{self._reference.issue_api}/labels/{quote(label, safe='')}")
        elif node := self._label_id(label):
            thread = self._thread.node_id
            self._mutate("removeLabelsFromLabelable", labelableId=thread, labelIds=[node])

    def _label_id(self, label: str) -> str | None:
        owner, name = self._reference.repository.split("/")
        found = self._github.query(_LABEL, owner=owner, name=name, label=label)
        return text(part(found, "repository", "label"), "id")

    def react(self, comment: Comment, reaction: str, add: bool) -> None:
        path = comment_path(self._reference, comment.kind, comment.id)
        if add and path and comment.kind != "review":
            self._send("POST", f"{path}/reactions", {"content": reaction})
        else:
            name = "addReaction" if add else "removeReaction"
            content = _REACTIONS.get(reaction, reaction.upper())
            self._mutate(name, subjectId=comment.node_id, content=content)

    def hide(self, comment: Comment, reason: str) -> None:
        self._mutate("minimizeComment", subjectId=comment.node_id, classifier=reason.upper())

    def unhide(self, comment: Comment) -> None:
        self._mutate("unminimizeComment", subjectId=comment.node_id)

    def lock(self, lock: bool) -> None:
        path, node = f"{self._reference.issue_api}/lock", self._thread.node_id
        if self._by_graphql:
            # A discussion's lock has no reason.
            self._mutate("lockLockable" if lock else "unlockLockable", lockableId=node)
        elif lock:
            self._send("PUT", path, {"lock_reason": "too heated"})
        else:
            self._send("DELETE", path)

    def _send(self, verb: str, path: str, body: Json | None = None) -> Any:
        return self._github.send(verb, path, body, repeatable=True)

    def _mutate(self, name: str, *, repeatable: bool = True, **fields: Any) -> None:
        """Every mutation of GitHub's takes one input, whose type is named after it."""
        if None in fields.values():
            raise GitHubError(f"{name} needs a node id, and GitHub gave none")
        kind = f"{name[0].upper()}{name[1:]}Input"
        mutation = f"mutation($input: {kind}!) {{ {name}(input: $input) {{ clientMutationId }} }}"
        self._github.mutate(mutation, repeatable=repeatable, input=fields)
