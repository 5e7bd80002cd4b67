"""Putting a new code of conduct in the place of an old one."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

from comity.conduct import fingerprints
from comity.conduct.contact import find_contact, find_placeholder
from comity.conduct.covenant import adopt
from comity.conduct.document import FRONT_MATTER, Document, unix_lines
from comity.conduct.markup import UNDERLINES, Format, convert, format_of
from comity.conduct.own_wording import own_sentences
from comity.conduct.sections import DocumentSection, defines_link_of, find_section, headings

_LEADING_COMMENTS = re.compile(
    r"(?:\s*(?:<!--.*?-->|//[^\n]*|\.\.(?: (?![^\n]*::)[^\n]*|(?=\n))(?:\n +[^\n]*)*))*",
    re.S,
)
"""A licence header or an anchor, in Markdown, AsciiDoc or reStructuredText."""


@dataclass(frozen=True)
class Rewrite:
    content: str
    dropped: tuple[str, ...]
    """The project's own sentences that the new text does not have."""
    needs_contact: bool


def contact_of(old: str, path: str, in_section: bool) -> str | None:
    """The contact that an existing code gives."""
    section = find_section(old, format_of(path)) if in_section else None
    return find_contact(Document(section.cut_from(old) if section else old))


def rewrite(
    template: str, contact: str | None, path: str, old: str = "", in_section: bool = False
) -> Rewrite:
    """The file at `path` with the template as its code, in the file's format and line ends."""
    markup = format_of(path)
    new = adopt(template, contact)
    text = unix_lines(old)
    section = find_section(text, markup) if in_section else None
    content = _in_section(new, text, markup, section) if section else _whole(new, text, markup)
    replaced = Document(_body(text, section) if section else text)
    return Rewrite(
        content.replace("\n", "\r\n") if "\r\n" in old else content,
        tuple(own_sentences(replaced, fingerprints.shipped(), Document(new))),
        needs_contact=find_placeholder(Document(new)) is not None,
    )


def _whole(new: str, old: str, markup: Format) -> str:
    front_matter = FRONT_MATTER.match(old)
    comments = _LEADING_COMMENTS.match(old, front_matter.end() if front_matter else 0)
    head = old[: comments.end()].strip() if comments else ""
    body = new if markup is Format.MARKDOWN else convert(new, markup)
    return f"{head}\n\n{body}" if head else body


def _in_section(new: str, old: str, markup: Format, section: DocumentSection) -> str:
    """The section keeps its heading, and the link targets that the rest of the file uses."""
    lines = old.split("\n")
    before, after = lines[: section.heading.end], lines[section.end :]
    outside = "\n".join((*before, *after)).casefold()
    kept = [each for each in lines[len(before) : section.end] if defines_link_of(each, outside)]
    untitled = re.sub(r"\A# .*\n", "", new)
    body = convert(untitled, markup, section.heading.level, _underlines(lines, markup))
    return "\n".join((*before, "", body, *kept, *([""] if kept else []), *after))


def _body(text: str, section: DocumentSection) -> str:
    return "\n".join(text.split("\n")[section.heading.end : section.end])


def _underlines(lines: Sequence[str], markup: Format) -> str:
    """The file's own underline for each level, and then ones that it has not used."""
    by_level = {each.level: lines[each.end - 1][0] for each in headings("\n".join(lines), markup)}
    used = "".join(by_level[level] for level in sorted(by_level))
    return used + "".join(mark for mark in UNDERLINES if mark not in used)
