import pytest

from tests.committee import Committee
from tests.samples import CALM, INSULT


@pytest.fixture
def committee(github, workflow):
    return Committee(github, workflow)


@pytest.fixture
def offence(github):
    return github.converse((*CALM, ("cy", INSULT)))
