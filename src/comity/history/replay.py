"""What Comity would have done in each recorded thread. No text is scored, and nothing written."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.analysis.derailment.forecast import Forecast
from comity.core.thread import Thread
from comity.history.authors import AuthorHistory
from comity.history.recorded_thread import RecordedThread, recorded_threads
from comity.history.simulation import ReplayedEffect, simulate
from comity.ledger.conduct import flags_in_force
from comity.ledger.readings import Readings
from comity.ledger.store import Ledger
from comity.models.builtin import BuiltinModel
from comity.models.reading import Reading
from comity.policy.config import Config

_NO_LOGINS = (
    "no author is on record, as in a public ledger, "
    "so `ignore.users`, thank-you comments and repeats are not replayed"
)
_NO_CURVE = (
    "some threads were forecast by other weights, or not at all, and their curves cannot be "
    "redrawn for this config: `comity scan` forecasts them again"
)


@dataclass(frozen=True)
class Replayed:
    thread: Thread
    peak: float | None
    """The highest probability that it reached."""
    acts: tuple[ReplayedEffect, ...]


def replay(
    ledger: Ledger, config: Config, model: BuiltinModel, warn: Callable[[str], None]
) -> Iterator[Replayed]:
    """`model` is opened only where `ignore.users` or a missing outline changes a curve."""
    authors = AuthorHistory(config)
    for past in recorded_threads(ledger):
        authors.add(past)
    warnings = set()
    readings = Readings(ledger)
    for past in recorded_threads(ledger):
        if not authors.any_known:
            warnings.add(_NO_LOGINS)
        replayed = _without_ignored(past, config)
        if replayed.thread != past.thread or not past.curve_fits:
            if forecast := _forecast_again(replayed, model, readings):
                replayed = replace(replayed, forecast=forecast)
            else:
                warnings.add(_NO_CURVE)
        replayed = replace(replayed, verdicts=dict(authors.verdicts(replayed)))
        is_new = partial(authors.is_new, replayed.thread)
        scores = {c: found for c, key in past.reading_keys.items() if (found := readings.get(key))}
        covered = flags_in_force(ledger, past.thread.repository or "")
        acts = tuple(simulate(replayed, config, is_new, scores, covered))
        curve = replayed.forecast.curve if replayed.forecast and replayed.curve_fits else ()
        yield Replayed(past.thread, max(curve, default=None), acts)
    for warning in sorted(warnings):
        warn(warning)


def _without_ignored(past: RecordedThread, config: Config) -> RecordedThread:
    """As in a live run, an ignored user counts as a bot."""
    comments = (
        replace(comment, bot=True) if config.ignore.has_user(comment.author) else comment
        for comment in past.thread.comments
    )
    return replace(past, thread=replace(past.thread, comments=tuple(comments)))


def _forecast_again(past: RecordedThread, model: BuiltinModel, stored: Readings) -> Forecast | None:
    """None unless the ledger has these weights' reading of each comment."""
    builtin = {verdict.model for verdict in past.verdicts.values() if verdict.tier != "chat"}
    if not (builtin and model.made(builtin)):
        return None
    readings = []
    for comment in past.thread.comments:
        key = None if comment.by_bot else past.reading_keys.get(comment.id)
        if (reading := stored.get(key) if key else Reading(skipped="empty")) is None:
            return None
        readings.append(reading)
    return BuiltinForecaster(model).from_readings(past.thread, readings)
