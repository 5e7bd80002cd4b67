"""How a code of conduct says to report a breach."""

from __future__ import annotations

import re
from typing import NamedTuple

from comity.conduct.document import DEFINITION, EMAIL, URL, Document, blank
from comity.conduct.links import definitions
from comity.conduct.placeholders import (
    SLOT,
    find_leftover,
    find_unfilled_slot,
    without_dead_addresses,
)

_ABOUT_REPORTS = re.compile(
    r"\b(?:report(?!ing issues|er)|contact|complain|e-?mail(?! address)|reach|get in touch"
    r"|concerns|write to|tell|notify|alert|let .{1,30} know|message)",
    re.I,
)
_GIVES_A_CONTACT = re.compile(
    r"\b(?:report(?:s|ed)?|contact(?:ing|ed)?|complaints?|e-?mail(?:ing)?|reach|write|touch)\b",
    re.I,
)
_A_CHANNEL = re.compile(
    r"\b(?:contact(?:ing)?|e-?mail(?:ing)?|messag(?:e|ing)|tell|notify|alert|reach(?:ing)? out to)"
    r" (?:an?|any|one|the|us|me|our|core|project|with|community)\b"
    r"|\b(?:(?:talk|speak|write|report\w*)(?: \w+ly)? to (?:an?|any|one|us|me)"
    r"|let (?:us|me) know)\b"
    r"|\breport\w*\b.{0,120}\b(?:on|in) (?:our |the )?(?:discord|slack|matrix|irc|zulip|gitter)"
    r"|\b(?:open|creat|fil|rais)\w* an? (?:\w+ )?issue|\bget in touch"
    r"|\b(?:report|complain)\w*\b.{0,120}\b(?:at|via|through|using|by \w+ing|on (?:our|the)) \S"
    r"|\breport (?:it|them|this|\w+ \w+) to \w|\breport to repository admins",
    re.I,
)
_DISGUISED = re.compile(
    r"(?<![\w.+-])[\w.+-]{1,64} ?(?:[\[({*]at[\])}*]| @ | at(?= \w+(?:\.| dot )\w)) ?"
    r"[\w-]{1,63}(?:(?:\.| ?[\[({*]dot[\])}*] ?| dot )[\w-]{1,63})+",
    re.I,
)
_HANDLE = re.compile(r"(?<![\w/.])@[a-z\d][\w/-]{0,60}+(?!@)", re.I)
_REPORTED_AT = re.compile(r"\breported\b.{0,120}?\b(?:at|via|through):? (.{2,300}?)\.?$", re.I)


class _Statement(NamedTuple):
    start: int
    end: int
    text: str
    """On one line."""


def find_placeholder(document: Document) -> int | None:
    """The offset of the place where a contact should have been filled in."""
    if (slot := find_unfilled_slot(document)) is not None:
        return slot
    defined = definitions(document.visible)
    statements = [each for each in _statements(document) if _ABOUT_REPORTS.search(each.text)]
    if any(_addresses_in(each.text, defined) for each in statements):
        return None
    for statement in statements:
        source = document.visible[statement.start : statement.end]
        if _GIVES_A_CONTACT.search(statement.text) and (at := find_leftover(source)) is not None:
            return statement.start + at
    return None


def names_a_way_to_report(document: Document) -> bool:
    """Whether the text gives an address that works, or says whom to turn to."""
    return bool(find_contact(document)) or any(
        _A_CHANNEL.search(each.text) and not EMAIL.search(each.text)
        for each in _statements(document)
    )


def find_contact(document: Document) -> str | None:
    """The project's own contact, to be carried into a new text."""
    about_reports = [
        each.text for each in _statements(document) if _ABOUT_REPORTS.search(each.text)
    ]
    # The sentence that says where to report outranks one that merely offers a contact.
    about_reports.sort(key=lambda sentence: "report" not in sentence.lower())
    defined = definitions(document.visible)
    for sentence in about_reports:
        if contact := _either(_addresses_in(sentence, defined)) or _described_in(sentence):
            return contact
    text = without_dead_addresses(document.visible)
    return _either(EMAIL.findall(text) or _DISGUISED.findall(text))


def _statements(document: Document) -> list[_Statement]:
    """The sentences, where one that ends in a colon runs on through the list that follows."""
    text = blank(DEFINITION, document.visible)
    statements: list[_Statement] = []
    opens_a_list = in_the_list = False
    for sentence in document.sentences:
        source = " ".join(text[sentence.start : sentence.end].split())
        in_the_list = opens_a_list or (in_the_list and source.startswith(("* ", "- ")))
        if in_the_list:
            last = statements.pop()
            statements.append(_Statement(last.start, sentence.end, f"{last.text} {source}"))
        else:
            statements.append(_Statement(sentence.start, sentence.end, source))
        opens_a_list = not in_the_list and source.endswith(":")
    return statements


def _addresses_in(sentence: str, defined: dict[str, str]) -> list[str]:
    referred = [
        defined.get(label.casefold(), "") for label in re.findall(r"\[([^][]+)\]", sentence)
    ]
    text = " ".join((sentence, *referred))
    pages = [url.rstrip(".,;:") for url in URL.findall(text) if "covenant" not in url.lower()]
    rest = without_dead_addresses(blank(URL, text))
    return [*EMAIL.findall(rest), *pages] or _DISGUISED.findall(rest) or _HANDLE.findall(rest)


def _described_in(sentence: str) -> str | None:
    """A contact that is no address, such as a help desk."""
    described = _REPORTED_AT.search(sentence)
    if not described or SLOT.search(described[1]) or EMAIL.search(described[1]):
        return None
    return described[1] if find_leftover(sentence) is None else None


def _either(addresses: list[str]) -> str | None:
    return " or ".join(dict.fromkeys(addresses)) or None
