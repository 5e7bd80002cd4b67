import re

from comity.readers import limits, record
from comity.readers.entry import field_key
from tests.conftest import ROOT

PAGE = (ROOT / "docs/input.md").read_text(encoding="utf-8")


def test_the_page_states_every_limit():
    stated = {int(number.replace(",", "")) for number in re.findall(r"\| ([\d,]+) \w+ \|", PAGE)}
    assert stated == {value for name, value in vars(limits).items() if name.isupper()}


def test_the_page_lists_every_spelling():
    listed = {field_key(name) for name in re.findall(r"`(\w+)`", PAGE)}
    assert record.KNOWN - set(record.URL) <= listed
