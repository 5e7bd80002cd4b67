"""Recognises someone else's words that have no quote markup: quotations and pasted chats."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from comity.core import stock_phrases
from comity.core.languages import UNSPACED, count_words
from comity.core.lines import CODE, QUOTATION, Line
from comity.core.patterns import lazy_pattern
from comity.core.speech import is_personal, is_rude

_SAID = (
    r"(?:said|says|wrote|writes|replied|responded|answered|commented|posted|sent|told|tweeted"
    r"|(?:e-?mailed|messaged|DM['’]?e?d))"
)
_SOMEONE = (
    r"(?:@[\w-]{1,39}|[A-Z][a-z]{1,20}"
    r"|(?i:s?he|they|someone|somebody|(?:an?|another|this|that|the) (?:user|person|guy|reporter)))"
)
_CHAT = r"(?:chat|discord|slack|irc|matrix|gitter|telegram|whatsapp|zulip|DMs?)"
_INTRODUCES = lazy_pattern(
    rf"(?:(?<![\w@])(?:(?P<addressee>[Yy]ou)|(?!(?:We|It|This|That|Also|Just|Already|And|As)\b){_SOMEONE})"
    rf"(?: (?:just|then|also|literally|actually|has|had))? {_SAID}\b[^:.!?]{{0,50}}"
    r"|\b(?i:quot(?:e from|ing)|(?:message|comment|reply|DM|e-?mail) (?:from|by)) [^:.!?]{1,40}"
    r"|\b(?i:I (?:got|received|was sent|was told)) (?:this|the following)[^:.!?]{0,40}"
    r"|(?:@[\w-]{1,39}['’]s|\b(?i:his|her|their)) (?:exact )?(?:words|message|comment|reply)"
    r"(?: w\w+)?"
    r"|\b(?i:report(?:ing)? (?:this|the following))(?: (?:comment|message|reply|DM))?"
    rf"|^(?i:(?:copied |pasted |this is )?from (?:our |the |my )?{_CHAT})\b[^:.!?]{{0,30}}"
    r"):(?:\s+|$)"
    rf"|(?:@[\w-]{{1,39}}|\b(?i:er|sie|él|ella|ele|ela|il|elle|она?)\b|[他她彼])[^:：.!?。]{{0,12}}?"
    rf"(?i:{stock_phrases.SAID})[^:：.!?。]{{0,20}}(?::(?:\s+|$)|：\s*)"
)
_QUOTED = lazy_pattern(
    rf'(?<![^\W{UNSPACED}])"[^"\s][^"]{{0,1000}}"'
    r"|[“„][^“”„]{1,1000}[”“]|«[^«»]{1,1000}»|「[^「」]{1,1000}」|『[^『』]{1,1000}』"
    r"|(?<!\S)['‘](?:[^'‘’]|(?<=\w)['’](?=\w)){1,1000}['’](?!\w)"
)
_REPORTS = lazy_pattern(
    rf"\b(?:{_SAID}|say(?:ing)?|writ(?:e|ing)|tell(?:s|ing)?"
    r"|call(?:s|ed|ing)? (?:me|us|him|her|them"
    r"|people|others|someone|anyone|\w+ors?|@[\w-]+)|(?:was|were|been|being) called|quot(?:e|ing)"
    r"|(?:words?|phrases?|comments?|remarks?|things|language|messages?) (?:like|such as)"
    r"|(?:the|this|that|his|her|their) (?:comment|remark|reply))\b"
    r"[^.!?\"]{0,30}$",
    re.IGNORECASE,
)
_REPORTS_ELSEWHERE = lazy_pattern(stock_phrases.SAID, re.IGNORECASE)
_SENTENCE_END = lazy_pattern("[.!?。！？]")
_NOT_ENGLISH = lazy_pattern(r"[^\W\x00-\x7f]")
_OWN_REPORT = lazy_pattern(
    r"\b(?:I|let me)(?:['’]\w+)?(?! (?:was|am|got|have been)\b)(?: \w+){0,2} $"
)
_OBJECTS = lazy_pattern(
    r"\b(?:code of conduct|civil|moderators?|harass\w+|abus(?:e|ive)|insult\w*|unacceptable"
    r"|not (?:acceptable|ok|okay|appropriate|welcome)|inappropriate|uncalled for)\b"
    f"|{stock_phrases.OBJECTION}",
    re.IGNORECASE,
)
_CREDITS = lazy_pattern(r"^Originally posted by @|[—–] ?@[\w-]+$", re.MULTILINE)
_REFERS_BACK = lazy_pattern(
    r"\b(?:as|like|(?:with|of|to|about|on|despite) (?:what|everything|anything|all)|the \w+) $",
    re.IGNORECASE,
)
_NAMES_A_CHAT = lazy_pattern(rf"\b(?:{_CHAT}|transcript|conversation|exchange)\b", re.IGNORECASE)
_TIME = r"\d\d?:\d\d(?::\d\d)?(?:\s?[AaPp][Mm])?"
_STAMP = rf"[\[(]?(?:\d{{1,4}}[./-]\d\d?[./-]\d{{1,4}},?[ T])?{_TIME}(?:, [\d./-]{{6,10}})?[\])]?"
_NAME = r"[^\W\d][\w.#-]{0,30}(?: [A-Z][\w.-]{0,20}){0,2}"
_CHAT_LINE = lazy_pattern(
    rf"(?:{_STAMP}\s+)?<[ @+]?[\w|^-]{{1,30}}>:? \S"
    rf"|{_STAMP}\s+(?:- )?@?(?P<after>{_NAME}): \S|@?(?P<before>{_NAME}) {_STAMP}: \S"
)
_CHAT_HEADING = lazy_pattern(
    rf"(?:@?(?P<name>{_NAME}),?\s+(?:[—–-]\s+)?(?:(?:Today|Yesterday) at )?{_STAMP}"
    rf"|\d\d?:\d\d [AP]M {_NAME}(?<!\.)"
    r"|@?[\w-]{1,39} commented (?:on \w+ \d+(?:, \d+)?|\w+ \w+ ago|yesterday|now)(?: •.{0,20})?)$"
)
_SPEAKER = lazy_pattern(r"(?P<name>@?[^\W\d][\w.#-]{0,30}): \S")
_LABEL = lazy_pattern(
    r"(?:note|edit|update|p\.?s\.?|nit|todo|tl|cc|to|from|re|subject|date|time|today|at|since|until"
    r"|yesterday|tomorrow|(?:mon|tues|wednes|thurs|fri|satur|sun)day"
    r"|it|warn(?:ing)?|error|info|debug|fatal|critical|expected|actual|results?|version|os|browser"
    r"|problem|issue|bug|cause|reason|solution|fix|summary|description|steps?|example|question"
    r"|answer|q|a|pros?|cons?|before|after|also|first|second|btw|fyi|seriously|honestly)\b",
    re.IGNORECASE,
)
_CONTEXT = 80


def attribute(lines: Sequence[Line]) -> list[Line]:
    """Set aside what is plainly someone else's, and mark what may be."""
    spoken = [line for line in lines if line.spoken]
    text = "\n".join(line.text for line in spoken)
    objects = _OBJECTS.search(text) is not None
    if objects:
        lines = [
            replace(line, voice="possible") if line.markup == "code" else line for line in lines
        ]
    if _CREDITS.search(text):
        lines = [replace(line, voice="unclear") if line.spoken else line for line in lines]
    chatless = list(_chats(lines, expected=objects or _NAMES_A_CHAT.search(text) is not None))
    return [
        part
        for line in _introduced(chatless)
        for part in _quotations(line, alone=len(spoken) == 1, objects=objects)
    ]


