"""Visits a thread: gathers its situation, plans, reads it again before writing, and acts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import UTC, datetime

from comity.bot.account import Account
from comity.bot.commands import read_commands
from comity.bot.execution import Executor
from comity.bot.outcome import Outcome
from comity.bot.thanks import with_thanks
from comity.bot.visit import Visit
from comity.core.thread import Comment, Thread
from comity.github import lookups
from comity.github.client import GitHub, NotFound
from comity.github.references import Reference
from comity.history.assessment import Assessor
from comity.history.recording import record_measures
from comity.ledger.store import Ledger
from comity.ledger.threads import (
    edited_in,
    history_of,
    record_dismissals,
    record_thread,
)
from comity.policy import breaches
from comity.policy.commands import Command
from comity.policy.config import Config, Thanks
from comity.policy.effects import React
from comity.policy.markers import notes_in
from comity.policy.planning import explain, is_left_alone, plan
from comity.policy.situation import Situation


@dataclass(frozen=True)
class Moderator:
    github: GitHub
    ledger: Ledger
    config: Config
    assessor: Assessor
    executor: Executor
    account: Account
    outcome: Outcome
    judges: bool = True
    forecasts: bool = True

    def visit(self, visit: Visit) -> bool:
        """Bring one thread to how it should stand. False if something is left to do."""
        try:
            situation = self._assess(
                visit, self._gather(visit, visit.read(self.github, reuse_event=True))
            )
            if _may_write(situation):
                situation = self._reread(visit, situation)
        except NotFound as error:
            self.outcome.warn(f"{visit.reference.id} is gone, or cannot be read: {error}")
            return True
        self.outcome.read(situation)
        for entry in explain(situation):
            self.outcome.explain(f"{situation.thread.id}: {entry}")
        return self.executor.carry_out(situation, plan(situation))

    def _gather(self, visit: Visit, thread: Thread) -> Situation:
        """All but the models' findings."""
        now, config = datetime.now(UTC), self.config
        notes = notes_in(thread.comments, self.account.is_comity)
        own = {note.comment.id for note in notes}
        history = history_of(self.ledger, thread.id)
        edited = edited_in(self.ledger, thread)
        commands = read_commands(thread, self.github, self.ledger, self.outcome)
        fresh = visit.fresh(thread) | edited | history.unfinished_comments()
        if visit.whole or _is_recheck(commands, fresh):
            # To thank everyone at once for what they wrote long ago would be noise.
            fresh = frozenset(comment.id for comment in thread.comments)
            config = config.model_copy(update={"thanks": Thanks(reaction="none", comment="never")})

        def prepared(comment: Comment) -> Comment:
            is_ignored = comment.bot or comment.id in own or config.ignore.has_user(comment.author)
            updated_at = comment.updated_at or (now if comment.id in edited else None)
            return replace(comment, bot=is_ignored, updated_at=updated_at)

        thread = replace(thread, comments=tuple(map(prepared, thread.comments)))
        situation = Situation(config, thread, now, None, None, fresh, history, notes, commands)
        return replace(situation, has_channel=bool(self.executor.channels))

    def _assess(self, visit: Visit, situation: Situation) -> Situation:
        thread, fresh = situation.thread, situation.fresh
        if is_left_alone(self.config, thread, situation.commands):
            self.outcome.remark(f"{thread.id} is muted, or has a label that is ignored.")
            return situation
        record_thread(self.ledger, thread)
        if not _needs_a_model(situation):
            return situation
        anew = visit.whole or _is_recheck(situation.commands, fresh)
        if self.judges:
            situation = replace(situation, verdicts=self.assessor.judge(thread, fresh, anew=anew))
            record_dismissals(self.ledger, situation)
        if self.forecasts and thread.kind != "commit":
            situation = replace(situation, forecast=self.assessor.forecast(thread, anew=anew))
            record_measures(self.ledger, thread, self.assessor.analysts.builtin)
        return with_thanks(
            situation, self.assessor.analysts, self.github, self.ledger, self.outcome
        )

    def _reread(self, visit: Visit, first: Situation) -> Situation:
        """The models may have taken minutes, in which people and other runs have gone on."""
        history, labels = first.history, list(self.config.labels.model_dump().values())
        with self.outcome.optional("the thread's timeline"):
            reference = Reference.of(first.thread)
            changes = lookups.timeline(self.github, reference, self.account.is_comity, labels)
            history = replace(history, changes=changes)
        second = self._gather(visit, visit.read(self.github))
        second = replace(second, history=history, fresh=first.fresh | second.fresh)
        if _words(second.thread) != _words(first.thread):
            return self._assess(visit, second)
        # Only the first read says when the opening was edited. The second is newer in all else.
        hidden = {comment.id for comment in second.thread.comments if comment.removed}
        comments = tuple(replace(c, removed=c.id in hidden) for c in first.thread.comments)
        thread = replace(second.thread, comments=comments)
        return replace(first, thread=thread, history=history, notes=second.notes)


def _is_recheck(commands: tuple[Command, ...], fresh: frozenset[str]) -> bool:
    return any(command.name == "recheck" and command.comment in fresh for command in commands)


def _needs_a_model(situation: Situation) -> bool:
    """Whether a person wrote something new, or there is a finding that may no longer hold."""
    labels = situation.config.labels.model_dump().values()
    spoke = any(c.id in situation.fresh and not c.by_bot for c in situation.thread.comments)
    ordered = any(command.comment in situation.fresh for command in situation.commands)
    return spoke or ordered or bool(situation.notes) or any(map(situation.has_label, labels))


def _may_write(situation: Situation) -> bool:
    """Whether more than a reaction may follow. An ordinary comment needs no second read."""
    if situation.config.mode == "observe":
        return False
    troubled = situation.level in ("tense", "hot") or bool(breaches.standing(situation))
    return troubled or any(not isinstance(effect, React) for effect in plan(situation))


def _words(thread: Thread) -> list[tuple[str, str]]:
    return [(comment.id, comment.body) for comment in thread.contributions if not comment.by_bot]
