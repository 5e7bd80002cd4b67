"""Finds a thread's slash commands, checks who gave them, and records them."""

from __future__ import annotations

from collections.abc import Iterator

from comity.bot.outcome import Outcome
from comity.core.thread import Comment, Thread
from comity.github import lookups
from comity.github.client import GitHub
from comity.github.references import Reference
from comity.ledger.records import CommandRecord
from comity.ledger.store import Ledger
from comity.ledger.threads import commands_of, record_command
from comity.policy.commands import Command, changed_at, command_in


def read_commands(
    thread: Thread, github: GitHub, ledger: Ledger, outcome: Outcome
) -> tuple[Command, ...]:
    """The honoured commands. They are read from the thread, so a lost event or state loses none.

    What a command covers depends on all that came before it, so only a whole thread gives new ones.
    """
    for comment, command in () if thread.unread else new_commands(thread, ledger):
        if (honoured := _can_write(thread, comment, github, outcome)) is not None:
            record_command(ledger, thread.id, command, honoured, changed_at(comment))
        if not honoured:
            outcome.remark(f"A command in {thread.id} was ignored: it needs write access.")
        elif command.name == "unknown":
            outcome.remark(f"A command in {thread.id} was not understood, so it changed nothing.")
    return commands_of(ledger, thread.id)


def new_commands(thread: Thread, ledger: Ledger) -> Iterator[tuple[Comment, Command]]:
    for comment in thread.comments:
        if command := command_in(comment, thread):
            known = ledger.latest(CommandRecord, thread.id, subject=comment.id)
            if not known or (known.name, known.given_at) != (command.name, changed_at(comment)):
                yield comment, command


def _can_write(thread: Thread, comment: Comment, github: GitHub, outcome: Outcome) -> bool | None:
    """None when GitHub did not say, so that it is asked again."""
    if not comment.author or comment.association == "OWNER":
        return bool(comment.author)
    with outcome.optional("a check of write access"):
        return lookups.can_write(github, Reference.of(thread).repository, comment.author)
    return None
