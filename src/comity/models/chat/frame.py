"""The markers that a model's chat template puts around a prompt."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from llama_cpp.llama_chat_format import Jinja2ChatFormatter

from comity.core.errors import ModelError

_SYSTEM, _USER = "COMITY-SYSTEM-MESSAGE", "COMITY-USER-MESSAGE"


@dataclass(frozen=True)
class Frame:
    """Only these three texts may hold special tokens. The messages never meet the template."""

    before_system: str
    before_user: str
    before_answer: str


def read_frame(template: str | None, start_token: str, end_token: str) -> Frame:
    if not template:
        return Frame("", "\n\n", "\n")
    apart: Any = [{"role": "system", "content": _SYSTEM}, {"role": "user", "content": _USER}]
    # Some templates refuse a system message, and some drop it.
    joined: Any = [{"role": "user", "content": f"{_SYSTEM}\n\n{_USER}"}]
    for messages in (apart, joined):
        # The template is a program from the model's file, and can raise anything.
        with suppress(Exception):
            formatter = Jinja2ChatFormatter(template, eos_token=end_token, bos_token=start_token)
            text = formatter(messages=messages, enable_thinking=False).prompt
            before_system, rest = text.split(_SYSTEM)
            return Frame(before_system, *rest.split(_USER))
    raise ModelError("its chat template cannot be rendered")