def _chats(lines: Sequence[Line], expected: bool) -> Iterator[Line]:
    """`expected` says that the comment mentions a chat, or objects to someone's conduct."""
    below_heading = False
    for _, block in groupby(_dialogues(lines, expected), key=lambda line: line.block):
        in_message, in_chat = below_heading, False
        for line in block:
            below_heading = _is_chat(_CHAT_HEADING, line)
            in_message = in_message or below_heading
            if line.spoken and (in_message or _is_chat(_CHAT_LINE, line)):
                in_chat = True
                yield replace(line, voice="other")
            else:
                yield replace(line, voice="unclear") if line.spoken and in_chat else line


def _dialogues(lines: Sequence[Line], expected: bool) -> Iterator[Line]:
    """Lines such as "bo: hello" may as well be labelled, or be addressed to Bo."""
    for has_speaker, group in groupby(lines, key=lambda line: _speaker(line) is not None):
        run = list(group)
        speakers = {_speaker(line) for line in run}
        takes_turns = expected or "me" in speakers or len(speakers) < len(run)
        if len(speakers) > 1 and takes_turns:
            yield from (replace(line, voice="other") for line in run)
        elif has_speaker and (len(speakers) > 1 or expected):
            yield from (replace(line, voice="unclear") for line in run)
        else:
            yield from run


