"""Markdown to lines of plain text, each with the kind of markup that it stood in."""

from __future__ import annotations

import html
import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from typing import TYPE_CHECKING, Literal, NamedTuple

from comity.core.patterns import lazy_pattern
from comity.core.speech import is_remark

if TYPE_CHECKING:
    from markdown_it import MarkdownIt
    from markdown_it.token import Token

CODE = "[code]"
"""Stands in a sentence for a span of inline code."""

QUOTATION = '"…"'
"""Stands in a sentence for someone else's words."""

Markup = Literal["text", "heading", "quote", "code", "hidden"]
"""Code that names its language is `hidden`, like an HTML comment: nobody speaks in it."""

Voice = Literal["own", "unclear", "possible", "other"]
"""`possible` words count as `unclear` if the comment has no others, and otherwise as `other`."""

_VOICES: dict[Markup, Voice] = {"text": "own", "heading": "own", "code": "possible"}
_TAGS: dict[str, Markup] = {
    **dict.fromkeys(("blockquote", "q"), "quote"),
    **dict.fromkeys(("code", "pre", "samp", "tt"), "code"),
    **dict.fromkeys(("script", "style"), "hidden"),
}
_DEEPEST = 20
_LONGEST_PARSED = 4000
"""Inline syntax is parsed in pieces of this many characters, which keeps the time linear."""

_QUOTE_LINE = lazy_pattern(r"[ ]{0,3}>")
_GREATER_THAN = lazy_pattern(r">(?:(?:= ?)?\d[\d,.]{0,9}(?<![.,])[%kKxX+]? [a-z]|[_.]<|:-?[(\[])")
_FOOTNOTE = lazy_pattern(r"^\[\^[^\]\s]{1,40}\]:")
_CALLOUT = lazy_pattern(
    r"\[!(?:NOTE|TIP|IMPORTANT|WARNING|CAUTION)\]|\*\*(?:Note|Warning)\*\*(?= *\n)", re.IGNORECASE
)
_BACKTICK_APOSTROPHE = lazy_pattern(
    r"(?<!\S)((?:you|we|they|i|s?he|it|that|there|what|who|let)(?=`(?:re|s|m|ve|ll|d)\b)"
    r"|[a-z]{1,6}n(?=`t\b))`",
    re.IGNORECASE,
)
_NAMES_SOMEONE = lazy_pattern(
    r"(?:\b(?:you(?:['’]re| are)|s?he(?:['’]s| is)|(?:maintainer|author|dev)s? (?:is|are))"
    r"(?: (?:all|such|just|so|an?|the|complete|total|absolute|utter|real|fucking))*"
    r"|(?:^|[,.!] )you) $",
    re.IGNORECASE,
)
_PLAIN_SPAN = lazy_pattern(r"[A-Za-z][A-Za-z' -]*")
HTML_COMMENT = lazy_pattern(r"<!--.*?(?:-->|\Z)", re.DOTALL)
_HTML_TAG = lazy_pattern(r"<(/?)([a-zA-Z][a-zA-Z0-9-]*)(?:\s[^<>]*)?/?>")
_CLOSING_TAG = lazy_pattern(r"</([a-z][a-z0-9-]*)>")
_NICKNAME = lazy_pattern(
    r"<(?!(?:[abipsu]|br|hr|em|h\d|li|img|su[bp]|big|small|strong|del|ins|kbd|span|font)>)[\w-]+>",
    re.IGNORECASE,
)
_EDGES = " \t\ufeff\u200b\u200e\u200f"

_Piece = tuple[str, Markup]


@dataclass(frozen=True)
class Line:
    text: str
    markup: Markup
    block: int
    """The lines of one paragraph or block of code share this number."""
    voice: Voice

    @property
    def spoken(self) -> bool:
        return self.voice in ("own", "unclear")


