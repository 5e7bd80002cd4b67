"""The exam in which a chat model must beat the built-in tier before a run acts on its answers."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from importlib.resources import files

import yaml
from pydantic import BaseModel, ValidationError

from comity.analysis.contribution.builtin import BuiltinJudge
from comity.analysis.contribution.chat import ask_opinion
from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.analysis.derailment.chat import ChatForecaster
from comity.analysis.derailment.forecast import Forecast
from comity.core.thread import Comment, Thread
from comity.models.builtin import BuiltinModel
from comity.models.chat.form import MalformedAnswerError
from comity.models.chat.session import Chat

_FILE = files(__package__) / "exam.yml"
_ALARMS = ("negative", "tense")


@dataclass(frozen=True)
class Question:
    subject: Comment | Thread
    right: str
    """A comment's class, or for a thread `calm` or `tense`, which includes hot."""


def questions() -> list[Question]:
    given = yaml.safe_load(_FILE.read_bytes())
    asked = [
        Question(Comment(f"{right}-{number}", body), right)
        for right, bodies in given["comments"].items()
        for number, body in enumerate(bodies)
    ]
    for right, threads in given["threads"].items():
        for number, turns in enumerate(threads):
            posts = (Comment(str(n), body, author) for n, (author, body) in enumerate(turns))
            asked.append(Question(Thread(f"{right}-{number}", "", tuple(posts)), right))
    return asked


class Marks(BaseModel):
    """The right answers of each kind, and the breaches or tension seen where there is none."""

    comments: int
    threads: int
    false_alarms: int

    @classmethod
    def of(cls, asked: Sequence[Question], answers: Mapping[str, str]) -> Marks:
        right = [each.subject for each in asked if answers[each.subject.id] == each.right]
        wrong = [answers[each.subject.id] for each in asked if each.subject not in right]
        comments = sum(isinstance(subject, Comment) for subject in right)
        alarms = sum(answer in _ALARMS for answer in wrong)
        return cls(comments=comments, threads=len(right) - comments, false_alarms=alarms)

    def beats(self, other: Marks) -> bool:
        """More are right in all, no fewer of either kind, and there are no more false alarms."""
        gains = (self.comments - other.comments, self.threads - other.threads)
        return min(gains) >= 0 and sum(gains) > 0 and self.false_alarms <= other.false_alarms

    def __str__(self) -> str:
        return (
            f"right comments {self.comments}, right threads {self.threads}, "
            f"false alarms {self.false_alarms}"
        )


class Progress(BaseModel):
    """What is kept of an exam. It holds no generated text."""

    answers: Mapping[str, str] = {}
    chat: Marks | None = None
    """None until every question is answered."""
    builtin: Marks | None = None

    @classmethod
    def read(cls, stored: str | bytes) -> Progress:
        """An exam whose record is missing or damaged starts again."""
        try:
            return cls.model_validate_json(stored)
        except ValidationError:
            return cls()

    @property
    def finished(self) -> bool:
        return bool(self.chat and self.builtin)

    @property
    def passed(self) -> bool:
        return bool(self.chat and self.builtin and self.chat.beats(self.builtin))

    def __str__(self) -> str:
        """Follows the model's name in a sentence."""
        if self.finished:
            result = "passed" if self.passed else "failed"
            return f"{result} its exam ({self.chat}; for the built-in tier, {self.builtin})"
        if self.answers:
            return f"has answered {len(self.answers)} of its exam's {len(questions())} questions"
        return "has not taken its exam"


@dataclass(frozen=True)
class Exam:
    chat: Chat
    builtin: BuiltinModel

    def key(self) -> str | None:
        """Changes with either model, a prompt or a question. None if the chat tier is unusable."""
        identity = self.chat.identity()
        if identity is None:
            return None
        paper = f"{identity} {self.builtin.full_name} ".encode() + _FILE.read_bytes()
        return hashlib.sha256(paper).hexdigest()[:24]

    def sit(self, progress: Progress, keep: Callable[[Progress], None]) -> Progress:
        """Go on as far as the budget allows. `keep` gets the progress after each answer."""
        if progress.finished:
            return progress
        asked = questions()
        for subject in (each.subject for each in asked if each.subject.id not in progress.answers):
            if answer := self.chat.attempt(partial(self._chat_answer, subject)):
                keep(progress := Progress(answers={**progress.answers, subject.id: answer}))
        if all(each.subject.id in progress.answers for each in asked):
            own = {each.subject.id: self._builtin_answer(each.subject) for each in asked}
            progress = Progress(
                chat=Marks.of(asked, progress.answers), builtin=Marks.of(asked, own)
            )
            keep(progress)
        return progress

    def _chat_answer(self, subject: Comment | Thread) -> str:
        """The model's own, before the built-in tier limits it. A malformed one is wrong."""
        try:
            if isinstance(subject, Comment):
                return ask_opinion(self.chat, subject, explained=()).classification
            builtin = BuiltinForecaster(self.builtin)
            first = builtin.forecast(subject)
            return _answer_of(ChatForecaster(builtin, self.chat).ask(subject, first))
        except MalformedAnswerError:
            return "malformed"

    def _builtin_answer(self, subject: Comment | Thread) -> str:
        if isinstance(subject, Comment):
            return BuiltinJudge(self.builtin).judge([subject])[0].classification
        return _answer_of(BuiltinForecaster(self.builtin).forecast(subject))


def _answer_of(forecast: Forecast) -> str:
    return "calm" if forecast.level == "calm" else "tense"
