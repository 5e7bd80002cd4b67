"""Markdown to prose: what the author said, apart from what they only quoted or pasted."""

from __future__ import annotations

import html
import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from markdown_it import MarkdownIt
from markdown_it.token import Token

from comity.core import pasted

CODE = "[code]"
"""Stands in a sentence for a span of inline code."""

_DEEPEST = 20
_BLOCKS = MarkdownIt("commonmark", {"maxNesting": _DEEPEST}).disable("inline")
_FLAT_BLOCKS = MarkdownIt("commonmark").disable(["inline", "list", "code"])
_INLINE = MarkdownIt("commonmark", {"maxNesting": 4}).enable("strikethrough")
_LONGEST_PARSED = 4000
"""Inline syntax is parsed in pieces of this many characters, which keeps the time linear."""

_QUOTE_LINE = re.compile(r"[ ]{0,3}>")
_HTML_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_HTML_TAG = re.compile(r"<(/?)([a-zA-Z][a-zA-Z0-9]*)(?:\s[^<>]*)?/?>")
_NOT_SPOKEN_TAGS = frozenset({"blockquote", "code", "pre", "samp", "script", "style", "tt"})
_SENTENCE_END = re.compile(r"(?<=[.!?。！？])(?<!\be\.g\.)(?<!\bi\.e\.)(?<!\bvs\.)\s+")


@dataclass(frozen=True)
class Prose:
    """A comment split into the author's own sentences and the lines set aside."""

    sentences: tuple[str, ...]
    aside: tuple[str, ...]
    """Lines of quotes, code, logs and hidden HTML. They carry no tone, but can expose someone."""

    @property
    def text(self) -> str:
        return " ".join(self.sentences)


def read_prose(markdown: str) -> Prose:
    """Separate the author's own words from the rest of a GitHub comment."""
    body, trail = pasted.split_mail_trail(markdown.replace("\r\n", "\n").replace("\r", "\n"))
    sentences: list[str] = []
    aside: list[str] = []
    for text, spoken in (*_passages(_end_quotes_at_their_last_mark(body)), (trail, False)):
        own: list[str] = []
        for line in map(str.strip, text.split("\n")):
            if line and not pasted.is_header(line):
                said = spoken and not (
                    pasted.is_boilerplate(line) or pasted.is_machine_output(line)
                )
                (own if said else aside).append(line)
        sentences.extend(_sentences(own))
    return Prose(tuple(sentences), tuple(aside))


def _end_quotes_at_their_last_mark(body: str) -> str:
    """CommonMark runs a quote on into the next line, where people put their answer to it."""
    lines: list[str] = []
    for line in body.split("\n"):
        if lines and _QUOTE_LINE.match(lines[-1]) and not _QUOTE_LINE.match(line):
            lines.append("")
        lines.append(line)
    return "\n".join(lines)


def _passages(body: str) -> Iterator[tuple[str, bool]]:
    """Yield each block's plain text, and whether the author speaks in it."""
    quote_depth = 0
    tags = _OpenTags(body)
    for token in _blocks(body):
        if token.type in ("blockquote_open", "blockquote_close"):
            quote_depth += token.nesting
        elif token.type in ("fence", "code_block"):
            yield token.content, False
        elif token.type in ("html_block", "inline"):
            own: list[str] = []
            other: list[str] = []
            split = _split_html if token.type == "html_block" else _split_inline
            split(token.content, tags, own, other)
            yield "".join(own), quote_depth == 0
            yield "\n".join(other), False


def _blocks(body: str) -> list[Token]:
    """The parser drops all that follows a list nested too deep. Such lists are read as text."""
    tokens = _BLOCKS.parse(body)
    too_deep = any(token.level >= _DEEPEST - 1 for token in tokens)
    return _FLAT_BLOCKS.parse(body) if too_deep else tokens


class _OpenTags:
    """Follows the HTML elements whose content is not speech. They may span several blocks."""

    def __init__(self, body: str) -> None:
        self.depth = 0
        # A tag that is never closed is being talked about, and must not hide the rest.
        lowered = body.lower()
        self._closings = {name: lowered.count(f"</{name}>") for name in _NOT_SPOKEN_TAGS}

    def see(self, markup: str) -> None:
        tag = _HTML_TAG.fullmatch(markup)
        if not tag or (name := tag[2].lower()) not in _NOT_SPOKEN_TAGS:
            return
        if tag[1]:
            self.depth = max(0, self.depth - 1)
        elif self._closings[name]:
            self._closings[name] -= 1
            self.depth += 1


def _split_html(source: str, tags: _OpenTags, own: list[str], other: list[str]) -> None:
    other.extend(_HTML_COMMENT.findall(source))
    source = _HTML_COMMENT.sub(" ", source)
    position = 0
    for tag in _HTML_TAG.finditer(source):
        (other if tags.depth else own).append(html.unescape(source[position : tag.start()]) + " ")
        tags.see(tag[0])
        position = tag.end()
    (other if tags.depth else own).append(html.unescape(source[position:]))


def _split_inline(source: str, tags: _OpenTags, own: list[str], other: list[str]) -> None:
    for token in _inline_tokens(source):
        if token.type == "html_inline":
            tags.see(token.content)
            if token.content.startswith("<!--"):
                other.append(token.content)
            elif token.content.lower().startswith("<br"):
                own.append("\n")
        elif token.type in ("softbreak", "hardbreak"):
            own.append("\n")
        elif token.type == "code_inline":
            own.append(CODE)
            other.append(token.content)
        elif token.type == "image":
            other.append(token.content)
        elif token.type == "text":
            (other if tags.depth else own).append(token.content)


def _inline_tokens(source: str) -> Iterator[Token]:
    start = 0
    while start < len(source):
        end = start + _LONGEST_PARSED
        if end < len(source):
            gap = max(source.rfind("\n", start, end), source.rfind(". ", start, end))
            end = gap + 1 if gap > start + _LONGEST_PARSED // 2 else end
        yield from _INLINE.parseInline(source[start:end])[0].children or ()
        start = end


def _sentences(lines: Sequence[str]) -> Iterator[str]:
    """A line break ends a sentence, unless the next line carries on in lower case."""
    runs: list[list[str]] = []
    for line in lines:
        if runs and line[0].islower():
            runs[-1].append(line)
        else:
            runs.append([line])
    for run in runs:
        for sentence in _SENTENCE_END.split(" ".join(" ".join(run).split())):
            if sentence and sentence != CODE:
                yield sentence
