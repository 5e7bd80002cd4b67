"""Maintainers' slash commands: how they are written, and what those that were honoured mean."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from itertools import takewhile
from typing import Literal, cast

from comity.core.thread import Comment, Thread

Name = Literal["dismiss", "recheck", "mute", "unmute", "unknown"]

_LINE = re.compile(
    r"/comity(?![\w/.-])\s*(?:(dismiss|recheck|mute|unmute)(?![\w-]))?(.*)", re.IGNORECASE
)
_ANCHOR = re.compile(r"\b(?:[a-z]+comment-|pullrequestreview-|discussion_r|issue-)\d+|#r\d+")
_REFERENCE = re.compile(r"://|[#@]\w|\w\.\w+/|\d{4}|-\d|^\d+$")
"""A word that points at something, where other words only give a reason."""
_THREAD_NUMBER = re.compile(r"/(?:issues|pull|discussions)/(\d+)")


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
    lines = list(plain_lines(comment.body))
    matches = [(n, found) for n, line in enumerate(lines) if (found := _LINE.fullmatch(line))]
    if not matches:
        return None
    place, found = next((pair for pair in matches if pair[1][1]), matches[0])
    name = cast(Name, (found[1] or "unknown").lower())
    if name != "dismiss":
        return Command(name, comment.id)
    links_below = takewhile(lambda line: "://" in line.split()[0], lines[place + 1 :])
    words = " ".join((found[2], *links_below)).split()
    targets = [_target(word, thread) for word in words if _REFERENCE.search(word)]
    earlier = takewhile(lambda each: each.id != comment.id, thread.comments)
    # Nobody dismisses a finding about themselves.
    others = {each.id for each in earlier if not comment.author or each.author != comment.author}
    if not others.issuperset(targets):
        return Command("unknown", comment.id)
    covered = [
        each for each in _seen_by(comment, thread.contributions) if each.id in (targets or others)
    ]
    return Command(name, comment.id, {each.id: digest(each) for each in covered}, not targets)


def is_only_a_command(comment: Comment) -> bool:
    return all(_LINE.fullmatch(line.strip()) for line in comment.body.splitlines() if line.strip())


def is_muted(commands: Iterable[Command]) -> bool:
    switches = [command.name for command in commands if command.name in ("mute", "unmute")]
    return switches[-1:] == ["mute"]


def is_dismissed(comment: Comment, commands: Iterable[Command]) -> bool:
    """A dismissal is of the words that stood then. An edit is judged afresh."""
    return any(command.covers.get(comment.id) == digest(comment) for command in commands)


def changed_at(comment: Comment) -> datetime | None:
    return comment.updated_at or comment.created_at


def plain_lines(body: str) -> Iterable[str]:
    """Those outside quotes, lists and code."""
    from markdown_it import MarkdownIt

    for token in MarkdownIt("commonmark").disable("inline").parse(body):
        if token.type == "inline" and token.level == 1:
            yield from filter(None, map(str.strip, token.content.splitlines()))


def _target(link: str, thread: Thread) -> str | None:
    """The id of the comment that a link names, if that can be in this thread."""
    number = _THREAD_NUMBER.search(link)
    is_elsewhere = number and thread.number and number[1] != str(thread.number)
    return None if is_elsewhere else comment_named_by(link)


def comment_named_by(link: str) -> str | None:
    if not (anchor := _ANCHOR.search(link)):
        return None
    return "opening" if anchor[0].startswith("issue-") else anchor[0].replace("#r", "discussion_r")


def _seen_by(command: Comment, comments: Iterable[Comment]) -> Iterable[Comment]:
    """The comments before the command that have not been edited since."""
    given = changed_at(command)
    for comment in comments:
        changed = changed_at(comment)
        if comment.id == command.id:
            return
        if not (given and changed and changed > given):
            yield comment
