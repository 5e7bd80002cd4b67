"""What a code of conduct says: a pure function of its text."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace

from comity.conduct import contact, families, fingerprints, versions
from comity.conduct.document import Document
from comity.conduct.links import Link, best_link
from comity.conduct.own_wording import is_unmodified
from comity.conduct.phrases import find_phrases
from comity.conduct.values import Analysis, Evidence, Kind, Reporting
from comity.conduct.versions import ENGLISH
from comity.core.flags import ALL_FLAGS, Flag

REVISION = 3
"""Raise this when a text's analysis can change, so that stored analyses are made afresh."""

_FEWEST_LINES = 5
_FLAGS_OF_A_CODE = 4
"""A text that holds this many flags is a code, however short it is and whatever it links to."""
_FEW_WORDS = 100
_WORDS_AROUND_A_LINK = 300
_CLEAR_PROMISE = 3

_ENGLISH_WORD = re.compile(
    "about|all|and|any|are|be|by|do|for|from|have|if|it|no|not|of|on|or|others?|our|please"
    "|should|that|the|their|this|to|we|when|who|will|with|your?"
)
_LEAST_ENGLISH = 0.15
"""Those words make up about a third of English prose, and under a tenth of any other."""


def analyse(text: str, known: Sequence[fingerprints.Fingerprint] | None = None) -> Analysis:
    """Analyse a code of conduct. `known` replaces the shipped fingerprints of the Covenant."""
    document = Document(text)
    if document.is_empty and not best_link(document):
        return Analysis(Kind.EMPTY, document.lines)
    known = known or fingerprints.shipped()
    declared = versions.declared_version(document)
    match = versions.recognise(document, declared, known)
    found = find_phrases(document)
    if not match and len(found) < _FLAGS_OF_A_CODE:
        link = best_link(document)
        if _is_pointer(document, link):
            return _pointer(document, link, found, declared)
    if match and match.language != ENGLISH:
        return _code(document, match.language, match.version, declared, match.flags)
    if match:
        original = next(f for f in known if (f.version, f.language) == (match.version, ENGLISH))
        code = _code(document, ENGLISH, match.version, declared, found)
        return replace(code, unmodified=is_unmodified(document, original, known))
    if _is_english(document) or len(found) > _FLAGS_OF_A_CODE:
        return _code(document, ENGLISH, None, declared, found)
    return _code(document, None, declared, declared, {})


def _is_pointer(document: Document, link: Link | None) -> bool:
    if link and link.promise >= _CLEAR_PROMISE:
        return document.length < (_WORDS_AROUND_A_LINK if _is_english(document) else _FEW_WORDS)
    if document.length >= _FEW_WORDS:
        return False
    return document.lines < _FEWEST_LINES or _leads_on(document, link)


def _leads_on(document: Document, link: Link | None) -> bool:
    """Whether the link is said to lead to the rules, or is all that there is."""
    return link is not None and (link.promise > 0 or document.length < _FEW_WORDS // 4)


def _pointer(
    document: Document, link: Link | None, found: Mapping[Flag, int], declared: str | None
) -> Analysis:
    target = link.target if link and _leads_on(document, link) else None
    return Analysis(
        Kind.POINTER,
        document.lines,
        family=families.family_at(target) if target else families.family_named(document),
        declared_version=declared,
        evidence=_evidence(document, found),
        link=target,
    )


def _code(
    document: Document,
    language: str | None,
    version: str | None,
    declared: str | None,
    found: Mapping[Flag, int],
) -> Analysis:
    family = families.family_of_wording(document)
    placeholder = contact.find_placeholder(document)
    return Analysis(
        Kind.CODE,
        document.lines,
        language,
        # The CNCF's code is built on the Covenant. Other families only lend it a passage.
        family=families.COVENANT if version and family != "cncf" else family,
        covenant_version=version,
        declared_version=declared,
        evidence=_evidence(document, found),
        # An item that a translation seems to lack may only be reworded.
        missing_flags=tuple(f for f in ALL_FLAGS if f not in found and language == ENGLISH),
        reporting=_reporting(document, language, placeholder),
        placeholder_line=None if placeholder is None else document.place(placeholder)[0],
    )


def _reporting(
    document: Document, language: str | None, placeholder: int | None
) -> Reporting | None:
    if placeholder is not None:
        return Reporting.PLACEHOLDER
    if contact.names_a_way_to_report(document):
        return Reporting.GIVEN
    return Reporting.MISSING if language == ENGLISH else None


def _evidence(document: Document, found: Mapping[Flag, int]) -> tuple[Evidence, ...]:
    return tuple(
        Evidence(flag, *document.place(found[flag])) for flag in ALL_FLAGS if flag in found
    )


def _is_english(document: Document) -> bool:
    common = sum(1 for word in document.words if _ENGLISH_WORD.fullmatch(word))
    return common >= _LEAST_ENGLISH * document.length