class _Parsers(NamedTuple):
    blocks: MarkdownIt
    flat_blocks: MarkdownIt
    inline: MarkdownIt


@cache
def _parsers() -> _Parsers:
    from markdown_it import MarkdownIt

    return _Parsers(
        MarkdownIt("commonmark", {"maxNesting": _DEEPEST}).disable("inline"),
        MarkdownIt("commonmark").disable(["inline", "list", "code"]),
        MarkdownIt("commonmark", {"maxNesting": 4}).enable("strikethrough"),
    )


def read_lines(markdown: str) -> list[Line]:
    """The lines that are not empty. Their voice is what the markup alone suggests."""
    body = _as_meant(markdown.replace("\r\n", "\n").replace("\r", "\n"))
    return [
        _escaped_quote(line, block)
        if markup == "text" and line[0] == ">"
        else Line(line, markup, block, voice)
        for block, (text, markup, voice) in enumerate(_passages(body))
        for line in (each.strip().strip(_EDGES).strip() for each in text.split("\n"))
        if line
    ]


def _escaped_quote(text: str, block: int) -> Line:
    """Some mail programs escape a quote's mark. It may also mean "greater than"."""
    if _GREATER_THAN.match(text):
        return Line(text, "text", block, "unclear")
    return Line(text, "quote", block, "other")


def _as_meant(body: str) -> str:
    """Rewrite what CommonMark would read otherwise than its author meant."""
    lines: list[str] = []
    for line in body.split("\n"):
        follows_quote = bool(lines and _QUOTE_LINE.match(lines[-1]))
        if follows_quote and not _QUOTE_LINE.match(line):
            # A quote would run on into the next line, where people put their answer to it.
            lines.append("")
        elif not follows_quote and _GREATER_THAN.match(line):
            line = f"\\{line}"
        lines.append(_FOOTNOTE.sub("", line))
    return "\n".join(lines)


def _passages(body: str) -> Iterator[tuple[str, Markup, Voice]]:
    quotes: list[bool] = []  # For each open `>` block, whether it is a quote or a callout.
    tags = _OpenTags(body)
    tokens = _blocks(body)
    for index, token in enumerate(tokens):
        if token.type == "blockquote_open":
            opening = "".join(each.content for each in tokens[index + 1 : index + 3])
            quotes.append(not _CALLOUT.match(opening))
        elif token.type == "blockquote_close":
            quotes.pop()
        for text, markup in _pieces(token, tags):
            if any(quotes):
                yield text, "quote", "other"
            elif token.type == "code_block" and is_remark(text):
                # People also indent for looks. After a colon, it is what they are showing.
                is_shown = index > 1 and tokens[index - 2].content.rstrip("*_").endswith(":")
                yield text, markup, "possible" if is_shown else "unclear"
            elif _is_left_open(token) and is_remark(last := text.rpartition("\n\n")[2]):
                yield text.removesuffix(last), markup, "other"
                yield last, markup, "unclear"
            elif markup == "text" and tokens[index - 1].type == "heading_open":
                yield text, "heading", "own"
            else:
                text = _CALLOUT.sub("", text, count=1) if quotes else text
                yield text, markup, _VOICES.get(markup, "other")


def _is_left_open(token: Token) -> bool:
    """A fence that is never closed takes in whatever its author writes after the code."""
    first, end = token.map or (0, 0)
    return token.type == "fence" and end - first < len(token.content.splitlines()) + 2


def _blocks(body: str) -> list[Token]:
    """The parser drops all that follows a list nested too deep. Such lists are read as text."""
    tokens = _parsers().blocks.parse(body)
    too_deep = any(token.level >= _DEEPEST - 1 for token in tokens)
    return _parsers().flat_blocks.parse(body) if too_deep else tokens


