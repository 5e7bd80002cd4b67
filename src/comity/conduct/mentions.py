"""A code of conduct that a README or a contributing guide adopts in a sentence."""

from __future__ import annotations

import re

from comity.conduct import families
from comity.conduct.document import Document, blank, unix_lines
from comity.conduct.links import Link, links_of
from comity.conduct.sections import NAME
from comity.conduct.values import Analysis, Kind

_CODE_BLOCK = re.compile(r"^ *(```|~~~).*?(?:^ *\1|\Z)", re.S | re.M)
_NAMED_TARGET = re.compile(
    r"code[_.-]?of[_.-]?conduct|(?:^|/)(?:conduct|coc)(?:\.(?:md|rst|adoc|txt|html))?/?(?:#|$)",
    re.I,
)
_ONLY_THE_NAME = re.compile(r"\W*(?:conduct|coc|code of conduct)\W*", re.I)
_POINTS_AT_THE_SENTENCE = re.compile(r"\W*(?:here|this(?: \w+)?|link|it)?\W*", re.I)
_ADOPTS = re.compile(
    r"\b(?:our|we|you|please|project|follow|adopt|abide|adhere|agree|govern|subject|bound|uphold"
    r"|observe|respect|read|see|appl(?:y|ies)|expect|must|under)(?:s|e?d|ing)?\b",
    re.I,
)
_FOLLOWS = re.compile(
    r"\b(?:follow|adopt|abide|adhere|agree|governed|subject to|bound by|uphold|under the)", re.I
)
"""With no link to go by, a sentence has to say outright that the code applies."""


def find_mention(text: str) -> Analysis:
    """A pointer to the code that the guide links to or names, or else an empty analysis."""
    document = Document(blank(_CODE_BLOCK, unix_lines(text)))
    links = filter(_leads_to_the_code, links_of(document))
    if link := max(links, key=lambda link: link.promise, default=None):
        return Analysis(Kind.POINTER, 1, family=families.family_at(link.target), link=link.target)
    for sentence in map(document.source, document.sentences):
        if _FOLLOWS.search(sentence) and (family := families.family_named(Document(sentence))):
            return Analysis(Kind.POINTER, 1, family=family)
    return Analysis(Kind.EMPTY)


def _leads_to_the_code(link: Link) -> bool:
    """A list of other projects' codes, or a library called Conductor, adopts nothing."""
    adopted = bool(_ADOPTS.search(link.sentence))
    if NAME.search(link.label) or _NAMED_TARGET.search(link.target):
        return adopted or not link.label.strip() or bool(_ONLY_THE_NAME.fullmatch(link.label))
    return bool(NAME.search(link.sentence) and _POINTS_AT_THE_SENTENCE.fullmatch(link.label))
