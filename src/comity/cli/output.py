"""What commands print: results on standard output, all else on standard error."""

from __future__ import annotations

import json
import re
import shutil
import textwrap
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from typing import Any, TypeVar

import click

Kind = TypeVar("Kind", bound=str)

_WIDEST = 100
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f"  # Control characters, which move the cursor and start escape sequences.
    "\u061c\u200e\u200f\u202a-\u202e\u2066-\u2069"  # Marks that reorder what stands beside them.
    "\ud800-\udfff]"  # Halves of a character, which cannot be encoded.
)
# A GitHub runner obeys `::name::` at the start of a line, and `##[name]` anywhere in it.
_LEADING_COLONS = re.compile(r"^(\s*):(?=:)")


def safe(text: object) -> str:
    """Someone's text as one line that neither a terminal nor a GitHub runner will act on."""
    return _defused(" ".join(str(text).split()))


def safe_lines(text: str) -> str:
    """As `safe`, but line breaks and indentation stay."""
    return "\n".join(_defused(line.expandtabs(4)) for line in text.splitlines())


def _defused(line: str) -> str:
    printable = _UNPRINTABLE.sub("\ufffd", line)
    return _LEADING_COLONS.sub(r"\1: ", printable).replace("##[", "## [")


def shortened(text: object, length: int) -> str:
    """As `safe`, cut to fit in a number of columns."""
    line = safe(text)
    if len(line) <= length and _columns(line) <= length:
        return line
    line = line[:length]
    while line and _columns(line) >= length:
        line = line[:-1]
    return line.rstrip() + "…"


def padded(text: object, length: int) -> str:
    """As `shortened`, filled up to exactly that many columns."""
    line = shortened(text, length)
    return line + " " * (length - _columns(line))


def _columns(line: str) -> int:
    """Emoji and East Asian characters take two columns."""
    return sum(2 if unicodedata.east_asian_width(each) in "WF" else 1 for each in line)


def width() -> int:
    """The columns to fill: the terminal's, or 80 in a pipe."""
    return max(40, min(shutil.get_terminal_size().columns, _WIDEST))


def wrapped(text: object, indent: int = 0, label: str = "") -> str:
    """As `safe`, as an indented paragraph with a label in its margin."""
    first, others = label.ljust(indent), " " * indent
    lines = textwrap.wrap(safe(text), width(), initial_indent=first, subsequent_indent=others)
    # A line break can bring a workflow command to the front.
    return "\n".join(map(_defused, lines))


def counted(number: int, noun: str) -> str:
    """`1 comment`, `2 comments`."""
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def tally(counts: Mapping[Kind, int], kinds: Iterable[Kind], noun: str) -> str:
    """`3 threads: 2 calm, 0 tense, 1 hot`."""
    parts = ", ".join(f"{counts.get(kind, 0):,} {kind}" for kind in kinds)
    return f"{counted(sum(counts.values()), noun)}: {parts}"


def titled(id: object, title: str | None, length: int) -> str:
    """A thread's id and title, as `shortened`."""
    return shortened(f"{id}: {title}" if title else id, length)


def print_json(record: Mapping[str, Any]) -> None:
    """Write one line of JSON and flush it. It is ASCII, and parses back to the same text."""
    click.echo(json.dumps(record, allow_nan=False).replace("##[", r"#\u0023["))


def print_table(title: str, rows: Sequence[Sequence[str]], names: int) -> None:
    """In Markdown, padded to read well in a terminal. After `names` columns, numbers follow."""
    lines = [[safe(cell).replace("|", "\\|") for cell in row] for row in rows]
    widths = [max(3, *map(len, column)) for column in zip(*lines, strict=True)]
    lines.insert(1, ["-" * length for length in widths])
    click.echo(f"\n{click.style(safe(title), bold=True)}\n")
    for line in lines:
        cells = (
            cell.ljust(length) if place < names else cell.rjust(length)
            for place, (cell, length) in enumerate(zip(line, widths, strict=True))
        )
        click.echo(f"| {' | '.join(cells)} |")


def debug(message: str) -> None:
    click.echo(f"{click.style('Debug:', dim=True)} {safe(message)}", err=True)


def warn(message: str) -> None:
    click.echo(f"{click.style('Warning:', fg='yellow')} {safe(message)}", err=True)


def error(message: str) -> None:
    """Report an error that does not end the command."""
    click.echo(f"{click.style('Error:', fg='red')} {safe(message)}", err=True)
