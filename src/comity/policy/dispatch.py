"""Turns an effect into calls on a writer: GitHub in a run, a copy in memory in a replay."""

from __future__ import annotations

from typing import Protocol, assert_never

from comity.core.thread import Comment
from comity.policy import effects
from comity.policy.effects import ThreadWrite


class ThreadWriter(Protocol):
    def post(self, body: str) -> None: ...
    def edit(self, comment: Comment, body: str) -> None: ...
    def label(self, label: str) -> None: ...
    def unlabel(self, label: str) -> None: ...
    def react(self, comment: Comment, reaction: str, add: bool) -> None: ...
    def hide(self, comment: Comment, reason: str) -> None: ...
    def unhide(self, comment: Comment) -> None: ...
    def lock(self, lock: bool) -> None: ...


def apply(effect: ThreadWrite, writer: ThreadWriter) -> None:
    match effect:
        case effects.Post():
            writer.post(effect.body)
        case effects.Edit():
            writer.edit(effect.comment, effect.body)
        case effects.Label():
            writer.label(effect.label)
        case effects.Relabel():
            writer.unlabel(effect.label)
            writer.label(effect.label)
        case effects.Unlabel():
            writer.unlabel(effect.label)
        case effects.React() | effects.Unreact():
            writer.react(effect.comment, effect.reaction, isinstance(effect, effects.React))
        case effects.Hide():
            writer.hide(effect.comment, effect.reason)
        case effects.Unhide():
            writer.unhide(effect.comment)
        case effects.Lock() | effects.Unlock():
            writer.lock(isinstance(effect, effects.Lock))
        case _:
            assert_never(effect)
