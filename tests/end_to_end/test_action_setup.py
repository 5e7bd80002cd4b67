"""The actions' script with the real pip. A server on localhost has stand-ins for llama.cpp."""

import hashlib
import os
import shutil
import sys
import zipfile
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest

from tests import chat_servers, tools, wheels
from tests.wheels import WHEEL


def checksum(path):
    return hashlib.sha256(path.read_bytes()).hexdigest()


class Runner:
    """A copy of the script, whose pins name the stand-ins."""

    def __init__(self, folder, url):
        self.url, self.served, self.temp = url, folder / "served", folder / "temp"
        self.scripts = shutil.copytree(tools.ROOT / "scripts/action", folder / "c/scripts/action")
        (folder / "c/src").symlink_to(tools.ROOT / "src")
        self.temp.mkdir()
        (self.scripts / "requirements.txt").write_text("")
        self.offer_source()
        self.offer_wheel("ORIGIN = 'prebuilt'")

    def offer_wheel(self, code):
        wheels.stand_in_wheel(self.served, code)
        system = f"{os.uname().sysname}-{os.uname().machine}"
        pin = f"{system} {self.url}/{WHEEL}#sha256={checksum(self.served / WHEEL)}"
        (self.scripts / "llama-wheels.txt").write_text(f"Other-machine nothing\n{pin}\n")

    def offer_source(self):
        self.source = wheels.stand_in_source(self.served)
        pin = f"llama-cpp-python==0.3.36 --hash=sha256:{checksum(self.source)}"
        (self.scripts / "llama-source.txt").write_text(pin)

    def run(self, *arguments, **variables):
        pip = {"PIP_INDEX_URL": self.url, "PIP_CONFIG_FILE": os.devnull, "PIP_NO_CACHE_DIR": 1}
        files = {"RUNNER_TEMP": self.temp, "GITHUB_OUTPUT": self.temp / "outputs"}
        pip |= {"PIP_EXTRA_INDEX_URL": self.url, "PIP_FIND_LINKS": self.temp}
        return tools.run("bash", self.scripts / "main.sh", *arguments, **pip, **files, **variables)

    def keys(self, **variables):
        (self.temp / "outputs").write_text("")
        self.run("keys", **variables)
        return dict(line.split("=") for line in (self.temp / "outputs").read_text().splitlines())

    @property
    def installed(self):
        python = self.temp / "comity-environment/bin/python"
        return tools.run(python, "-c", "from llama_cpp import *; print(ORIGIN)").stdout.strip()


@pytest.fixture
def runner(tmp_path):
    handler = partial(SimpleHTTPRequestHandler, directory=tmp_path / "served")
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
        try:
            yield Runner(tmp_path, f"http://127.0.0.1:{server.server_port}")
        finally:
            server.shutdown()


def test_the_wheel_is_taken_a_warm_cache_needs_no_server_and_a_broken_one_is_rebuilt(runner):
    assert "::warning" not in runner.run("install").stdout
    assert runner.installed == "prebuilt"

    hidden = runner.served.rename(runner.served.with_name("hidden"))
    assert runner.run("install").stdout == ""

    hidden.rename(runner.served)
    next(runner.temp.rglob("llama_cpp.py")).unlink()
    runner.run("install")
    assert runner.installed == "prebuilt"


def alter(runner):
    with zipfile.ZipFile(runner.served / WHEEL, "a") as wheel:
        wheel.writestr("extra.py", "")


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (alter, "do not match the hashes"),
        (lambda runner: (runner.served / WHEEL).unlink(), "404"),
        (lambda runner: runner.offer_wheel("raise OSError"), ""),
        (lambda runner: (runner.scripts / "llama-wheels.txt").write_text(""), ""),
    ],
    ids=["altered", "missing", "does not load", "none for this machine"],
)
def test_without_a_sound_wheel_a_portable_one_is_built(runner, spoil, said):
    spoil(runner)
    log = runner.run("install").stdout
    assert said in log.lower() and "::warning title=Comity::No usable wheel" in log
    assert (
        runner.installed == f"-DGGML_NATIVE=OFF CMAKE_PROJECT_INCLUDE={runner.scripts}/llama.cmake"
    )


def test_altered_source_is_not_built(runner):
    (runner.served / WHEEL).unlink()
    runner.source.write_bytes(runner.source.read_bytes() + b"\0")
    done = runner.run("install", check=False)
    assert done.returncode == 1 and "do not match the hashes" in done.stdout.lower()
    assert not (runner.temp / "comity-environment/ready").exists()


@pytest.mark.parametrize("variable", ["COMITY_PYTHON", "COMITY_LLAMA_WHEEL"])
def test_a_wrong_setting_is_named(runner, variable):
    done = runner.run("install", check=False, **{variable: f"{runner.url}/{WHEEL}"})
    [line] = done.stdout.splitlines()
    assert done.returncode == 1 and line.startswith("::error") and variable in line


def test_a_machine_without_python_is_told_what_to_add(runner, tmp_path):
    for program in ("bash", "dirname"):
        (tmp_path / program).symlink_to(shutil.which(program))
    done = runner.run("keys", check=False, PATH=tmp_path, RUNNER_TOOL_CACHE=tmp_path)
    assert done.returncode == 1 and "actions/setup-python" in done.stdout


def test_the_keys_follow_what_is_cached(runner):
    before = runner.keys(INPUT_CHAT="qwen3-4b")
    assert runner.keys() == {"environment": before["environment"]}
    (runner.scripts / "requirements.txt").write_text("# Changed")
    after = runner.keys(COMITY_CHAT="qwen2.5-1.5b", INPUT_CHAT="")
    assert all(after[name] != before[name] for name in ("environment", "models"))
    assert runner.keys(COMITY_PYTHON=sys.executable, INPUT_CHAT=f"{runner.url}/v1") == {}


@pytest.mark.parametrize("damaged", [False, True])
def test_only_a_whole_chat_model_is_left_for_the_cache(runner, damaged):
    with chat_servers.hub({"model.gguf": b"GGUF and weights"}) as hub:
        hub.damaged = damaged
        chat = f"hf://owner/model@{chat_servers.REVISION}/model.gguf"
        done = runner.run(
            "run", "--help", COMITY_PYTHON=sys.executable, INPUT_CHAT=chat, HF_ENDPOINT=hub.url
        )
    models = runner.temp / "comity-models"
    assert ("::warning" in done.stdout) == damaged
    assert not models.exists() if damaged else list(models.rglob("model.gguf"))


def test_the_actions_own_code_runs_and_not_the_workspaces(runner, tmp_path):
    for place in ("workspace", "c/src"):
        (tmp_path / place).unlink(missing_ok=True)
        (tmp_path / place / "comity").mkdir(parents=True)
        (tmp_path / place / "comity/__init__.py").touch()
        (tmp_path / place / "comity/__main__.py").write_text(f"print({place!r})")
    done = runner.run("run", cwd=tmp_path / "workspace", COMITY_PYTHON=sys.executable)
    assert done.stdout == "c/src\n"
