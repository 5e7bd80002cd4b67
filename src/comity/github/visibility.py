"""Asks GraphQL which comments are hidden, since REST says so only of a conversation's."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from comity.core.thread import Comment
from comity.github.client import GitHub, GitHubError
from comity.github.connections import nodes
from comity.github.payloads import text

_HIDDEN = """
query Hidden($ids: [ID!]!) {
  nodes(ids: $ids) { id ... on Minimizable { isMinimized minimizedReason } }
}"""


def with_visibility(github: GitHub, comments: Sequence[Comment]) -> list[Comment]:
    """Without a token, or an answer, they stay as REST gave them."""
    ids = [comment.node_id for comment in comments if comment.node_id and not comment.by_bot]
    reasons: dict[str | None, str | None] = {}
    with suppress(GitHubError):
        for start in range(0, len(ids), 100):
            for node in nodes(github.query(_HIDDEN, ids=ids[start : start + 100])):
                if node.get("isMinimized"):
                    reasons[node.get("id")] = text(node, "minimizedReason")
    return [
        replace(comment, removed=True, removal_reason=reasons[comment.node_id])
        if comment.node_id in reasons
        else comment
        for comment in comments
    ]
