"""Asks the tiers about each case."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Generic, TypeVar

from tqdm import tqdm

from comity.analysis.analysts import ModelChoice
from comity.analysis.contribution.builtin import BuiltinJudge
from comity.analysis.contribution.chat import ChatJudge
from comity.analysis.contribution.examples import read_examples
from comity.analysis.contribution.teaching import TaughtJudge
from comity.analysis.contribution.verdict import Verdict
from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.analysis.derailment.chat import DEFAULT_VARIANT, ChatForecaster
from comity.analysis.derailment.forecast import Forecast
from comity.core.errors import ModelError
from comity.core.thread import Comment, Thread
from comity.evaluation.answers import Run, read_answer
from comity.evaluation.cases import LabelledCase
from comity.evaluation.journal import Journal
from comity.evaluation.values import Target
from comity.models.builtin import BuiltinModel
from comity.models.chat.session import Chat
from comity.readers.record import InputRecord

Item = TypeVar("Item")


@dataclass(frozen=True)
class Contestant(Generic[Item]):
    name: str
    ask: Callable[[Item], Verdict | Forecast | None]
    """Gives None when the chat model fails. A built-in result must not count as its answer."""
    settings: str = ""
    """What else decides its answers."""


class Tiers:
    """The contestants that a choice of models gives. All of them share the loaded models."""

    def __init__(self, choice: ModelChoice, builtin: bool, warn: Callable[[str], None]) -> None:
        self._model = BuiltinModel(choice.model, {})
        self._with_builtin = builtin
        self._examples = read_examples(choice.examples) if choice.examples else ()
        self._when = choice.chat_when
        self._chat = (
            Chat(choice.chat, choice.chat_budget, warn, choice.prompts) if choice.chat else None
        )

    def judges(self) -> Iterator[Contestant[Comment]]:
        builtin = BuiltinJudge(self._model)
        teacher = TaughtJudge(builtin, self._model, lambda: self._examples)

        def first(comment: Comment) -> Verdict:
            return builtin.judge([comment])[0]

        def taught(plain: Contestant[Comment]) -> Contestant[Comment]:
            def ask(comment: Comment) -> Verdict | None:
                verdict = plain.ask(comment)
                return teacher.review(comment, verdict) if isinstance(verdict, Verdict) else None

            if not self._examples:
                return plain
            known = hashlib.sha256(ascii(self._examples).encode()).hexdigest()
            return Contestant(f"{plain.name} with examples", ask, f"{plain.settings} {known}")

        if self._with_builtin:
            yield taught(Contestant(self._model.name, first))
        if self._chat:
            judge = ChatJudge(builtin, self._chat, self._when, explains="none")
            yield taught(self._chatting(self._chat, lambda each: judge.review(each, first(each))))

    def forecasters(self, variants: Sequence[str]) -> Iterator[Contestant[Thread]]:
        builtin = BuiltinForecaster(self._model)

        def review(forecaster: ChatForecaster, thread: Thread) -> Forecast | None:
            return forecaster.review(thread, builtin.forecast(thread))

        if self._with_builtin:
            yield Contestant(self._model.name, builtin.forecast)
        if self._chat:
            for variant in variants:
                forecaster = ChatForecaster(builtin, self._chat, self._when, variant)
                yield self._chatting(self._chat, partial(review, forecaster), variant)

    def _chatting(
        self,
        chat: Chat,
        review: Callable[[Item], Verdict | Forecast | None],
        variant: str = DEFAULT_VARIANT,
    ) -> Contestant[Item]:
        def ask(item: Item) -> Verdict | Forecast | None:
            result = review(item)
            if result is None and chat.stopped:
                raise ModelError("the chat model stopped; with --save, a new run goes on from here")
            return result

        name = chat.name + (" (auto)" if self._when == "auto" else "")
        name += "" if variant == DEFAULT_VARIANT else f" [{variant}]"
        return Contestant(name, ask, f"{self._model.name} {chat.prompts.fingerprint}")


def compete(
    contestant: Contestant[Item],
    cases: Sequence[LabelledCase[Item]],
    target: Target | None,
    journal: Journal,
) -> Run:
    """Ask about each case that the journal has no answer for, and show progress."""
    run = Run(contestant.name)
    for case in tqdm(cases, desc=contestant.name, unit="case", delay=2, mininterval=1):
        question = ascii((contestant.name, contestant.settings, target, case.id, case.item))
        fingerprint = hashlib.sha256(question.encode()).hexdigest()[:16]
        if saved := journal.get(fingerprint):
            run.answers[case.id] = read_answer(InputRecord.of(saved, "the saved answers"), target)
        elif result := contestant.ask(case.item):
            answer = read_answer(InputRecord.of(result.to_json(), contestant.name), target)
            run.answers[case.id] = answer
            line = {"id": case.id, "model": run.name, "probability": answer.probability}
            journal.add(fingerprint, {**line, **_details(result, target)})
    return run


def _details(result: Verdict | Forecast, target: Target | None) -> dict[str, object]:
    if isinstance(result, Forecast):
        return {"summary": result.summary}
    return {"target": target, "classification": result.classification, "flags": result.flags}
