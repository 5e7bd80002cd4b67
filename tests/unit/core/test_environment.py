import re
from dataclasses import fields

from comity.core.environment import Environment
from tests.released import surface
from tests.tools import ROOT

NAMES = {field.name for field in fields(Environment)}
SOURCES = {
    path.relative_to(ROOT / "src/comity").as_posix(): path.read_text("utf-8")
    for path in (ROOT / "src/comity").rglob("*.py")
}


def test_values_are_stripped_and_never_shown():
    environment = Environment.read({"GITHUB_TOKEN": " sesame\n", "OTHER": "1"})
    assert (environment.GITHUB_TOKEN, environment["GH_TOKEN"]) == ("sesame", "")
    assert "sesame" not in repr(environment)


def test_no_other_module_reads_a_variable():
    """conduct/folder.py hands the whole environment on to Git."""
    readers = {name for name, text in SOURCES.items() if re.search(r"\b(environ|getenv)\b", text)}
    assert readers == {"core/environment.py", "conduct/folder.py"}


def test_it_lists_the_variable_of_every_option():
    used = {line.partition(" from ")[2] for line in surface.commands() if " from " in line}
    assert used and used - NAMES == set()


def test_the_manual_names_each_of_comitys_own():
    manual = "".join(page.read_text("utf-8") for page in (ROOT / "docs").glob("*.md"))
    assert [name for name in NAMES if name.startswith("COMITY_") and name not in manual] == []
