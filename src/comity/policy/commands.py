"""Maintainers' slash commands: how they are written, and what those that were honoured mean."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from typing import Literal, cast

from comity.core.thread import Comment, Thread

Name = Literal["dismiss", "recheck", "mute", "unmute"]

_LINE = re.compile(r"/comity\s+(dismiss|recheck|mute|unmute)(?![\w-])(.*)", re.IGNORECASE)
_ANCHOR = re.compile(r"\b(?:[a-z]+comment-|pullrequestreview-|discussion_r|issue-)\d+|#r\d+")


@dataclass(frozen=True)
class Command:
    name: Name
    comment: str
    """The id of the comment that gave it."""
    covers: Mapping[str, str] = field(default_factory=dict)
    """What `dismiss` clears: the digest of each comment's text, by the comment's id."""
    whole_thread: bool = True
    """False when `dismiss` links to one comment, and so leaves the forecast standing."""


def digest(comment: Comment) -> str:
    """Tells one version of a comment's text from another."""
    return hashlib.sha256(comment.body.encode(errors="replace")).hexdigest()[:16]


def command_in(comment: Comment, thread: Thread) -> Command | None:
    """The command that starts a line, outside quotes and code. The caller checks who gave it."""
    if comment.by_bot or comment.kind == "opening" or "/comity" not in comment.body.lower():
        return None
    found = next(filter(None, map(_LINE.fullmatch, _plain_lines(comment.body))), None)
    if not found:
        return None
    name = cast(Name, found[1].lower())
    if name != "dismiss":
        return Command(name, comment.id)
    targets = {_comment_id(anchor) for anchor in _ANCHOR.findall(found[2])}
    covered = [
        each
        for each in _seen_by(comment, thread.contributions)
        if each.id in targets or not targets
    ]
    return Command(name, comment.id, {each.id: digest(each) for each in covered}, not targets)


def is_muted(commands: Iterable[Command]) -> bool:
    switches = [command.name for command in commands if command.name in ("mute", "unmute")]
    return switches[-1:] == ["mute"]


def is_dismissed(comment: Comment, commands: Iterable[Command]) -> bool:
    """A dismissal is of the words that stood then. An edit is judged afresh."""
    return any(command.covers.get(comment.id) == digest(comment) for command in commands)


def changed_at(comment: Comment) -> datetime | None:
    return comment.updated_at or comment.created_at


def _plain_lines(body: str) -> Iterable[str]:
    from markdown_it import MarkdownIt

    for token in MarkdownIt("commonmark").disable("inline").parse(body):
        if token.type == "inline" and token.level == 1:
            yield from map(str.strip, token.content.splitlines())


def _comment_id(anchor: str) -> str:
    return "opening" if anchor.startswith("issue-") else anchor.replace("#r", "discussion_r")


def _seen_by(command: Comment, comments: Iterable[Comment]) -> Iterable[Comment]:
    """The comments before the command that have not been edited since."""
    given = changed_at(command)
    for comment in comments:
        changed = changed_at(comment)
        if comment.id == command.id:
            return
        if not (given and changed and changed > given):
            yield comment
