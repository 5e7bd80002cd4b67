"""The sentence and the score behind a replayed alert, from which a threshold can be chosen."""

from __future__ import annotations

from dataclasses import dataclass

from comity.analysis.contribution.verdict import Judge
from comity.core.thread import Comment, Thread
from comity.history.simulation import ReplayedEffect
from comity.ledger.records import DismissedText, VerdictRecord
from comity.ledger.store import Ledger
from comity.policy.commands import digest
from comity.policy.effects import Alert


@dataclass(frozen=True)
class Evidence:
    score: float | None
    """What the threshold is compared with: a comment's `breach`, or the thread's forecast."""
    sentence: str | None


class Texts:
    """The comments of the files that were read. Of a ledger's, only dismissed ones have a text."""

    def __init__(self, judge: Judge) -> None:
        self._judge = judge
        self._bodies: dict[str, str] = {}

    def keep(self, thread: Thread) -> None:
        self._bodies |= {digest(comment): comment.body for comment in thread.contributions}

    def behind(self, act: ReplayedEffect, ledger: Ledger) -> Evidence | None:
        """None unless the effect is an alert that rests on a score."""
        alert = act.effect
        if not isinstance(alert, Alert) or alert.finding == "pile-on":
            return None
        score = alert.verdict.scores.get("breach") if alert.verdict else act.probability
        comment = alert.comment or act.cause
        return Evidence(score, self._sentence(ledger, alert.thread, comment.id))

    def _sentence(self, ledger: Ledger, thread: str, comment: str) -> str | None:
        if not (record := ledger.latest(VerdictRecord, thread, comment)):
            return None
        dismissed = ledger.latest(DismissedText, thread, comment, record.digest)
        if not (body := dismissed.body if dismissed else self._bodies.get(record.digest)):
            return None
        [verdict] = self._judge.judge([Comment(comment, body)])
        return next((reason.sentence for reason in verdict.reasons if reason.sentence), None)
