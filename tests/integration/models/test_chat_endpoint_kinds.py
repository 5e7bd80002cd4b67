"""Endpoints that refuse a parameter, or that cut a long prompt without a word."""

import json

import pytest

from comity.models.chat.fitting import ChatTurn
from comity.models.chat.form import Form, Probability
from comity.models.chat.session import Chat
from tests.chat_servers import endpoint

ANSWER = '{"p": 0.5}'
LONG = [ChatTurn(f"This is comment number {number}.") for number in range(600)]


def ask(chat, turns=LONG[:1]):
    return chat.attempt(lambda: chat.ask("probability", Form({"p": Probability()}), turns, {}))


@pytest.mark.parametrize("status", [400, 422])
@pytest.mark.parametrize(
    ("refused", "left"),
    [
        (["max_tokens"], {"max_completion_tokens", "temperature"}),
        (["temperature"], {"max_tokens"}),
        (["temperature", "max_tokens"], {"max_completion_tokens"}),
        (["max_tokens", "max_completion_tokens"], {"temperature"}),
    ],
)
def test_a_refused_parameter_is_not_sent_again(refused, left, status):
    def answer(request):
        name = next((name for name in refused if name in request), None)
        advice = " Try max_completion_tokens." if name == "max_tokens" else ""
        return (status, f"This model takes no {name}.{advice}") if name else ANSWER

    with endpoint(answer) as server:
        chat = Chat(server.url, 3600, pytest.fail)
        assert [ask(chat), ask(chat)] == [{"p": 0.5}] * 2
    assert len(server.requests) == len(refused) + 2
    assert server.requests[-1].keys() - {"path", "authorization", "messages"} == {
        "response_format",
        "logprobs",
        "top_logprobs",
        *left,
    }


def test_an_endpoint_that_refuses_whatever_is_sent_is_a_warning():
    warnings = []
    with endpoint(lambda _: (400, "max_tokens max_completion_tokens temperature")) as server:
        assert ask(Chat(server.url, 3600, warnings.append)) is None
    assert len(server.requests) == 5 and "400" in warnings[0]


@pytest.mark.parametrize("refusal", [(403, "No logprobs for this model"), (400, "Bad request")])
def test_an_endpoint_that_refuses_likelihoods_is_taken_at_its_word(refusal):
    with endpoint(lambda request: refusal if "top_logprobs" in request else ANSWER) as server:
        assert ask(Chat(server.url, 3600, pytest.fail)) == {"p": 0.5}


@pytest.mark.parametrize(("other", "mean"), [({"token": "1", "logprob": -1}, 0.3), ("odd", 0.5)])
def test_an_endpoints_likelihoods_are_used_if_they_can_be_read(other, mean):
    steps = [
        {"token": token, "logprob": -1, "top_logprobs": [other] if token == "5" else []}
        for token in ('{"p": 0.', "5", "}")
    ]
    body = {"choices": [{"message": {"content": ANSWER}, "logprobs": {"content": steps}}]}
    with endpoint(lambda _: (200, json.dumps(body))) as server:
        assert ask(Chat(server.url, 3600, pytest.fail)) == {"p": mean}


def test_a_complaint_of_length_that_names_max_tokens_shortens_the_prompt():
    replies = iter([(400, "The prompt and max_tokens exceed the context length"), ANSWER])
    with endpoint(lambda _: next(replies)) as server:
        assert ask(Chat(server.url, 3600, pytest.fail), LONG)
    first, second = server.said("user")
    assert len(second) < len(first) and "max_tokens" in server.requests[1]


@pytest.mark.parametrize(
    ("fingerprint", "context", "whole"),
    [
        ("fp_ollama", "", [True, False, False]),
        ("fp_ollama", "16384", [True, True]),
        ("fp_other", "", [True, True]),
    ],
)
def test_ollama_is_asked_again_within_its_context(monkeypatch, fingerprint, context, whole):
    monkeypatch.setenv("COMITY_CHAT_CONTEXT", context)
    body = {"choices": [{"message": {"content": ANSWER}}], "system_fingerprint": fingerprint}
    with endpoint(lambda _: (200, json.dumps(body))) as server:
        chat = Chat(server.url, 3600, pytest.fail)
        assert ask(chat, LONG) and ask(chat, LONG)
    assert ["number 0." in said for said in server.said("user")] == whole
    assert all("number 599." in said for said in server.said("user"))
