"""A chat model behind an OpenAI-compatible endpoint."""

from __future__ import annotations

import json
import math
import re
import time
from concurrent.futures import Future
from dataclasses import replace
from http import HTTPStatus
from threading import Thread
from typing import Any

import requests

from comity.core.environment import Environment
from comity.core.errors import ModelError
from comity.models.chat.form import Form, MalformedAnswerError
from comity.models.chat.likelihood import ALTERNATIVES, is_weighed
from comity.models.chat.model import (
    Completion,
    ContextFullError,
    Deadline,
    OutOfTimeError,
    Prompt,
    Step,
)
from comity.models.chat.source import Endpoint
from comity.models.machine import count_from_environment

_CONTEXT = 32_768
_OLLAMA_CONTEXT = 4096
"""Its least default. It cuts a longer prompt silently, and this API cannot ask it for more."""

_BYTES_A_TOKEN = 3
"""A cautious guess, since the endpoint's tokeniser is unknown."""

_MOST_ANSWER_TOKENS = 1024
_MOST_REASONING_TOKENS = 8192
"""A model that wants `max_completion_tokens` counts its hidden reasoning among them."""

_MOST_RESPONSE_BYTES = 1 << 20
_CONNECT_TIMEOUT = 10.0
_LONGEST_WAIT = 3600.0
_PAUSES = (1.0, 4.0)
_BUSY = (429, 502, 503, 504)
_INVALID = (400, 422)
_TOO_LONG = re.compile(rb"context[ _](?:length|size|window)|too many tokens|too long", re.I)
_OPTIONAL = {
    "logprobs": re.compile(rb"logprob", re.I),
    "response_format": re.compile(rb"response_format|json_schema", re.I),
    "max_tokens": re.compile(rb"max_tokens", re.I),
    "max_completion_tokens": re.compile(rb"max_completion_tokens", re.I),
    "temperature": re.compile(rb"temperature", re.I),
}
"""The parameters that a request can do without, and how an endpoint's refusal names each."""

_HINTS = {
    400: "check the model's name, which follows # in the URL",
    401: "check COMITY_CHAT_KEY",
    403: "check COMITY_CHAT_KEY",
    404: "check the URL's path, and the model's name after #",
}


