"""Fixtures for a folder's conftest.py to import."""

import time
from types import SimpleNamespace

import pytest

from comity.analysis.analysts import ModelChoice, load_analysts
from tests.conduct_samples import WHOLE
from tests.fake_github import FakeGitHub
from tests.fake_github.workflow import Workflow

__all__ = ["github", "shared_analysts", "waits", "workflow"]


@pytest.fixture
def waits(monkeypatch):
    """The seconds that the GitHub client would have slept."""
    slept = []
    clock = SimpleNamespace(sleep=slept.append, time=time.time)
    monkeypatch.setattr("comity.github.client.time", clock)
    return slept


@pytest.fixture
def github(waits, monkeypatch):
    """It also stands in for the Covenant's home, where it has no text to give."""
    with FakeGitHub() as fake:
        monkeypatch.setattr("comity.conduct.covenant.UPSTREAM", f"{fake.url}/upstream")
        yield fake


@pytest.fixture(scope="session")
def shared_analysts():
    """The real model, loaded once, and with one set of readings."""
    return load_analysts(ModelChoice(), pytest.fail, {})


@pytest.fixture
def workflow(github, tmp_path, monkeypatch, shared_analysts):
    """Its runs share one loaded model. Make a `Workflow` yourself for runs that load their own."""
    monkeypatch.setattr("comity.bot.assembly.load_analysts", lambda *_: shared_analysts)
    github.files.setdefault("CODE_OF_CONDUCT.md", WHOLE.encode())
    return Workflow(github, tmp_path)
