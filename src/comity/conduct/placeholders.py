"""What stands in a code of conduct where a contact should have been filled in."""

from __future__ import annotations

import re

from comity.conduct.document import EMAIL, Document, blank
from comity.conduct.links import definitions

SLOT = re.compile(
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
_INSTRUCTION = re.compile(
    r"\binsert[ _](?:\w+[ _])?(?:e-?mail|contact)[ _](?:address|method)(?![^\[\]]{0,20}\]\(\w+:\w)"
    r"|\b(?:todo|fixme)\W{1,3}(?:\w+ ){0,3}(?:e-?mail|contact)",
    re.I,
)
_LEFT_BLANK = re.compile(
    r"\b(?:enforcement|team|maintainers?|moderators?|leaders|us)\s+at"
    r"(?:\s*+(?:\[\s*\]|<>)?\s*\.(?!\w)|\s+t(?:bd|odo)\b)",
    re.I,
)

_VARIABLE = (
    r"<[%?][^<>]{1,80}>|\{[{%]?[^{}]{1,80}\}|[$#%]\{[^{}]{1,80}\}|[$%]\([^()]{1,60}\)s?"
    r"|\(\([^()]{1,60}\)\)|\[\[[^\[\]]{1,60}\]\]|\|[\w-]{2,40}\|"
    r"|(?:\$|%%?|:(?=\w*mail|\w+_))[a-z][\w.]{0,40}|@[a-z_.]{2,40}@|__[a-z_]{2,40}__"
    r"|(?-i:[A-Z]+(?:_[A-Z]+)+\b|(?<=at )(?:[A-Z]+-)?E?MAIL\b)|\w{0,30}_e?mail\w{0,20}"
)
"""As template engines write one."""
_NO_VALUE = (
    r"(?:undefined|null|nil|none|nan|n/a|tb[acd]|todo|fixme|x{3,}|placeholder|unknown|redacted"
    r"|coming soon|to be (?:added|announced|decided|determined|confirmed)"
    r"|(?:change|replace|fill)[ _-]?(?:me|this|in)(?: in)?"
    r"|(?:your|insert|enter|add)[ _-](?:\w+[ _-])?(?:e-?mail|contact)(?:[ _-]address)?[ _-]here"
    r"|your[_-]?e-?mail)(?=[\s\"'`*_>\])]*(?:[.,;:]|$))"
    r"|(?:\\?[_?*.…-]){3,}(?=[\s.]|$)|…|\"\"|''|``(?!\w)|\(\)|<>|<?mailto:(?!\S*[\w@])"
)
_UNLINKED = (
    r"\[[^\[\]]{0,120}\](?:\(\s*(?:mailto:)?#?\s*\)|(?![(\[]))"
    r"|<(?!/?(?:a|b|i|u|br|em|strong|code|span)\b)[a-z][\w .-]{1,60}>"
)
_LEFTOVER = re.compile(
    r"(?:\b(?:at|to|via|through|contact(?:ing)?|e-?mail(?:ing)?)\s|:\s|mailto:)\s*"
    r"[\"'`*(<\[]{0,3}?"
    rf"(?P<leftover>{_VARIABLE}|{_NO_VALUE}|{_UNLINKED})",
    re.I,
)
_OF_A_CONTACT = re.compile(r"mail|contact|address", re.I)
_LAST_IN_ITS_CLAUSE = re.compile(r"[\"'`*)>\]}%$]*\s*(?:[.,;(@]|$)")

_STOCK_NAME = (
    r"(?:your|my)[\w.-]*|you|me|(?:user|first|last)?[._-]?name|user|e?-?mail(?:[._-]?address)?"
    r"|first(?:name)?[._-]last(?:name)?|(?:john|jane)(?:[._-]?doe)?|some(?:one|body)|author"
    r"|foo|bar|test|example|sample|abc|xyz|todo|tbd"
)
_MADE_UP_ADDRESS = re.compile(
    r"(?:your[._-]?(?:e?-?mail|name|address)[\w.-]*|x{3,}|(?:change|replace)[._-]?me|placeholder"
    r"|insert[._-][\w.-]+|todo|undefined)@.*"
    r"|.*@(?:(?:your|my)-?(?:domain|company|project|org\w*|(?:web)?site|e?mail|host)|x{3,})\.\w+"
    r"|.*@(?:domain\.(?:com|org|ext)|foo\.bar|[\w.-]+\.(?:tld|invalid))"
    rf"|(?:{_STOCK_NAME})@(?:example|e?mail|address|company|test|foo|bar|abc|xyz)\.\w+"
    r"|(?:contact|info|hello|admin|support)@example\.com",
    re.I,
)
_UNREAD_ADDRESS = re.compile(r"(?:.*[@.+_-])?(?:no|do[._-]?not|dont)[._-]?reply\b.*", re.I)


def find_unfilled_slot(document: Document) -> int | None:
    """The offset of words that ask for a contact, wherever they stand."""
    defined = definitions(document.visible)
    for slot in SLOT.finditer(document.visible):
        inside = " ".join(slot[0][1:-1].casefold().split())
        if _asks_for_contact(inside) and inside not in defined and not _follows_address(slot):
            return slot.start()
    match = _INSTRUCTION.search(document.visible) or _LEFT_BLANK.search(document.visible)
    return match.start() if match else None


def find_leftover(sentence: str) -> int | None:
    """In a sentence on where to report, the offset of what a template left in a contact's place.

    A variable in the middle of a clause is more likely the project's name.
    """
    for address in EMAIL.finditer(sentence):
        if _MADE_UP_ADDRESS.fullmatch(address[0]):
            return address.start()
    for match in _LEFTOVER.finditer(sentence):
        if _OF_A_CONTACT.search(match["leftover"]) or _LAST_IN_ITS_CLAUSE.match(
            sentence, match.end()
        ):
            return match.start("leftover")
    gap = _INSTRUCTION.search(sentence) or _LEFT_BLANK.search(sentence)
    return gap.start() if gap else None


def without_dead_addresses(text: str) -> str:
    """Overwrite each e-mail address that is made up, or that nobody reads."""

    def kept(address: re.Match[str]) -> str:
        dead = _MADE_UP_ADDRESS.fullmatch(address[0]) or _UNREAD_ADDRESS.fullmatch(address[0])
        return blank(EMAIL, address[0]) if dead else address[0]

    return EMAIL.sub(kept, text)


def fill_placeholders(text: str, contact: str) -> str:
    """Put the contact into each of a template's slots for one."""
    return SLOT.sub(lambda slot: contact if _asks_for_contact(slot[0][1:-1]) else slot[0], text)


def _asks_for_contact(inside: str) -> bool:
    return bool(_ASKS_FOR_CONTACT.search(inside)) and not EMAIL.search(inside)


def _follows_address(slot: re.Match[str]) -> bool:
    """AsciiDoc writes a link's label in brackets straight after its address."""
    before = slot.string[max(0, slot.start() - 300) : slot.start()]
    return bool(re.search(r"(?:mailto|https?|link):\S+\Z", before, re.I))
