import json

import pytest

from comity.cli import output

HOSTILE = [
    "::error::boom",
    "fine\n  ::add-mask::word",
    "fine ##[error]boom",
    "\x1b]0;title\x07\x1b[2J",
    "\x9b2J\u202eevil\u2066",
    "half \ud83d",
    "word " * 15 + "::warning::" + "x" * 20,
]


@pytest.mark.parametrize("text", HOSTILE)
@pytest.mark.parametrize("make_safe", [output.safe, output.safe_lines, output.wrapped])
def test_text_stays_text(make_safe, text, monkeypatch):
    monkeypatch.setenv("COLUMNS", "80")
    for line in make_safe(text).split("\n"):
        assert line.isprintable()
        assert not line.lstrip().startswith("::")
        assert "##[" not in line


@pytest.mark.parametrize("text", HOSTILE)
def test_json_is_harmless_and_loses_nothing(text, capsys):
    output.print_json({"id": text})
    (line,) = capsys.readouterr().out.splitlines()
    assert line.isascii() and line.isprintable() and "##[" not in line
    assert json.loads(line) == {"id": text}


def test_ordinary_text_is_untouched():
    assert output.safe("std::vector é 日本 👩‍🔬") == "std::vector é 日本 👩‍🔬"


def test_wide_characters_count_double():
    assert output.shortened("日本語のコメント", 7) == "日本語…"
    assert output.padded("日本", 6) == "日本  "
    assert output.shortened("exact", 5) == "exact"
