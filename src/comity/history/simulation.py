"""Plans after each comment of a recorded thread, and applies the effects to a copy in memory."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field, replace
from datetime import datetime

from comity.analysis.derailment.forecast import Forecast
from comity.core.thread import Comment
from comity.history.recorded_thread import EARLIEST, RecordedThread
from comity.policy import effects
from comity.policy.config import Config
from comity.policy.effects import Effect
from comity.policy.history import History, Step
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
    past: RecordedThread, config: Config, is_new: Callable[[Comment], bool]
) -> Iterator[ReplayedEffect]:
    """The policy sees only what had been written by then. No effect changes what people wrote."""
    own = {label.casefold() for label in config.labels.model_dump().values()}
    simulated = _SimulatedThread(
        [label for label in past.thread.labels if label.casefold() not in own]
    )
    now = EARLIEST
    for number, comment in enumerate(past.thread.comments, 1):
        simulated.comments.append(replace(comment, removed=False))
        if comment.by_bot:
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
            ),
            now,
            past.verdicts,
            forecast,
            fresh=frozenset({comment.id}),
            history=simulated.history,
            notes=tuple(simulated.notes.values()),
            commands=tuple(each for each in past.commands if each.comment in written),
            newcomers=frozenset({comment.author or ""} if is_new(comment) else ()),
        )
        for effect in plan(situation):
            simulated.apply(effect, now)
            yield ReplayedEffect(
                number, comment, forecast.probability if forecast else None, effect
            )


def _forecast_after(past: RecordedThread, number: int) -> Forecast | None:
    if past.forecast is None or not past.curve_fits:
        return None
    curve = past.forecast.curve[:number]
    return replace(past.forecast, probability=curve[-1], curve=curve, tier="built-in")


@dataclass
class _SimulatedThread:
    """The thread as GitHub and the ledger would hold it."""

    labels: list[str]
    comments: list[Comment] = field(default_factory=list)
    locked: bool = False
    notes: dict[str, Note] = field(default_factory=dict)
    history: History = field(default_factory=History)

    def apply(self, effect: Effect, now: datetime) -> None:
        about = effect.about
        match effect:
            case effects.Label():
                self.labels.append(effect.label)
            case effects.Unlabel():
                self.labels.remove(effect.label)
            case effects.Lock() | effects.Unlock():
                self.locked = isinstance(effect, effects.Lock)
            case effects.Post():
                self._write(f"comity-{len(self.notes)}", effect.body)
            case effects.Edit():
                self._write(effect.comment.id, effect.body)
                about = None
            case effects.Hide() | effects.Unhide():
                hidden = isinstance(effect, effects.Hide)
                self.comments = [
                    replace(each, removed=hidden) if each.id == effect.comment.id else each
                    for each in self.comments
                ]
        step = Step(effect.name, effect.subject, about.id if about else "", "done", now)
        self.history = History((*self.history.steps, step))

    def _write(self, name: str, body: str) -> None:
        [self.notes[name]] = notes_in([Comment(name, body, "comity[bot]")], lambda _login: True)
