"""Made-up threads with chosen scores, played through the policy without the model."""

from datetime import UTC, datetime, timedelta

from comity.analysis.contribution.verdict import Verdict
from comity.analysis.derailment.forecast import Forecast
from comity.core.flags import ALL_FLAGS, Flag
from comity.core.thread import Comment, Thread
from comity.history.recorded_thread import RecordedThread
from comity.history.simulation import simulate
from comity.models.reading import Reading
from comity.policy.config import Config

START = datetime(2026, 1, 1, tzinfo=UTC)
CALM, TENSE, HOT = 0.1, 0.5, 0.9


def turn(author="ana", point=CALM, *, hours=1, association="NONE", verdict=None, **scores):
    """A comment `hours` after the last, with the forecast after it and the model's scores."""
    return (
        author,
        point,
        hours,
        association,
        verdict or {},
        {"F1": scores.get("positive", 0)} | scores,
    )


def _verdict(name, scores, fields):
    if scores.get("breach", 0) >= 0.5:
        classification, flags = "negative", (Flag.F7,)
    elif scores.get("positive", 0) >= 0.5:
        classification, flags = "positive", (Flag.F1,)
    else:
        classification, flags = "neutral", ()
    return Verdict(name, classification, flags, (), (), scores, "m", **fields)


def played(turns, config=None, commands=(), covered=ALL_FLAGS, forecast=None, **thread):
    """Each effect as the number of the comment that caused it, and a few words."""
    comments, verdicts, readings, at = [], {}, {}, START
    for number, (author, _, hours, association, fields, scores) in enumerate(turns, 1):
        name, at = str(number), at + timedelta(hours=hours)
        comments.append(Comment(name, "", author, at, association=association))
        verdicts[name], readings[name] = _verdict(name, scores, fields), Reading(scores)
    curve = tuple(each[1] for each in turns)
    forecast = Forecast("o/r#1", curve[-1], "", curve, "m", **(forecast or {}))
    past = RecordedThread(
        Thread("o/r#1", "", tuple(comments), **thread), verdicts, forecast, commands, None, {}
    )
    acts = simulate(past, Config.model_validate(config or {}), lambda _: True, readings, covered)
    return [(act.number, _words(act.effect.to_json())) for act in acts]


def _words(effect):
    detail = next(filter(None, map(effect.get, ("label", "purpose", "finding", "reason"))), "")
    return f"{effect['effect']} {detail.removeprefix('comity:')}".strip()
