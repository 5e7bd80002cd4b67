"""Judges and forecasts a thread, and records both. It needs a ledger and models, but no GitHub."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, datetime, timedelta

from comity.analysis.analysts import Analysts
from comity.analysis.contribution.verdict import Verdict
from comity.analysis.derailment.forecast import Forecast, level_of
from comity.core.languages import NAMES
from comity.core.thread import Comment, Thread
from comity.ledger.people import LookUp, authors_of
from comity.ledger.records import Authorship, Dismissal, ForecastRecord, VerdictRecord, aware
from comity.ledger.store import Ledger
from comity.policy.breaches import with_repeats
from comity.policy.commands import digest
from comity.policy.config import Config

_MOST_EARLIER_BREACHES = 100


@dataclass(frozen=True)
class Assessor:
    analysts: Analysts
    ledger: Ledger
    config: Config
    look_up: LookUp = lambda _ids: {}
    """Finds the authors of breaches in other threads, where the ledger does not hold them."""

    def judge(
        self, thread: Thread, fresh: Collection[str] = (), *, anew: bool = False
    ) -> dict[str, Verdict]:
        """A verdict for each contribution. One on unchanged words stands, unless `anew`."""
        comments = [comment for comment in thread.contributions if not comment.by_bot]
        stored = (
            {} if anew else {r.comment: r for r in self.ledger.current(VerdictRecord, thread.id)}
        )
        verdicts = {
            comment.id: record.verdict()
            for comment in comments
            if (record := stored.get(comment.id))
            and _stands(record, comment, comment.id in fresh)
            and not self._may_read_more(record, comment)
        }
        if new := [comment for comment in comments if comment.id not in verdicts]:
            judged = self.analysts.judge.judge(new)
            verdicts |= {comment.id: v for comment, v in zip(new, judged, strict=True)}
            self._record(thread, new, verdicts)
            if breaches := [c for c in new if c.id in fresh and _is_negative(verdicts[c.id])]:
                verdicts |= {c.id: self._with_repeats(c, verdicts[c.id]) for c in breaches}
                self._record(thread, breaches, verdicts)
        return verdicts

    def forecast(self, thread: Thread, *, anew: bool = False) -> Forecast:
        stored = None if anew else self.ledger.latest(ForecastRecord, thread.id)
        forecast = self.analysts.forecaster.forecast(thread, stored.forecast if stored else None)
        thresholds = self.config.thresholds
        level = level_of(forecast.probability, thresholds.tense, thresholds.hot)
        public = forecast.public_curve and _rounded(forecast.public_curve)
        rounded = replace(forecast, curve=_rounded(forecast.curve), public_curve=public)
        if not thread.unread:
            self.ledger.note(ForecastRecord(thread=thread.id, forecast=rounded, level=level))
        return forecast

    def _may_read_more(self, record: VerdictRecord, comment: Comment) -> bool:
        """Other weights may read, or may act on, a language that the verdict's did not."""
        if record.tier == "chat" or not (record.skipped == "language" or record.public_scores):
            return False
        was_damaged = not NAMES.keys().isdisjoint(record.unread)
        return was_damaged or record.reading != self.analysts.builtin.key(comment.body)

    def _record(self, thread: Thread, new: Sequence[Comment], verdicts: dict[str, Verdict]) -> None:
        key = self.analysts.builtin.key
        self.ledger.note(
            *(VerdictRecord.of(thread.id, c, verdicts[c.id], key(c.body)) for c in new),
            *(Authorship(thread=thread.id, comment=c.id, login=c.author) for c in new if c.author),
        )

    def _with_repeats(self, comment: Comment, verdict: Verdict) -> Verdict:
        if not comment.author:
            return verdict
        rule = self.config.harassment
        since = (aware(comment.created_at) or datetime.now(UTC)) - timedelta(days=rule.days)
        recent = [
            record
            for record in self.ledger.current(VerdictRecord, classification="negative")
            if (record.written_at or record.at) >= since
            and not self.ledger.latest(Dismissal, record.thread, record.comment, record.digest)
        ]
        if len(recent) < rule.repeats:
            return verdict
        recent = sorted(recent, key=lambda record: record.at)[-_MOST_EARLIER_BREACHES:]
        authors = zip(recent, authors_of(self.ledger, recent, self.look_up), strict=True)
        threads = [record.thread for record, author in authors if author == comment.author.lower()]
        return with_repeats(verdict, threads, rule)


def _rounded(curve: Sequence[float]) -> tuple[float, ...]:
    return tuple(round(point, 3) for point in curve)


def _is_negative(verdict: Verdict | VerdictRecord) -> bool:
    return verdict.classification == "negative" and not verdict.skipped


def _stands(record: VerdictRecord, comment: Comment, fresh: bool) -> bool:
    """A fresh breach is judged again for its alert, because the ledger keeps no quotation."""
    wants_evidence = fresh and _is_negative(record) and record.tier == "built-in"
    return record.digest == digest(comment) and not record.deleted and not wants_evidence
