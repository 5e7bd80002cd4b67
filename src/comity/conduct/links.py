"""The link by which a pointer leads to a code of conduct."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from urllib.parse import unquote

from comity.conduct.document import DEFINITION, EMAIL, URL, Document, blank

_IMAGE = re.compile(r"!\[[^\[\]]{0,200}\]\([^()]{0,500}\)|<img\s[^<>]{0,1000}>", re.I)
_LABELLED = re.compile(
    r"\[(?P<markdown>[^\[\]]{0,300})\]\(\s*<?(?P<markdown_to>[^\s()<>]{1,500})[^()]{0,200}\)"
    r"|<a\s[^<>]{0,200}?href=[\"'](?P<html_to>[^\"']{1,500})[\"'][^<>]{0,200}>(?P<html>[^<]{0,300})"
    r"|`(?P<rst>[^`<>]{0,300})<(?P<rst_to>[^\s<>]{1,500})>`_"
    r"|(?:link:|xref:|include::)(?P<adoc_to>[^\s\[]{1,500})\[(?P<adoc>[^\]]{0,300})\]",
    re.I,
)
_REFERENCE = re.compile(r"\[([^\[\]]{0,300})\](?:\[([^\[\]]{1,200})\])?|`([^`<>]{1,200})`_")
_PATH = re.compile(r"(?<![\w./-])[\w./-]{1,200}\.(?:md|markdown|rst|adoc|txt)\b", re.I)
_CONDUCT = re.compile(
    r"conduct|(?<![a-z])coc(?![a-z])|covenant|(?:community|participation).guidelines"
    r"|conduite|conduta|condotta|kodex|кодекс|行为准则|行動規範|행동 ?강령",
    re.I,
)
_RULES = re.compile(r"guideline|participation|polic(?:y|ies)|rules|etiquette|full text", re.I)
_BESIDE = re.compile(r"(?:faq|report|contact|translations)[^/]*/?$|/commits?/|/edit/", re.I)
"""Pages that stand beside a code of conduct, and are often named after it."""
_CREDIT = re.compile(r"\b(?:adapted|derived|inspired|based (?:on|upon)|borrow)", re.I)
_NO_DOCUMENT = re.compile(r"#|(?!https?:)[a-z][a-z+.-]*:|.*creativecommons\.org", re.I)
_ON_GITHUB = re.compile(
    r"(?:https?://)?(?:www\.)?(?:github\.com/([\w.-]+)/([\w.-]+?)(?:\.git)?"
    r"(?:/(?:blob|tree|raw)/([^#?]+)|/?)"
    r"|raw\.githubusercontent\.com/([\w.-]+)/([\w.-]+)/([^#?]+))(?:[#?].*)?",
    re.I | re.A,
)


@dataclass(frozen=True)
class Link:
    target: str
    label: str
    sentence: str

    @property
    def promise(self) -> int:
        """How surely this leads to a code of conduct. At 0, nothing says that it does."""
        if _CREDIT.search(self.sentence):
            return 0
        signs = (
            4 * bool(_CONDUCT.search(self.target))
            + 3 * bool(_CONDUCT.search(self.label))
            + 2 * bool(_RULES.search(self.label) and _CONDUCT.search(self.sentence))
            + 2 * bool(_CONDUCT.search(self.sentence))
        )
        return min(signs, 1) if any(map(_BESIDE.search, (self.target, self.label))) else signs


@dataclass(frozen=True)
class GitHubLink:
    owner: str
    name: str
    tail: tuple[str, ...]
    """The ref and then the path. A ref may hold slashes, so the address cannot part them."""


def best_link(document: Document) -> Link | None:
    """The link most likely to lead to the code, and the first of equals."""
    return max(links_of(document), key=lambda link: link.promise, default=None)


def links_of(document: Document) -> list[Link]:
    """Those that lead to another document."""
    return [link for link in _links(document) if not _NO_DOCUMENT.match(link.target)]


def is_address(target: str) -> bool:
    """Whether the target is on the web, rather than a path in the same repository."""
    return bool(URL.match(target) or re.match(r"//|[\w-]+\.(?:com|org|net|io|dev)\b", target, re.I))


def on_github(target: str) -> GitHubLink | None:
    """The repository, folder or file that an address names, if it names one."""
    match = _ON_GITHUB.fullmatch(target)
    if not match:
        return None
    owner, name, tail = match.groups()[:3] if match[1] else match.groups()[3:]
    steps = unquote(tail or "").removeprefix("refs/heads/").split("/")
    if {owner, name, *steps} & {".", ".."}:
        return None
    return GitHubLink(owner, name, tuple(filter(None, steps)))


def definitions(text: str) -> dict[str, str]:
    """The target of each reference label."""
    return {_label(match[1] or match[2]): match[3] for match in DEFINITION.finditer(text)}


def _links(document: Document) -> Iterator[Link]:
    defined = definitions(document.visible)
    text = blank(_IMAGE, blank(DEFINITION, document.visible))
    previous = ""
    for sentence in document.sentences:
        source = " ".join(text[sentence.start : sentence.end].split())
        # An address on a line of its own is introduced by the line before it.
        context = source if sentence.words else f"{previous} {source}"
        for target, label in _targets(source, defined):
            yield Link(_public_part(target), label, context[:1000])
        previous = source


def _targets(source: str, defined: dict[str, str]) -> Iterator[tuple[str, str]]:
    for match in _LABELLED.finditer(source):
        syntax = next(name for name in ("markdown", "html", "rst", "adoc") if match[f"{name}_to"])
        target = match[f"{syntax}_to"]
        yield defined.get(_label(target), target), match[syntax]
    rest = blank(_LABELLED, source)
    for match in _REFERENCE.finditer(rest):
        label = match[1] or match[3] or ""
        if referred := defined.get(_label(match[2] or label)):
            yield referred, label
    for match in URL.finditer(rest):
        yield match[0].rstrip(".,;:!?*_"), ""
    for match in _PATH.finditer(blank(EMAIL, blank(URL, rest))):
        yield match[0], ""


def _public_part(target: str) -> str:
    """A link is stored and quoted, so it loses its query and any login."""
    if EMAIL.fullmatch(target):
        return f"mailto:{target}"
    return re.sub(r"(?<=//)[^/@]*@|\?[^#]*", "", target)


def _label(text: str) -> str:
    return " ".join(text.casefold().split())
