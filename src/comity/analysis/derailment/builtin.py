"""The built-in forecaster: a small model over the scores of a thread's comments."""

from __future__ import annotations

from collections.abc import Sequence

from comity.analysis.derailment.forecast import Forecast
from comity.analysis.derailment.signals import probabilities
from comity.analysis.derailment.summary import summarise, turning_point
from comity.analysis.derailment.trigger import trigger_of
from comity.analysis.derailment.turns import Turn, turns_of
from comity.core.languages import main_language
from comity.core.thread import Thread
from comity.models.builtin import BuiltinModel
from comity.models.reading import Reading


class BuiltinForecaster:
    def __init__(self, model: BuiltinModel) -> None:
        self._model = model

    def forecast(self, thread: Thread, previous: Forecast | None = None) -> Forecast:
        return self.from_readings(thread, self._model.read_comments(thread.contributions))

    def from_readings(self, thread: Thread, readings: Sequence[Reading]) -> Forecast:
        """`readings` has one for each comment. No text is read."""
        comments = thread.comments
        turns = turns_of(comments, readings)
        risks = self._risks(turns)
        curve, public_curve = _curve(len(comments), turns, risks), None
        if any(each.skipped == "language" or each.public_scores is not None for each in readings):
            public = turns_of(comments, [each.in_public() for each in readings])
            alone = _curve(len(comments), public, self._risks(public))
            public_curve = tuple(map(min, curve, alone))
        turned = turning_point(turns, risks)
        trigger = trigger_of(turns, self._model.fitted("trigger")) if turned else None
        return Forecast(
            id=thread.id,
            probability=risks[-1] if risks else 0.0,
            summary=summarise(comments, readings, risks, trigger),
            curve=curve,
            model=self._model.name_for(readings),
            turning_point=turned.number if turned else None,
            trigger=trigger,
            language=main_language(turn.reading.languages for turn in turns),
            unread=tuple(number for number, each in enumerate(readings, 1) if each.unread),
            public_curve=public_curve,
        )

    def _risks(self, turns: Sequence[Turn]) -> list[float]:
        return probabilities(turns, self._model.fitted("forecaster")) if turns else []


def _curve(length: int, turns: Sequence[Turn], risks: Sequence[float]) -> tuple[float, ...]:
    """A comment that is no turn leaves the probability where it was."""
    by_number = {turn.number: risk for turn, risk in zip(turns, risks, strict=True)}
    curve = [0.0]
    for number in range(1, length + 1):
        curve.append(by_number.get(number, curve[-1]))
    return tuple(curve[1:])
