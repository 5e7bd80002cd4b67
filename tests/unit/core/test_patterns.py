import re
from importlib import import_module
from pathlib import Path

import pytest

import comity
from comity.core.patterns import lazy_pattern

SOURCE = Path(comity.__file__).parent
USERS = [
    ".".join(path.relative_to(SOURCE.parent).with_suffix("").parts)
    for path in SOURCE.rglob("*.py")
    if "import lazy_pattern" in path.read_text("utf-8")
]


def test_a_pattern_is_compiled_on_first_use_with_its_flags():
    broken = lazy_pattern("(")
    with pytest.raises(re.error):
        broken.search("")
    assert lazy_pattern("a+", re.IGNORECASE).sub("-", "bAab") == "b-b"


@pytest.mark.parametrize("module", USERS)
def test_every_pattern_of_a_module_compiles(module):
    lazy = type(lazy_pattern(""))
    patterns = [each for each in vars(import_module(module)).values() if isinstance(each, lazy)]
    assert patterns and all(each.pattern for each in patterns)
