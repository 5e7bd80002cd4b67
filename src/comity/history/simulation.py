"""Plans after each comment of a recorded thread, and applies the effects to a copy in memory."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime

from comity.analysis.derailment.forecast import Forecast
from comity.core.flags import Flag
from comity.core.thread import Comment
from comity.history.recorded_thread import EARLIEST, RecordedThread
from comity.ledger.threads import effect_record
from comity.models.reading import Reading
from comity.policy.config import Config
from comity.policy.dispatch import apply
from comity.policy.effects import Alert, Effect, ThreadEffect
from comity.policy.history import History
from comity.policy.markers import Note, notes_in
from comity.policy.planning import plan
from comity.policy.situation import Situation


@dataclass(frozen=True)
class ReplayedEffect:
    """An effect, and the comment whose event would have caused it."""

    number: int
    """That comment's place in the thread. The opening post is 1."""
    cause: Comment
    probability: float | None
    effect: Effect


def simulate(
    past: RecordedThread,
    config: Config,
    is_new: Callable[[Comment], bool],
    readings: Mapping[str, Reading],
    covered: tuple[Flag, ...],
) -> Iterator[ReplayedEffect]:
    """The policy sees only what had been written by then. No effect changes what people wrote."""
    own = {label.casefold() for label in config.labels.used}
    simulated = _SimulatedThread(
        [label for label in past.thread.labels if label.casefold() not in own]
    )
    now, closed_at = EARLIEST, past.thread.closed_at or EARLIEST
    orders = {command.comment for command in past.commands}
    for number, comment in enumerate(past.thread.comments, 1):
        simulated.comments.append(replace(comment, removed=False))
        if comment.by_bot and comment.id not in orders:
            continue
        now = max(now, comment.created_at or now)
        forecast = _forecast_after(past, number)
        written = {each.id for each in simulated.comments} if past.commands else ()
        situation = Situation(
            config,
            replace(
                past.thread,
                comments=tuple(simulated.comments),
                labels=tuple(simulated.labels),
                locked=simulated.locked,
                closed=past.thread.closed and closed_at <= now,
            ),
            now,
            past.verdicts,
            forecast,
            fresh=frozenset({comment.id}),
            history=simulated.history,
            notes=tuple(simulated.notes.values()),
            commands=tuple(each for each in past.commands if each.comment in written),
            newcomers=frozenset({comment.author or ""} if is_new(comment) else ()),
            readings=readings,
            covered=covered,
        )
        for effect in plan(situation):
            simulated.carry_out(effect, now)
            yield ReplayedEffect(
                number, comment, forecast.probability if forecast else None, effect
            )


def _forecast_after(past: RecordedThread, number: int) -> Forecast | None:
    if past.forecast is None or not past.curve_fits:
        return None
    curve = past.forecast.curve[:number]
    return replace(
        past.forecast,
        probability=curve[-1],
        curve=curve,
        tier="built-in",
        unread=tuple(each for each in past.forecast.unread if each <= number),
        public_curve=past.forecast.public_curve and past.forecast.public_curve[:number],
    )


@dataclass
class _SimulatedThread:
    """A `ThreadWriter` that keeps the thread as GitHub and the ledger would hold it."""

    labels: list[str]
    comments: list[Comment] = field(default_factory=list)
    locked: bool = False
    notes: dict[str, Note] = field(default_factory=dict)
    history: History = field(default_factory=History)

    def carry_out(self, effect: ThreadEffect, now: datetime) -> None:
        if not isinstance(effect, Alert):
            apply(effect, self)
        step = effect_record(effect, "done").revised(at=now).step()
        self.history = History((*self.history.steps, step))

    def post(self, body: str) -> None:
        self._write(f"comity-{len(self.notes)}", body)

    def edit(self, comment: Comment, body: str) -> None:
        self._write(comment.id, body)

    def label(self, label: str) -> None:
        self.labels.append(label)

    def unlabel(self, label: str) -> None:
        self.labels.remove(label)

    def react(self, comment: Comment, reaction: str, add: bool) -> None:
        """A `Comment` holds no reactions. The policy finds them in the history."""

    def hide(self, comment: Comment, reason: str) -> None:
        self._set_hidden(comment, True)

    def unhide(self, comment: Comment) -> None:
        self._set_hidden(comment, False)

    def lock(self, lock: bool) -> None:
        self.locked = lock

    def _set_hidden(self, comment: Comment, hidden: bool) -> None:
        self.comments = [
            replace(each, removed=hidden) if each.id == comment.id else each
            for each in self.comments
        ]

    def _write(self, name: str, body: str) -> None:
        [self.notes[name]] = notes_in([Comment(name, body, "comity[bot]")], lambda _login: True)
