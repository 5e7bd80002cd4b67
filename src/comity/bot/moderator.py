"""Visits a thread: gathers its situation, plans, reads it again before writing, and acts."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import UTC, datetime

from comity.bot import partial
from comity.bot.account import Account
from comity.bot.commands import new_commands, read_commands
from comity.bot.execution import Executor
from comity.bot.outcome import Outcome
from comity.bot.thanks import with_thanks
from comity.bot.visit import Visit
from comity.core.flags import ALL_FLAGS, Flag
from comity.core.thread import Comment, Thread
from comity.github import lookups
from comity.github.client import GitHub, NotFound, RateLimited
from comity.github.references import Reference
from comity.history.assessment import Assessor
from comity.history.recording import record_measures
from comity.ledger.handled import record_handled, with_handled
from comity.ledger.records import Outline, ThreadRecord
from comity.ledger.store import Ledger
from comity.ledger.threads import (
    chat_levels,
    edited_in,
    history_of,
    record_dismissals,
    record_thread,
)
from comity.policy import breaches, reminder
from comity.policy.commands import Command, is_only_a_command
from comity.policy.config import Config
from comity.policy.effects import React, ThreadEffect
from comity.policy.history import History
from comity.policy.markers import notes_in
from comity.policy.planning import explain, is_left_alone, plan
from comity.policy.situation import Situation

_Planned = tuple[Situation, list[ThreadEffect]]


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
    covered: tuple[Flag, ...] = ALL_FLAGS
    """The flags that the project's code of conduct holds."""
    marks_handled: bool = False
    """The records of alerts will not reach the next run, so it needs others to go by."""

    def visit(self, visit: Visit) -> bool:
        """Bring one thread to how it should stand. False if something is left to do."""
        try:
            situation, effects = self._from_the_end(visit) or self._from_the_whole(visit)
        except NotFound as error:
            self.outcome.warn(f"{visit.reference.id} is gone, or cannot be read: {error}")
            return True
        except RateLimited as error:
            if not (thread := visit.as_in_event()):
                raise
            self.outcome.warn(f"Only the event's own words are judged, until the sweep: {error}")
            situation, effects = self._from_the_event(visit, thread)
        self.outcome.read(situation)
        for entry in explain(situation):
            if entry.effect is None or entry.effect in effects:
                self.outcome.explain(f"{situation.thread.id}: {entry}")
        finished = self.executor.carry_out(situation, effects)
        if finished and self.marks_handled:
            record_handled(self.ledger, situation)
        return finished

    def _from_the_whole(self, visit: Visit) -> _Planned:
        thread = visit.read(self.github, reuse_event=True)
        situation = self._assess(visit, self._gather(visit, thread))
        if _may_write(visit, situation):
            situation = self._reread(visit, situation)
        return situation, plan(situation)

    def _from_the_end(self, visit: Visit) -> _Planned | None:
        """For a long thread whose start is on record. None if it must be read whole after all."""
        if not self.ledger.latest(ThreadRecord, visit.reference.id):
            return None
        outline = self.ledger.latest(Outline, visit.reference.id)
        thread = visit.read_end(self.github, len(outline.comments) if outline else 0)
        if not thread or any(new_commands(thread, self.ledger)):
            return None
        if (situation := self._gather(visit, thread)).whole:
            return None
        situation = self._assess(visit, situation)
        if _may_write(visit, situation):
            history = self._with_timeline(situation)
            situation = partial.with_labels_of_timeline(replace(situation, history=history))
        effects = partial.plan_from_the_end(situation, is_edit=visit.edited)
        return None if effects is None else (situation, effects)

    def _from_the_event(self, visit: Visit, thread: Thread) -> _Planned:
        """With no ledger, only the comments before a breach tell that its alert is one of many."""
        situation, alerts = self._only_judged(visit, thread)
        # Where findings are concealed, a breach's run must not be the longer or the larger one.
        may_alert = (alerts or self.outcome.concealed) and self.executor.alerter.channels
        if may_alert and (end := visit.read_without_rest(self.github)):
            return self._only_judged(visit, end)
        return situation, alerts

    def _only_judged(self, visit: Visit, thread: Thread) -> _Planned:
        situation = self._gather(visit, thread)
        if self.judges and not is_left_alone(self.config, thread, situation.commands):
            verdicts = self.assessor.judge(situation.thread, situation.fresh)
            situation = replace(situation, verdicts=verdicts)
        return situation, partial.plan_from_the_event(situation)

    def _gather(self, visit: Visit, thread: Thread) -> Situation:
        """All but the models' findings."""
        now, config = datetime.now(UTC), self.config
        notes = notes_in(thread.comments, self.account.is_comity)
        own = {note.comment.id for note in notes}
        history = with_handled(history_of(self.ledger, thread.id), self.ledger, thread)
        edited = edited_in(self.ledger, thread)
        commands = read_commands(thread, self.github, self.ledger, self.outcome)
        fresh = visit.fresh(thread) | edited
        if visit.retitled and not self._is_breach(thread.title):
            fresh -= {thread.comments[0].id}
        fresh |= history.unfinished_comments()
        if whole := visit.whole or _is_recheck(commands, fresh):
            fresh = frozenset(comment.id for comment in thread.comments)
        orders = {command.comment for command in commands}

        def prepared(comment: Comment) -> Comment:
            is_ignored = comment.bot or comment.id in own or config.ignore.has_user(comment.author)
            is_ignored |= comment.id in orders and is_only_a_command(comment)
            updated_at = comment.updated_at or (now if comment.id in edited else None)
            return replace(comment, bot=is_ignored, updated_at=updated_at)

        thread = replace(thread, comments=tuple(map(prepared, thread.comments)))
        situation = Situation(config, thread, now, None, None, fresh, history, notes, commands)
        if clerk := self.executor.alerter.clerk:
            situation = clerk.with_decisions(situation)
        has_channel = self.executor.alerter.reaches_anyone
        return replace(situation, has_channel=has_channel, whole=whole, covered=self.covered)

    def _is_breach(self, title: str) -> bool:
        sentences = self.assessor.analysts.builtin.sentences(title)
        return any(reading["breach"] >= self.config.thresholds.breach for _, reading in sentences)

    def _assess(self, visit: Visit, situation: Situation) -> Situation:
        thread, fresh = situation.thread, situation.fresh
        if is_left_alone(self.config, thread, situation.commands):
            self.outcome.remark(f"{thread.id} is muted, or has a label that is ignored.")
            return situation
        if not thread.unread:
            record_thread(self.ledger, thread)
        # A new title is put on record, or the sweep would take it for an edit that was missed.
        if not _needs_a_model(situation) and not visit.retitled:
            return situation
        anew = situation.whole
        if self.judges:
            situation = replace(situation, verdicts=self.assessor.judge(thread, fresh, anew=anew))
            record_dismissals(self.ledger, situation)
        if self.forecasts and thread.kind != "commit":
            situation = replace(situation, forecast=self.assessor.forecast(thread, anew=anew))
            if not thread.unread:
                record_measures(self.ledger, thread, self.assessor.analysts.builtin)
            if self.assessor.analysts.chat:
                situation = replace(situation, chat_levels=chat_levels(self.ledger, thread.id))
        situation = self._with_readings(situation)
        return with_thanks(
            situation, self.assessor.analysts, self.github, self.ledger, self.outcome
        )

    def _with_readings(self, situation: Situation) -> Situation:
        """Of the few comments that a reminder or thanks depends on. All have been scored before."""
        wanted = {c.id for c, verdict in situation.judged() if verdict.classification == "positive"}
        wanted &= situation.fresh
        if situation.level in ("tense", "hot"):
            wanted |= {comment.id for comment in reminder.latest_comments(situation)}
        comments = [each for each in situation.thread.contributions if each.id in wanted]
        readings = self.assessor.analysts.builtin.read_comments(comments)
        by_id = {each.id: reading for each, reading in zip(comments, readings, strict=True)}
        return replace(situation, readings=by_id)

    def _with_timeline(self, situation: Situation) -> History:
        reference, labels = Reference.of(situation.thread), situation.labels.used
        with self.outcome.optional("the thread's timeline"):
            changes = lookups.timeline(self.github, reference, self.account.is_comity, labels)
            return replace(situation.history, changes=changes)
        return situation.history

    def _reread(self, visit: Visit, first: Situation) -> Situation:
        """The models may have taken minutes, in which people and other runs have gone on."""
        history = self._with_timeline(first)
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
    labels = situation.labels.used
    spoke = any(c.id in situation.fresh and not c.by_bot for c in situation.thread.comments)
    ordered = any(command.comment in situation.fresh for command in situation.commands)
    return spoke or ordered or bool(situation.notes) or any(map(situation.has_label, labels))


def _may_write(visit: Visit, situation: Situation) -> bool:
    """Whether more than a reaction may follow. An ordinary comment needs no second read."""
    if situation.config.mode in ("observe", "advise"):
        return False
    if any(not isinstance(effect, React) for effect in plan(situation)):
        return True
    standing = breaches.standing(situation)
    if visit.comment and not (visit.edited or visit.deleted):
        # One more harsh comment changes nothing, and a pile-on would spend the rate limit on it.
        return any(breach.comment.id in situation.fresh for breach in standing)
    return situation.level in ("tense", "hot") or bool(standing)


def _words(thread: Thread) -> list[tuple[str, str]]:
    return [(comment.id, comment.body) for comment in thread.contributions if not comment.by_bot]
