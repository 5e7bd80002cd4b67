"""What is public keeps working. Never remove a line from names.txt."""

import json
import sys

import pytest

from tests import tools
from tests.released import surface

RELEASED = (surface.HERE / "names.txt").read_text("utf-8").splitlines()


@pytest.mark.parametrize("group", surface.GROUPS)
def test_every_released_name_remains(group):
    released = {name for name in RELEASED if name.startswith(f"{group} ")}
    assert released
    assert sorted(released - surface.names(group)) == []


def test_the_documented_modules_run():
    assert "classify" in tools.run(sys.executable, "-m", "comity", "--help").stdout
    assert "MODEL" in tools.run(sys.executable, "-m", "comity.models.chat", "--help").stdout
    schema = json.loads(tools.run(sys.executable, "-m", "comity.policy.config").stdout)
    assert "mode" in schema["properties"]