def _is_chat(shape: re.Pattern[str], line: Line) -> bool:
    found = shape.match(line.text) if line.spoken else None
    names = filter(None, found.groupdict().values()) if found else ()
    return found is not None and not any(_LABEL.match(name) or is_rude(name) for name in names)


def _speaker(line: Line) -> str | None:
    found = _SPEAKER.match(line.text) if line.spoken else None
    return found["name"].lower() if found and not _LABEL.match(found["name"]) else None


def _introduced(lines: Sequence[Line]) -> Iterator[Line]:
    """One line after "@bo said:" is Bo's. Nothing marks the end, so what follows is unclear."""
    awaited: re.Match[str] | None = None
    quoted_block, unclear = None, False
    for line in lines:
        introduction, awaited = awaited, None
        if not line.spoken:
            yield line
            continue
        if line.block == quoted_block and line.text[0].islower():
            yield replace(line, voice="other")
            continue
        quoted_block = None
        line = replace(line, voice="unclear") if unclear else line
        if not introduction and (introduction := _introduction(line.text)):
            rest = line.text[introduction.end() :]
            if not rest or _is_marked(rest):
                awaited = None if rest else introduction
                yield line
                continue
            yield replace(line, text=line.text[: introduction.end()].rstrip())
            line = replace(line, text=rest)
        if introduction and not _is_marked(line.text):
            unclear = True
            quoted_block = line.block if _leads_to_quote(introduction) else None
            line = replace(line, voice="unclear" if quoted_block is None else "other")
        yield line


def _introduction(text: str) -> re.Match[str] | None:
    return _INTRODUCES.search(text) if ":" in text or "：" in text else None


def _leads_to_quote(introduction: re.Match[str]) -> bool:
    """After "you wrote:" or "about what Bo wrote:", the author's answer is as likely."""
    before = introduction.string[: introduction.start()][-_CONTEXT:]
    return not introduction["addressee"] and not _REFERS_BACK.search(before)


def _is_marked(text: str) -> bool:
    return text.startswith(CODE) or _QUOTED.match(text) is not None


def _quotations(line: Line, alone: bool, objects: bool) -> Iterator[Line]:
    """Words in quotation marks are someone else's if they are reported or stand on their own."""
    if not line.spoken:
        yield line
        return
    kept: list[str] = []
    position, voice = 0, line.voice
    for span in _QUOTED.finditer(line.text):
        before = line.text[max(0, span.start() - _CONTEXT) : span.start()]
        is_phrase = count_words(span[0][1:-1]) > 2
        stands_alone = span[0] == line.text and not alone
        opens_objection = objects and not before
        is_sentence = (
            is_phrase and not before and span[0][-2] in ".!?。！？" and span[0] != line.text
        )
        after = line.text[span.end() : span.end() + _CONTEXT]
        is_others = _is_reported(before, after) or stands_alone or opens_objection or is_sentence
        if is_others and span[0] != QUOTATION:
            kept += [line.text[position : span.start()], QUOTATION]
            position = span.end()
            yield replace(line, text=span[0][1:-1], voice="other")
        elif (is_personal(span[0]) or _NOT_ENGLISH.search(span[0])) and (is_phrase or objects):
            voice = "unclear"
    yield replace(line, text="".join([*kept, line.text[position:]]), voice=voice)


def _is_reported(before: str, after: str) -> bool:
    around = f'{_SENTENCE_END.split(before)[-1]}"{_SENTENCE_END.split(after)[0]}'
    if _REPORTS_ELSEWHERE.search(around):
        return True
    verb = _REPORTS.search(before)
    return verb is not None and not _OWN_REPORT.search(before[: verb.start()])
