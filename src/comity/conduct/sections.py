"""A code of conduct that is one section of a README or a contributing guide."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from markdown_it import MarkdownIt

from comity.conduct.document import COMMENT, DEFINITION, FRONT_MATTER, blank, unix_lines
from comity.conduct.markup import Format

NAME = re.compile(
    r"code[\s_-]+of[\s_-]+conduct|contributor covenant|^\W*(?:community )?(?:conduct|coc)\W*$"
    r"|(?:community|participation) guidelines|c[oó]digo de conduc?ta|code de conduite"
    r"|verhaltenskodex|кодекс поведения|行为准则|贡献者公约|行動規範",
    re.I,
)
"""What a heading or a link calls a code of conduct."""
_PART = re.compile(
    r"\W*(?:our )?(?:pledge|standards|responsibilities|scope|attribution|reporting(?: an issue)?"
    r"|enforcement(?: \w+)?|(?:encouraged|restricted|expected|unacceptable) behaviou?rs?"
    r"|addressing and repairing harm)\W*",
    re.I,
)
"""A code that was pasted in often keeps its own heading levels, so these carry a section on."""
_ADORNMENT = re.compile(r"([=\-~^\"'`#*+])\1{2,}\s*")
_HTML_HEADING = re.compile(r"<h([1-6])\b[^<>]{0,300}>(.{0,500}?)</h\1>", re.I | re.S)
_TAG = re.compile(r"<[^<>]*>")
_PREFIXED = re.compile(r"(={1,6}|#{1,6}) +(\S.*)")


@dataclass(frozen=True)
class Heading:
    start: int
    end: int
    level: int
    title: str


@dataclass(frozen=True)
class DocumentSection:
    """Lines are counted from 0, and `end` is the first line after the section."""

    heading: Heading
    end: int

    def cut_from(self, text: str) -> str:
        """The section on its own lines, with the link targets that it refers to."""
        lines = unix_lines(text).split("\n")
        inside = range(self.heading.start, self.end)
        own = "\n".join(lines[self.heading.start : self.end]).casefold()
        return "\n".join(
            line if number in inside or defines_link_of(line, own) else ""
            for number, line in enumerate(lines)
        )


def find_section(text: str, markup: Format) -> DocumentSection | None:
    """The longest section whose heading names a code of conduct."""
    text = blank(FRONT_MATTER, unix_lines(text))
    found = headings(text, markup)
    last = text.count("\n") + 1
    sections = [
        DocumentSection(heading, _end(heading, found[index + 1 :], last))
        for index, heading in enumerate(found)
        if NAME.search(heading.title)
    ]
    return max(sections, key=lambda each: each.end - each.heading.start, default=None)


def headings(text: str, markup: Format) -> list[Heading]:
    if markup is Format.MARKDOWN:
        return list(_markdown_headings(text))
    lines = text.split("\n")
    if markup is Format.ASCIIDOC:
        return list(_prefixed_headings(lines))
    underlined = list(_underlined_headings(lines))
    return underlined if underlined or markup is Format.RST else list(_prefixed_headings(lines))


def defines_link_of(line: str, folded_text: str) -> bool:
    """Whether the line gives the target of a link that the case-folded text uses."""
    definition = DEFINITION.fullmatch(line)
    if not definition:
        return False
    label = (definition[1] or definition[2]).casefold()
    return any(use in folded_text for use in (f"[{label}]", f"`{label}`_", f"{label}_"))


def _end(opening: Heading, later: Sequence[Heading], last: int) -> int:
    for heading in later:
        carries_on = _PART.fullmatch(heading.title) or "covenant" in heading.title.lower()
        if heading.level <= opening.level and not carries_on:
            return heading.start
    return last


def _markdown_headings(text: str) -> Iterator[Heading]:
    tokens = MarkdownIt("commonmark").disable("inline").parse(text)
    for index, token in enumerate(tokens):
        if token.type == "heading_open" and token.map:
            yield Heading(token.map[0], token.map[1], int(token.tag[1]), tokens[index + 1].content)
        elif token.type == "html_block" and token.map:
            yield from _html_headings(blank(COMMENT, token.content), token.map[0])


def _html_headings(block: str, first_line: int) -> Iterator[Heading]:
    for match in _HTML_HEADING.finditer(block):
        start, last = (first_line + block.count("\n", 0, offset) for offset in match.span())
        yield Heading(start, last + 1, int(match[1]), _TAG.sub("", match[2]).strip())


def _prefixed_headings(lines: Sequence[str]) -> Iterator[Heading]:
    for number, line in enumerate(lines):
        if match := _PREFIXED.fullmatch(line):
            yield Heading(number, number + 1, len(match[1]), match[2])


def _underlined_headings(lines: Sequence[str]) -> Iterator[Heading]:
    """In reStructuredText, a style of adornment takes its level from its first use."""
    styles: list[tuple[str, bool]] = []
    for number, (title, below) in enumerate(pairwise(lines)):
        if not title.strip() or _ADORNMENT.fullmatch(title) or not _ADORNMENT.fullmatch(below):
            continue
        overlined = number > 0 and lines[number - 1].rstrip() == below.rstrip()
        style = (below[0], overlined)
        if style not in styles:
            styles.append(style)
        yield Heading(number - overlined, number + 2, styles.index(style) + 1, title.strip())
