"""One run's use of a chat model: opens it late, keeps to the budget, and reports failures."""

from __future__ import annotations

import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from pathlib import Path
from typing import Any, TypeVar

from comity.core.errors import ModelError
from comity.models.chat.fitting import ChatTurn, fit
from comity.models.chat.form import Form, MalformedAnswerError
from comity.models.chat.likelihood import weighed
from comity.models.chat.model import ChatModel, ContextFullError, Deadline, OutOfTimeError, Prompt
from comity.models.chat.prompts import Prompts
from comity.models.chat.source import Endpoint, HubFile, Source, read_source
from comity.models.chat.speech import repeats

Result = TypeVar("Result")

_MOST_FAILURES = 3
"""In a row. After them the model is taken to be out of order."""


class Chat:
    """`ask` raises ModelError. Work that asks goes through `attempt`, which warns instead."""

    def __init__(
        self, model: str, budget: float, warn: Callable[[str], None], prompts: Path | None = None
    ) -> None:
        self.prompts = Prompts(prompts)
        self.stopped = False
        """The model will not be asked again in this run."""
        self._value = model
        self._budget = self._seconds_left = budget
        self._warn = warn
        self._warned: set[str] = set()
        self._failures = 0

    @property
    def name(self) -> str:
        """Safe to publish: it holds no key, no credentials and no local folder."""
        return self._source.name

    def check(self) -> None:
        """Warn now of a value that names no model, because `auto` may never come to ask it."""
        self.attempt(lambda: self._source)

    def identity(self) -> str | None:
        """Tells this model and these prompts from all others. None if either cannot be read."""
        try:
            return f"{self._source.identity} {self.prompts.fingerprint}"
        except ModelError as error:
            self.stopped = True
            self._report(str(error))
            return None

    def attempt(self, work: Callable[[], Result]) -> Result | None:
        """Do work that needs the model. When it fails, warn and give None."""
        if self.stopped:
            return None
        try:
            result = work()
        except OutOfTimeError:
            self.stopped = True
            self._report(f"its time budget of {self._budget:g} seconds is spent")
        except MalformedAnswerError as error:
            self._report(str(error))
        except ModelError as error:
            self._failures += 1
            self.stopped |= self._failures >= _MOST_FAILURES
            self._report(str(error))
        else:
            self._failures = 0
            return result
        return None

    def ask(
        self, prompt: str, form: Form, turns: Sequence[ChatTurn], variables: Mapping[str, object]
    ) -> dict[str, Any]:
        """Render a prompt with as many of the turns as fit, and give the checked answer."""
        if not self._seconds_left > 0:
            raise OutOfTimeError
        model = self._model
        deadline = Deadline(time.monotonic() + self._seconds_left)
        try:
            while True:
                deadline.check()
                fitted = fit(
                    turns,
                    lambda text, omitted: self.prompts.render(
                        prompt, {**variables, "text": text, "omitted": omitted}
                    ),
                    lambda candidate: model.fits(candidate, form),
                )
                with suppress(ContextFullError):
                    completion = model.complete(fitted, form, deadline)
                    return weighed(form, _own(form.read(completion.text), fitted), completion.steps)
        finally:
            self._seconds_left = deadline.end - time.monotonic()

    def open(self) -> ChatModel:
        """Load the model, or connect to it. `ask` does so when it first needs to."""
        return _open(self._source)

    @cached_property
    def _source(self) -> Source:
        return self._once(lambda: read_source(self._value))

    @cached_property
    def _model(self) -> ChatModel:
        return self._once(self.open)

    def _once(self, step: Callable[[], Result]) -> Result:
        """A model that cannot be found or loaded is not tried again."""
        try:
            return step()
        except ModelError:
            self.stopped = True
            raise

    def _report(self, cause: str) -> None:
        message = f"The chat model {'is off for this run' if self.stopped else 'failed'}: {cause}."
        if message not in self._warned:
            self._warned.add(message)
            self._warn(message)


def _own(answer: dict[str, Any], prompt: Prompt) -> dict[str, Any]:
    """A model that copies an example has not judged what it was given."""
    if any(isinstance(value, str) and repeats(value, prompt.system) for value in answer.values()):
        raise MalformedAnswerError("it repeats the prompt's example")
    return answer


def _open(source: Source) -> ChatModel:
    if isinstance(source, Endpoint):
        from comity.models.chat.remote import RemoteModel

        return RemoteModel(source)
    from comity.models.chat.local import LocalModel

    if isinstance(source, HubFile):
        from comity.models.chat.download import download

        return LocalModel(download(source))
    return LocalModel(source.path)
