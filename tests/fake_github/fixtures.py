"""Fixtures for a folder's conftest.py to import."""

import pytest

from comity.analysis.analysts import ModelChoice, load_analysts
from tests.conduct_samples import WHOLE
from tests.fake_github import FakeGitHub
from tests.fake_github.workflow import Workflow

__all__ = ["github", "shared_analysts", "workflow"]


@pytest.fixture
def github():
    with FakeGitHub() as fake:
        yield fake


@pytest.fixture(scope="session")
def shared_analysts():
    """The real model, loaded once, and with one set of readings."""
    return load_analysts(ModelChoice(), pytest.fail, {})


@pytest.fixture
def workflow(github, tmp_path, shared_analysts):
    """Its runs share one loaded model. Make a `Workflow` yourself for runs that load their own."""
    github.files.setdefault("CODE_OF_CONDUCT.md", WHOLE.encode())
    return Workflow(github, tmp_path, load_analysts=lambda *_: shared_analysts)