class RemoteModel:
    """Errors give a status and never the server's words, which can repeat a comment or the key."""

    def __init__(self, endpoint: Endpoint) -> None:
        self._endpoint = endpoint
        self._context = count_from_environment("COMITY_CHAT_CONTEXT", _CONTEXT)
        self._refused: set[str] = set()
        self._session = requests.Session()
        self._key = Environment.read().COMITY_CHAT_KEY
        if not (self._key.isascii() and self._key.isprintable()):
            raise ModelError("COMITY_CHAT_KEY holds characters that no key has")
        if self._key:
            self._session.auth = self._authorise

    def fits(self, prompt: Prompt, form: Form) -> bool:
        return _size(prompt, form) <= self._context

    def complete(self, prompt: Prompt, form: Form, deadline: Deadline) -> Completion:
        request = self._request(prompt, form)
        status, body = self._post_with_retries(request, deadline)
        if status == HTTPStatus.OK:
            completion, fingerprint = _completion(body)
            if fingerprint == "fp_ollama":
                context = count_from_environment("COMITY_CHAT_CONTEXT", _OLLAMA_CONTEXT)
                self._context = min(self._context, context)
                if not self.fits(prompt, form):
                    raise ContextFullError
            return completion
        too_long = status == HTTPStatus.REQUEST_ENTITY_TOO_LARGE or _TOO_LONG.search(body)
        named = [name for name in _OPTIONAL if name in request and _OPTIONAL[name].search(body)]
        # Many endpoints lack likelihoods, and not all say that this is what they refuse.
        if "logprobs" in request and status in _INVALID:
            named.append("logprobs")
        # A complaint about the prompt's length often names `max_tokens` too.
        if named and not too_long and status not in _BUSY:
            self._refused.add(named[0])
            return self.complete(prompt, form, deadline)
        if too_long and status not in _BUSY:
            shorter = replace(prompt, user=prompt.user[: len(prompt.user) * 2 // 3])
            self._context = _size(shorter, form) - 1
            raise ContextFullError
        hint = f"; {_HINTS[status]}" if status in _HINTS else ""
        raise ModelError(f"the endpoint answered {status}{hint}")

    def _authorise(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        request.headers["Authorization"] = f"Bearer {self._key}"
        return request

    def _request(self, prompt: Prompt, form: Form) -> dict[str, Any]:
        schema = {"name": "answer", "strict": True, "schema": form.schema}
        request: dict[str, Any] = {
            "messages": [
                {"role": "system", "content": prompt.system},
                {"role": "user", "content": prompt.user},
            ],
            "temperature": 0,
            "max_tokens": min(2 * form.tokens + 64, _MOST_ANSWER_TOKENS),
            "response_format": {"type": "json_schema", "json_schema": schema},
        }
        if self._endpoint.model:
            request["model"] = self._endpoint.model
        if is_weighed(form) and "logprobs" not in self._refused:
            request |= {"logprobs": True, "top_logprobs": ALTERNATIVES}
        if "max_tokens" in self._refused:
            request["max_completion_tokens"] = _MOST_REASONING_TOKENS
        return {name: value for name, value in request.items() if name not in self._refused}

    def _post_with_retries(self, request: dict[str, Any], deadline: Deadline) -> tuple[int, bytes]:
        for pause in _PAUSES:
            status, body = self._post_in_time(request, deadline)
            if status not in _BUSY:
                return status, body
            time.sleep(min(pause, deadline.check()))
        return self._post_in_time(request, deadline)

    def _post_in_time(self, request: dict[str, Any], deadline: Deadline) -> tuple[int, bytes]:
        """A socket's timeout restarts with each byte, so the request is awaited from outside."""
        seconds = min(deadline.check(), _LONGEST_WAIT)
        outcome: Future[tuple[int, bytes]] = Future()

        def post() -> None:
            try:
                outcome.set_result(self._post(request, seconds))
            except Exception as error:
                outcome.set_exception(error)

        Thread(target=post, daemon=True).start()
        try:
            return outcome.result(seconds)
        except (OSError, ValueError) as error:
            if time.monotonic() >= deadline.end:
                raise OutOfTimeError from None
            raise ModelError(f"the endpoint did not answer ({type(error).__name__})") from None

    def _post(self, request: dict[str, Any], seconds: float) -> tuple[int, bytes]:
        with self._session.post(
            self._endpoint.url,
            json=request,
            timeout=(_CONNECT_TIMEOUT, seconds),
            allow_redirects=False,
            stream=True,
        ) as response:
            body = bytearray()
            for chunk in response.iter_content(1 << 14):
                body += chunk
                if len(body) > _MOST_RESPONSE_BYTES:
                    raise MalformedAnswerError("it is far too long")
            return response.status_code, bytes(body)


def _size(prompt: Prompt, form: Form) -> int:
    text = prompt.system + prompt.user
    return len(text.encode(errors="replace")) // _BYTES_A_TOKEN + form.tokens


def _completion(body: bytes) -> tuple[Completion, object]:
    """The model's answer, and the server's `system_fingerprint`."""
    try:
        completion = json.loads(body)
        content = completion["choices"][0]["message"]["content"]
    except (ValueError, LookupError, TypeError, RecursionError):
        raise ModelError("the endpoint's response is not a chat completion") from None
    if not isinstance(content, str):
        raise MalformedAnswerError("it holds no text")
    steps = _steps(completion["choices"][0])
    return Completion(content, steps), completion.get("system_fingerprint")


def _steps(choice: dict[str, Any]) -> list[Step]:
    """Likelihoods that are absent or in another shape are done without."""
    try:
        return [
            Step(
                str(step["token"]),
                {
                    str(each["token"]): math.exp(min(0.0, each["logprob"]))
                    for each in (step, *step["top_logprobs"])
                },
            )
            for step in choice["logprobs"]["content"]
        ]
    except (LookupError, TypeError, OverflowError):
        return []
