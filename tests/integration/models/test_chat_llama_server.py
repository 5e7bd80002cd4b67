"""The endpoint path against llama.cpp's own server. Its model is too small to be right."""

import math
import secrets
import shutil
import socket
import subprocess
import time
from contextlib import suppress

import pytest
import requests

from comity.analysis.analysts import ModelChoice, load_analysts
from comity.analysis.contribution.chat import ask_opinion
from comity.core.flags import Flag
from comity.core.thread import Comment
from comity.models.chat.fitting import ChatTurn
from comity.models.chat.form import Form, OneOf, Probability
from comity.models.chat.likelihood import weighed
from comity.models.chat.model import ContextFullError, Deadline, Prompt
from comity.models.chat.remote import RemoteModel
from comity.models.chat.session import Chat
from comity.models.chat.source import read_source
from tests import samples
from tests.chat_model import brief_prompts, small_gguf
from tests.conftest import ROOT

KEY = secrets.token_hex(8)
NEVER = Deadline(math.inf)
CHANCE = Form({"p": Probability()})


@pytest.fixture(scope="module")
def url(tmp_path_factory):
    installed = ROOT / ".cache/llama.cpp/bin/llama-server"
    program = shutil.which(installed) or shutil.which("llama-server")
    if not program:
        pytest.skip("llama-server is neither in .cache/llama.cpp/bin nor on PATH")
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    address, log = f"http://127.0.0.1:{port}", tmp_path_factory.mktemp("llama-server") / "log"
    command = [program, "--model", small_gguf(), "--host", "127.0.0.1", "--port", str(port)]
    command += ["--api-key", KEY, "--ctx-size", "512", "--parallel", "1", "--threads", "1"]
    with log.open("w") as output, subprocess.Popen(command, stdout=output, stderr=output) as server:
        try:
            wait_until_ready(server, address, log)
            yield f"{address}/v1#small"
        finally:
            server.kill()


def wait_until_ready(server, address, log):
    for _ in range(1200):
        assert server.poll() is None, log.read_text()
        with suppress(requests.ConnectionError):
            if requests.get(f"{address}/health", timeout=60).ok:
                return
        time.sleep(0.25)
    pytest.fail(f"llama-server did not become ready:\n{log.read_text()}")


@pytest.fixture(autouse=True)
def key(monkeypatch):
    monkeypatch.setenv("COMITY_CHAT_KEY", KEY)


def test_both_pipelines_run(url, tmp_path):
    prompts = brief_prompts(tmp_path)
    # This server bounds neither a text nor a number, and this model keeps to no bounds by itself.
    for name, value in {"summary": '"They are calm."', "probability": 0.25}.items():
        (prompts / f"{name}.j2").write_text(f'Repeat the JSON.\n---\n{{"{name}": {value}}}')
    choice = ModelChoice(chat=url, chat_when="always", chat_budget=3600, prompts=prompts)
    analysts = load_analysts(choice, pytest.fail)
    opinion = ask_opinion(analysts.chat, Comment("1", samples.INSULT), [Flag.F7], explained=())
    assert (opinion.classification, opinion.flags) in (("neutral", ()), ("negative", (Flag.F7,)))
    forecast = analysts.forecaster.forecast(samples.thread([("ana", "Why?")]))
    assert (forecast.tier, forecast.model) == ("chat", "small")
    assert forecast.summary == "They are calm." and 0 < forecast.probability < 1


def test_the_schema_holds_whatever_the_prompt_asks_for(url):
    form = Form({"colour": OneOf(("red", "green", "blue"))})
    prompt = Prompt("Write a poem.", "What colour is grass?")
    answer = RemoteModel(read_source(url)).complete(prompt, form, NEVER)
    assert form.read(answer.text) == {"colour": "green"}


def test_its_likelihoods_weigh_a_probability(url):
    prompt = Prompt("Answer in JSON, with a probability such as 0.25.", "Will it rain?")
    answer = RemoteModel(read_source(url)).complete(prompt, CHANCE, NEVER)
    assert answer.text.strip() in "".join(step.token for step in answer.steps)
    written = CHANCE.read(answer.text)
    mean = weighed(CHANCE, written, answer.steps)
    assert 0 < mean["p"] < 1 and mean != written


def test_a_prompt_beyond_its_context_is_shortened(url):
    turns = [ChatTurn(f"This is comment number {number}.") for number in range(100)]
    whole = Prompt("Judge.", "\n".join(map(str, turns)))
    with pytest.raises(ContextFullError):
        RemoteModel(read_source(url)).complete(whole, CHANCE, NEVER)
    assert 0 <= Chat(url, 3600, pytest.fail).ask("probability", CHANCE, turns, {})["p"] <= 1


def test_a_wrong_key_is_named(url, monkeypatch):
    monkeypatch.setenv("COMITY_CHAT_KEY", "another")
    warnings = []
    judge = load_analysts(ModelChoice(chat=url), warnings.append).judge
    assert judge.judge([Comment("1", samples.INSULT)])[0].tier == "built-in"
    assert "401; check COMITY_CHAT_KEY" in warnings[0]
