"""The interface that a local model and an endpoint both answer."""

from __future__ import annotations

import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Protocol

from comity.core.errors import ModelError
from comity.models.chat.form import Form


class OutOfTimeError(ModelError):
    """The chat tier's time budget is spent."""


class ContextFullError(ModelError):
    """The model refused a prompt as too long. From now on, `fits` says so."""


@dataclass(frozen=True)
class Prompt:
    system: str
    """The fixed part, which is the same for every comment or thread."""
    user: str


@dataclass(frozen=True)
class Deadline:
    end: float
    """On the clock of `time.monotonic`."""

    def check(self) -> float:
        """Give the seconds left, or raise when there are none."""
        left = self.end - time.monotonic()
        if left <= 0:
            raise OutOfTimeError
        return left


@dataclass(frozen=True)
class Step:
    """One token of an answer."""

    token: str
    chances: Mapping[str, float]
    """Of the likeliest tokens in its place."""


@dataclass(frozen=True)
class Completion:
    text: str
    steps: Sequence[Step] = ()
    """Empty where likelihoods are not given, or not needed."""


class ChatModel(Protocol):
    def fits(self, prompt: Prompt, form: Form) -> bool:
        """Whether the context holds the prompt and its answer."""

    def complete(self, prompt: Prompt, form: Form, deadline: Deadline) -> Completion:
        """Answer at temperature 0."""