class _OpenTags:
    """Follows the HTML elements whose content is not running text. They may span blocks."""

    def __init__(self, body: str) -> None:
        self._open: list[Markup] = []
        # A tag that is never closed is being talked about, and must not hide the rest.
        self._closings = Counter(_CLOSING_TAG.findall(body.lower()))

    @property
    def markup(self) -> Markup:
        return self._open[0] if self._open else "text"

    def is_nickname(self, source: str) -> bool:
        """Whether this is the `<bo>` of a chat, which no tag closes."""
        return bool(_NICKNAME.fullmatch(source)) and source[1:-1].lower() not in self._closings

    def see(self, source: str) -> str:
        """Follow a tag, and return the text that it stands for."""
        if not (tag := _HTML_TAG.fullmatch(source)):
            return ""
        closes, name = bool(tag[1]), tag[2].lower()
        if name not in _TAGS:
            return "\n" if name == "br" else ""
        if closes:
            del self._open[-1:]
        elif self._closings[name]:
            self._closings[name] -= 1
            self._open.append(_TAGS[name])
        return QUOTATION if closes and name == "q" else ""


def _pieces(token: Token, tags: _OpenTags) -> Iterator[_Piece]:
    """A block's running text as one piece, and then what was taken out of it."""
    if token.type in ("fence", "code_block"):
        is_plain = token.info.strip().lower() in ("", "text", "txt", "plain", "md", "markdown")
        yield token.content, "code" if is_plain else "hidden"
    elif token.type in ("html_block", "inline"):
        split = _split_html if token.type == "html_block" else _split_inline
        pieces = list(split(token.content, tags))
        yield "".join(text for text, markup in pieces if markup == "text"), "text"
        for markup, run in groupby(pieces, key=lambda piece: piece[1]):
            if markup != "text":
                yield "".join(text for text, _ in run), markup


def _split_html(source: str, tags: _OpenTags) -> Iterator[_Piece]:
    yield "\n".join(HTML_COMMENT.findall(source)), "hidden"
    source = HTML_COMMENT.sub(" ", source)
    position = 0
    for tag in _HTML_TAG.finditer(source):
        yield html.unescape(source[position : tag.start()]) + " ", tags.markup
        yield tags.see(tag[0]), tags.markup
        position = tag.end()
    yield html.unescape(source[position:]), tags.markup


def _split_inline(source: str, tags: _OpenTags) -> Iterator[_Piece]:
    before = ""
    names_someone = False
    for token in _inline_tokens(_BACKTICK_APOSTROPHE.sub(r"\1'", source)):
        if token.type == "html_inline" and token.content.startswith("<!--"):
            yield f"{token.content}\n", "hidden"
        elif token.type == "html_inline":
            starts_line = not any(map(str.isalpha, before))
            is_nickname = starts_line and tags.is_nickname(token.content)
            yield token.content if is_nickname else tags.see(token.content), tags.markup
        elif token.type in ("softbreak", "hardbreak"):
            before, names_someone = "", False
            yield "\n", tags.markup
        elif token.type == "code_inline":
            # In "you are a `fool`", the backticks only stress the word.
            names_someone = names_someone or _NAMES_SOMEONE.search(before) is not None
            if names_someone and _PLAIN_SPAN.fullmatch(token.content):
                yield token.content, tags.markup
            else:
                yield from ((CODE, tags.markup), (f"{token.content}\n", "code"))
        elif token.type == "image":
            yield f"{token.content}\n", "hidden"
        elif token.type == "text":
            before = (before + token.content)[-80:]
            names_someone = names_someone and len(token.content) < 12 and "." not in token.content
            yield token.content, tags.markup


def _inline_tokens(source: str) -> Iterator[Token]:
    start = 0
    while start < len(source):
        end = start + _LONGEST_PARSED
        if end < len(source):
            gap = max(source.rfind("\n", start, end), source.rfind(". ", start, end))
            end = gap + 1 if gap > start + _LONGEST_PARSED // 2 else end
        yield from _parsers().inline.parseInline(source[start:end])[0].children or ()
        start = end
