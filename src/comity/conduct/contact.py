"""How a code of conduct says to report a breach."""

from __future__ import annotations

import re

from comity.conduct.document import DEFINITION, EMAIL, URL, Document, blank
from comity.conduct.links import definitions

_SLOT = re.compile(
    r"(?<!\])\[[^\[\]]{2,120}\](?![(\[:])|<[^<>=/]{2,60}>|\{\{?[^{}]{2,60}\}\}?|%\w{2,30}%"
)
_ASKS_FOR_CONTACT = re.compile(
    r"(?:insert|enter|add|your|todo|tbd|replace|describe).{0,40}(?:mail|contact|address|report)"
    r"|^\W*(?:(?:project|community|contact)\W?_?)?(?:e-?mail|contact)"
    r"(?:[\W_]?(?:address|method|info|here|protected|coming soon))*\W*$"
    r"|^\W*(?:todo|tbd)\W*$"
    r"|einfügen|insertar|insérer|inserir|inserisci|вставьте|挿入|插入|삽입",
    re.I,
)
_UNBRACKETED = re.compile(
    r"\binsert[ _](?:\w+[ _])?(?:e-?mail|contact)[ _](?:address|method)"
    r"|\b(?:todo|fixme)\W{1,3}(?:\w+ ){0,3}(?:e-?mail|contact)"
    r"|\byour[._-]?e?-?mail@",
    re.I,
)
_LEFT_BLANK = re.compile(
    r"\b(?:enforcement|team|maintainers?|us)\s+at(?:\s*+(?:\[\s*\]|<>)?\s*\.(?!\w)|\s+t(?:bd|odo)\b)",
    re.I,
)
_ABOUT_REPORTS = re.compile(
    r"\b(?:report(?!ing issues|er)|contact|complain|e-?mail(?! address)|reach|get in touch"
    r"|concerns|write to|tell|notify|alert|let .{1,30} know|message)",
    re.I,
)
_A_CHANNEL = re.compile(
    r"\b(?:contact(?:ing)?|e-?mail(?:ing)?|messag(?:e|ing)|tell|notify|alert|reach(?:ing)? out to)"
    r" (?:an?|any|one|the|us|me|our|core|project|with|community)\b"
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
_HANDLE = re.compile(r"(?<![\w/.])@[a-z\d][\w/-]{0,60}", re.I)
_REPORTED_AT = re.compile(r"\breported\b.{0,120}?\b(?:at|via|through):? (.{2,300}?)\.?$", re.I)


def find_placeholder(document: Document) -> int | None:
    """The offset of the place where a contact should have been filled in."""
    defined = definitions(document.visible)
    for slot in _SLOT.finditer(document.visible):
        inside = " ".join(slot[0][1:-1].casefold().split())
        if _asks_for_contact(inside) and inside not in defined and not _follows_address(slot):
            return slot.start()
    match = _UNBRACKETED.search(document.visible) or _LEFT_BLANK.search(document.visible)
    return match.start() if match else None


def names_a_way_to_report(document: Document) -> bool:
    """Whether the text gives an address, or says whom to turn to."""
    return bool(find_contact(document)) or any(
        _A_CHANNEL.search(document.source(sentence)) for sentence in document.sentences
    )


def find_contact(document: Document) -> str | None:
    """The project's own contact, to be carried into a new text."""
    about_reports = [each for each in _statements(document) if _ABOUT_REPORTS.search(each)]
    # The sentence that says where to report outranks one that merely offers a contact.
    about_reports.sort(key=lambda sentence: "report" not in sentence.lower())
    defined = definitions(document.visible)
    for sentence in about_reports:
        if contact := _contact_in(sentence, defined):
            return contact
    return _either(EMAIL.findall(document.visible) or _DISGUISED.findall(document.visible))


def fill_placeholders(text: str, contact: str) -> str:
    """Put the contact into each of a template's slots for one."""
    return _SLOT.sub(lambda slot: contact if _asks_for_contact(slot[0][1:-1]) else slot[0], text)


def _statements(document: Document) -> list[str]:
    """The sentences, where one that ends in a colon runs on through the list that follows."""
    text = blank(DEFINITION, document.visible)
    statements: list[list[str]] = []
    for sentence in document.sentences:
        source = " ".join(text[sentence.start : sentence.end].split())
        last = statements[-1] if statements else [""]
        if last[0].endswith(":") and (len(last) == 1 or source.startswith(("* ", "- "))):
            last.append(source)
        else:
            statements.append([source])
    return [" ".join(parts) for parts in statements]


def _contact_in(sentence: str, defined: dict[str, str]) -> str | None:
    if _UNBRACKETED.search(sentence) or _LEFT_BLANK.search(sentence):
        return None
    referred = [
        defined.get(label.casefold(), "") for label in re.findall(r"\[([^][]+)\]", sentence)
    ]
    text = " ".join((sentence, *referred))
    pages = [url.rstrip(".,;:") for url in URL.findall(text) if "covenant" not in url.lower()]
    rest = blank(URL, text)
    addresses = [*EMAIL.findall(rest), *pages] or _DISGUISED.findall(rest) or _HANDLE.findall(rest)
    if addresses:
        return _either(addresses)
    described = _REPORTED_AT.search(sentence)
    return described[1] if described and not _SLOT.search(described[1]) else None


def _either(addresses: list[str]) -> str | None:
    return " or ".join(dict.fromkeys(addresses)) or None


def _asks_for_contact(inside: str) -> bool:
    return bool(_ASKS_FOR_CONTACT.search(inside)) and not EMAIL.search(inside)


def _follows_address(slot: re.Match[str]) -> bool:
    """AsciiDoc writes a link's label in brackets straight after its address."""
    before = slot.string[max(0, slot.start() - 300) : slot.start()]
    return bool(re.search(r"(?:mailto|https?|link):\S+\Z", before, re.I))
