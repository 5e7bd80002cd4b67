"""Keeps a chat model that has not passed its exam out of a run's decisions."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from comity.analysis.analysts import Analysts
from comity.analysis.contribution.chat import ask_opinion, may_be_sent
from comity.analysis.contribution.verdict import Reason, Verdict
from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.analysis.derailment.chat import ChatForecaster
from comity.analysis.derailment.forecast import Forecast
from comity.bot.context import RunContext
from comity.core.thread import Comment, Thread
from comity.evaluation.exam import Exam, Progress
from comity.ledger.records import ExamRecord
from comity.models.chat.session import Chat
from comity.policy.effects import Alert
from comity.policy.situation import Situation

_LIMIT = "Its opinion appears only in private alerts: see docs/chat.md."


@dataclass(frozen=True)
class Probation:
    run: RunContext
    exam: Exam
    key: str
    progress: Progress

    def examine(self) -> None:
        """With the time that the run's own questions have left. The result holds from the next."""
        if self.progress.finished or self.run.settings.dry_run:
            return
        progress = self.progress

        def keep(latest: Progress) -> None:
            nonlocal progress
            progress = latest

        try:
            self.exam.sit(progress, keep)
        finally:
            self.run.ledger.note(ExamRecord(subject=self.key, progress=progress.model_dump_json()))
        self.run.outcome.remark(f"After this run, the chat model {progress}.")

    def with_opinions(
        self, situation: Situation, alerts: Sequence[Alert]
    ) -> tuple[Situation, list[Alert]]:
        """Copies for the private channels, in which what is reported has the model's opinion."""
        verdicts, forecast, told = dict(situation.verdicts or {}), situation.forecast, []
        for alert in alerts:
            if alert.comment and alert.verdict:
                verdicts[alert.comment.id] = self._on_comment(alert.comment, alert.verdict)
                told.append(replace(alert, verdict=verdicts[alert.comment.id]))
            elif alert.forecast and alert.finding in ("tense", "hot"):
                forecast = self._on_thread(situation.thread, alert.forecast)
                told.append(replace(alert, forecast=forecast))
            else:
                told.append(alert)
        return replace(situation, verdicts=situation.verdicts and verdicts, forecast=forecast), told

    def _on_comment(self, comment: Comment, verdict: Verdict) -> Verdict:
        chat = self.exam.chat
        if not may_be_sent(comment, verdict):
            return verdict
        if not (opinion := chat.attempt(lambda: ask_opinion(chat, comment))):
            return verdict
        said = ", ".join((opinion.classification, *opinion.flags))
        reason = Reason("opinion", self._worded(f"{said}. {opinion.why}"))
        return replace(verdict, reasons=(*verdict.reasons, reason))

    def _on_thread(self, thread: Thread, forecast: Forecast) -> Forecast:
        forecaster = ChatForecaster(BuiltinForecaster(self.exam.builtin), self.exam.chat, "always")
        second = forecaster.review(thread, forecast)
        if second is None or second.tier != "chat":
            return forecast
        said = self._worded(f"a {second.probability:.0%} chance. {second.summary}")
        return replace(forecast, summary=f"{forecast.summary} {said}")

    def _worded(self, said: str) -> str:
        return f"Not acted on: the unproven chat model {self.exam.chat.name} says {said}".strip()


def limit_to_earned_say(
    run: RunContext, analysts: Analysts, chat: Chat
) -> tuple[Analysts, Probation | None]:
    """The analysts that the run may act on, and the probation of a chat model that is left out."""
    alone, exam = Analysts.without_chat(analysts.builtin), Exam(chat, analysts.builtin)
    if (key := exam.key()) is None:
        return alone, None
    record = run.ledger.latest(ExamRecord, subject=key)
    progress = Progress.read(record.progress if record else "")
    if progress.passed:
        return analysts, None
    run.outcome.remark(f"The chat model {exam.chat.name} {progress}. {_LIMIT}")
    return alone, Probation(run, exam, key, progress)
