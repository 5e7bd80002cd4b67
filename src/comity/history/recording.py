"""Puts a thread into the ledger with all that reports and replays need. It acts on nothing."""

from __future__ import annotations

from collections.abc import Sequence

from comity.analysis.analysts import Analysts
from comity.analysis.contribution.teaching import TaughtJudge
from comity.analysis.incivility.follow_up import FITTED, escalation_risk
from comity.analysis.incivility.metric import measure
from comity.core.errors import ModelError
from comity.core.thread import Comment, Thread
from comity.history.assessment import Assessor
from comity.ledger.records import IncivilityRecord, Outline, VerdictRecord
from comity.ledger.store import Ledger
from comity.ledger.threads import record_thread
from comity.models.builtin import BuiltinModel
from comity.models.reading import Reading
from comity.policy.config import Config


def record_analyses(ledger: Ledger, thread: Thread, analysts: Analysts) -> None:
    """Judge, forecast and measure. Without examples, a verdict by the same weights stands."""
    assessor = Assessor(analysts, ledger, Config())
    stored = ledger.current(VerdictRecord, thread.id, tier="built-in", deleted=False)
    anew = not analysts.builtin.made(verdict.model for verdict in stored)
    assessor.judge(thread, anew=anew or isinstance(analysts.judge, TaughtJudge))
    assessor.forecast(thread, anew=anew)
    record_measures(ledger, thread, analysts.builtin)
    record_thread(ledger, thread)


def record_measures(ledger: Ledger, thread: Thread, model: BuiltinModel) -> None:
    """Its incivility and its outline. Call it with the forecast, whose readings it shares."""
    comments = thread.contributions
    readings = model.read_comments(comments)
    incivility = measure(comments, readings)
    ledger.note(
        IncivilityRecord(
            thread=thread.id,
            score=incivility.score,
            counted=incivility.counted,
            model=model.name_for(readings),
            escalation_risk=_risk(comments, readings, model),
        ),
        Outline(
            thread=thread.id,
            comments=tuple(comment.id for comment in comments),
            hidden=tuple(comment.id for comment in comments if comment.removed),
            by_members=tuple(comment.id for comment in comments if comment.by_member),
            labels=thread.labels,
        ),
    )


def _risk(
    comments: Sequence[Comment], readings: Sequence[Reading], model: BuiltinModel
) -> float | None:
    """It only ranks threads, so weights that have no reply forecast will do without."""
    try:
        fitted = model.fitted(FITTED)
    except ModelError:
        return None
    return escalation_risk(comments, readings, fitted)
