"""The chat tier's forecaster: a summary of the dynamics, then a probability from that alone."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial

from comity.analysis.derailment.chat_transcript import Transcript
from comity.analysis.derailment.forecast import Forecast, Forecaster
from comity.core.thread import Thread
from comity.models.chat import ChatWhen
from comity.models.chat.fitting import ChatTurn
from comity.models.chat.form import Form, MalformedAnswerError, Probability, Sentences
from comity.models.chat.prompts import as_data
from comity.models.chat.session import Chat
from comity.models.chat.speech import plain_speech

DOUBTFUL = 0.2
"""From this built-in probability, `auto` asks the chat model."""

DEFAULT_VARIANT = "least-to-most"
VARIANTS: dict[str, tuple[str, str | None]] = {
    DEFAULT_VARIANT: ("summary", None),
    "few-shot": ("summary-few-shot", None),
    "no-intentions": ("summary", "intentions"),
    "no-strategies": ("summary", "strategies"),
    "no-sentiment": ("summary", "sentiment"),
    "no-triggers": ("summary", "triggers"),
}
"""The ways to write a summary: the prompt, and the step that it leaves out."""

_SUMMARY = Form({"summary": Sentences(6)})
_PROBABILITY = Form({"probability": Probability()})


@dataclass(frozen=True)
class ChatForecaster:
    builtin: Forecaster
    chat: Chat
    when: ChatWhen = "auto"
    variant: str = DEFAULT_VARIANT

    def forecast(self, thread: Thread, previous: Forecast | None = None) -> Forecast:
        first = self.builtin.forecast(thread)
        return self.review(thread, first, previous) or first

    def review(
        self, thread: Thread, first: Forecast, previous: Forecast | None = None
    ) -> Forecast | None:
        """The forecast that stands after the built-in one, or None when the chat model failed."""
        if self.when == "auto" and first.probability < DOUBTFUL:
            return first
        if not Transcript.of(thread).spoken:
            return first
        return self.chat.attempt(partial(self.ask, thread, first, previous))

    def ask(self, thread: Thread, first: Forecast, previous: Forecast | None = None) -> Forecast:
        """The chat model's forecast of a thread in which someone spoke. Raises ModelError."""
        transcript = Transcript.of(thread)
        method = f"{self.chat.name} {self.variant} {self.chat.prompts.fingerprint}"
        covered = transcript.covered_by(previous.digest, method) if previous else 0
        if previous and covered == len(transcript.spoken):
            summary, probability = previous.summary, previous.probability
        else:
            so_far = previous.summary if previous and covered else None
            summary = self._summarise(transcript, covered, so_far)
            answer = self.chat.ask("probability", _PROBABILITY, [ChatTurn(summary)], {})
            probability = answer["probability"]
        return replace(
            first,
            probability=probability,
            summary=summary,
            model=self.chat.name,
            tier="chat",
            digest=transcript.digest(method),
        )

    def _summarise(self, transcript: Transcript, covered: int, so_far: str | None) -> str:
        prompt, without = VARIANTS[self.variant]
        variables = {"without": without, "previous": so_far and as_data(so_far)}
        turns = transcript.turns(covered)
        generated = self.chat.ask(prompt, _SUMMARY, turns, variables)["summary"]
        sources = [*(prose for _, prose in transcript.spoken), *(turn.text for turn in turns)]
        summary = plain_speech(generated, sources, transcript.logins)
        if not summary:
            raise MalformedAnswerError("it holds no summary that is safe to store")
        return summary
