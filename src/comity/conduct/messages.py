"""The bodies of pull requests and issues, from templates that a project can replace."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from importlib.resources import files

from comity.core.errors import InputError
from comity.core.sandbox import sandbox

_LONGEST_QUOTE = 400
_MOST_QUOTES = 60


def render(name: str, replacements: Mapping[str, str], **values: object) -> str:
    from jinja2 import TemplateError

    shipped = files("comity.conduct").joinpath("templates", f"{name}.md.jinja")
    source = replacements.get(name) or shipped.read_text("utf-8")
    try:
        return sandbox().from_string(source).render(values).strip() + "\n"
    except (TemplateError, ArithmeticError, TypeError, ValueError) as error:
        raise InputError(f"the message template {name!r} cannot be used: {error}") from error


def code_span(text: str) -> str:
    """A repository's text as inline code, where it can mention nobody and embed nothing."""
    line = _one_line(text)
    ticks = _ticks_around(line, 1)
    return f"{ticks} {line} {ticks}" if "`" in line else f"`{line}`"


def code_block(passages: Sequence[str]) -> str:
    """As `code_span`, with a line for each passage, and short enough for a body on GitHub."""
    if not passages:
        return ""
    lines = [_one_line(passage) for passage in passages[:_MOST_QUOTES]]
    if len(passages) > _MOST_QUOTES:
        lines.append(f"… and {len(passages) - _MOST_QUOTES} more")
    text = "\n".join(lines)
    fence = _ticks_around(text, 3)
    return f"{fence}text\n{text}\n{fence}"


def _one_line(text: str) -> str:
    """Also breaks up `<!--`, so that no text can pass for one of Comity's hidden markers."""
    line = "".join(each if each.isprintable() else "\ufffd" for each in " ".join(text.split()))
    line = line.replace("<!--", "<! --")
    return line if len(line) <= _LONGEST_QUOTE else line[:_LONGEST_QUOTE] + "…"


def _ticks_around(text: str, fewest: int) -> str:
    return "`" * max([fewest, *(len(run) + 1 for run in re.findall("`+", text))])
