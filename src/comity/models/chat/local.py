"""A chat model in a GGUF file."""

from __future__ import annotations

import ctypes
from itertools import islice
from pathlib import Path

from comity.models.chat.form import Form
from comity.models.chat.frame import read_frame
from comity.models.chat.likelihood import ALTERNATIVES, is_weighed
from comity.models.chat.model import Completion, Deadline, Prompt, Step
from comity.models.chat.runtime import Runtime
from comity.models.machine import count_from_environment, thread_count

_CONTEXT = 4096
"""A runner's CPU reads slowly, so a longer context would only spend the time budget."""

_MOST_SAVED = 8
"""Fixed parts whose state is kept. A run has four, unless it judges for several projects."""


class LocalModel:
    """Reads the fixed part of each prompt once, and starts every answer from its saved state."""

    def __init__(self, path: Path) -> None:
        self.runtime = runtime = Runtime(
            path,
            count_from_environment("COMITY_CHAT_CONTEXT", _CONTEXT),
            thread_count(),
        )
        self._frame = read_frame(
            runtime.chat_template,
            runtime.spell(runtime.start_token).decode(errors="replace"),
            runtime.spell(runtime.end_token).decode(errors="replace"),
        )
        self._saved: dict[str, ctypes.Array[ctypes.c_uint8]] = {}

    def fits(self, prompt: Prompt, form: Form) -> bool:
        return sum(map(len, self.tokens(prompt))) + form.tokens <= self.runtime.size

    def complete(self, prompt: Prompt, form: Form, deadline: Deadline) -> Completion:
        fixed, varying = self.tokens(prompt, form.opening)
        state = self._saved.pop(prompt.system, None)
        self.runtime.restore(state)
        if state is None:
            self.runtime.read(fixed, deadline)
            state = self.runtime.save()
        self._saved = dict([*self._saved.items(), (prompt.system, state)][-_MOST_SAVED:])
        self.runtime.read(varying, deadline)
        room = self.runtime.size - len(fixed) - len(varying)
        text = form.opening
        steps = [Step(text, {})] if is_weighed(form) else []
        for piece in islice(self.runtime.write(form.grammar, deadline), room):
            text += (token := piece.decode(errors="replace"))
            if steps:
                steps.append(Step(token, self.runtime.likeliest(ALTERNATIVES)))
            if whole := form.finished(text):
                return Completion(whole, steps)
        return Completion(text, steps)

    def tokens(self, prompt: Prompt, opening: str = "") -> tuple[list[int], list[int]]:
        """The fixed and the varying part. What looks like a special token in a message is text."""
        runtime, frame = self.runtime, self._frame
        fixed = [
            *runtime.tokenize(frame.before_system, special=True),
            *runtime.tokenize(prompt.system),
            *runtime.tokenize(frame.before_user, special=True),
        ]
        if runtime.wants_start_token and fixed[:1] != [runtime.start_token]:
            fixed.insert(0, runtime.start_token)
        answer = runtime.tokenize(frame.before_answer + opening, special=True)
        return fixed, runtime.tokenize(prompt.user) + answer
