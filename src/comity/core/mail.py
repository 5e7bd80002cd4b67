"""Recognises what a mail program adds to a reply: the earlier message, headers and signatures."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from comity.core.lines import Line, Voice
from comity.core.patterns import lazy_pattern
from comity.core.speech import is_personal

_LONGEST_HEADING = 240
_LONGEST_ADDRESS = 80
_FROM = (
    "From|Von|De|Da|Van|Od|Fra|Från|Lähettäjä|Feladó|Kimden|Dari|Từ|De la|От|От кого|Від|Από"
    "|发件人|寄件者|寄件人|差出人|送信元|보낸 ?사람|מאת|من|จาก"
)
_SUBJECT = (
    "Subject|Betreff|Objet|Asunto|Assunto|Oggetto|Onderwerp|Temat|Předmět|Emne|Ämne|Aihe|Tárgy"
    "|Konu|Тема|Θέμα|主题|主旨|件名|제목"
)
# GitHub masks an address with asterisks, most of which Markdown then takes for emphasis.
_ADDRESS = r"(?:[\w.+-]@[\w-]{1,63}\.\w|@\*{0,3}\.)"
_HAS_ADDRESS = lazy_pattern(_ADDRESS)
_CLOCK = lazy_pattern(r"\d[:h.]\d\d\b")
_YEAR = lazy_pattern(r"(?<![\d#])(?:19|20)\d\d(?!\d)|\d[./-]\d\d?[./-]\d\d")
_WROTE = lazy_pattern(
    r"(?:wrote|เขียนว่า|a écrit|escribió|escreveu|ha scritto|va escriure|a scris|írta|yazdı|menulis"
    r"|đã viết|napisał(?:\(a\)|a)?|pisze|napsal(?:\(a\)|a)?|написал(?:\(а\)|а)?|пишет|пише|έγραψε"
    r"|写道|寫道|書きました|のメール|작성|(?:schrieb|schreef|geschreven|skrev|kirjoitti)[^:]{0,100})"
    r"\s?[:：]",
    re.IGNORECASE,
)
_OPENER = lazy_pattern(
    r"(?:On|Am|Le|El|Em|Il|Op|Den|Dne|W dniu|Pada|Vào|在)(?![a-z]) ?(?=[^\d!?]{0,24}\d)"
)
_SENTENCE = lazy_pattern(r"(?:(?:(?<!\S)[A-Za-z']{1,20},? ){2}[A-Za-z']{1,20}|[A-Za-z]{5})[.!?…]")
_NAMES_A_USER = lazy_pattern(r"(?<![\w*])@\w|\b(?:I|you|we) (?:wrote|write)", re.IGNORECASE)
_SEPARATOR = lazy_pattern(
    r"(?<![-—_])[-—_]{2,40}\s?(?:(?:Original|Forwarded|Replied|Reply)(?: message| e?-?mail)?"
    r"|(?:Ursprüngliche|Weitergeleitete|Original)[ -]?Nachricht|Message (?:d['’]origine|original"
    r"|transféré)|Mensa(?:je|gem) (?:original|reenviado|encaminhada)|Messaggio (?:originale"
    r"|inoltrato)|Oorspronkelijk bericht|Oryginalna wiadomość|Wiadomość oryginalna"
    r"|Původní (?:zpráva|e-mail)|Originalmeddelande|(?:Oprindelig|Opprinnelig) \w+|Orijinal \w+"
    r"|(?:Исходное|Пересылаемое) сообщение|原始邮件|原始郵件|回复的原邮件|元のメッセージ|원본 \w+)"
    r"\s?[-—_]{2}|^Begin forwarded message:",
    re.IGNORECASE,
)
_SENDER = lazy_pattern(rf"(?:^[| ]*|(?<=[_.!?-]))(?:{_FROM})\s?[:：]", re.IGNORECASE)
_HAS_SUBJECT = lazy_pattern(rf"(?:{_SUBJECT})\s?[:：]", re.IGNORECASE)
_FIELD = lazy_pattern(r"[^\W\d][\w -]{0,20}\s?[:：]")
_FOOTER = lazy_pattern(
    r"(?:^|—\s?)(?:You are receiving this because you "
    r"(?:are subscribed|were (?:mentioned|assigned)|authored|commented|modified)"
    r"|Reply to this email directly(?:,| or) view it on GitHub)"
)
_SIGNATURE = lazy_pattern(
    r"(?:^|(?<=[.!?]))\s?(?:Sent (?:from|with|via) (?:my |Yahoo|Mail|Outlook|Proton)"
    r"|Get Outlook for |Von meinem |Envoyé de(?:puis)? mon |Enviado d(?:esde mi|o meu) "
    r"|Inviato da|Verzonden vanaf |Отправлено (?:с|из) |发自我的)[\w .-]{0,40}$"
)
_HEADER = lazy_pattern(
    r"[> ]*(?:(?:Signed-off|Co-authored|Reviewed|Tested|Reported|Acked)-by|Author|To|B?cc|Reply-To"
    rf"|Message[ -]ID|{_FROM})\s?[:：]\s?"
    r"(?:(?:@[\w/-]+[ ,]*)+|[^@!?]{0,100}@\S*(?:[,;] [^@!?]{0,60}@\S*)*)",
    re.IGNORECASE,
)


def attribute(lines: Sequence[Line]) -> list[Line]:
    """Set the earlier message aside, and leave out headers, where an address belongs."""
    return [
        replace(line, text=text) if text != line.text else line
        for line in _with_trail_set_aside(lines)
        if (text := _without_additions(line))
    ]


def _with_trail_set_aside(lines: Sequence[Line]) -> list[Line]:
    reply: list[Line] = []
    index = 0
    while index < len(lines):
        line, after = lines[index], index + 1
        # Some programs put the quote's mark on the heading alone.
        is_quoted_heading = reply and line.markup == "quote" and line.text.endswith(":")
        if (line.spoken or is_quoted_heading) and (heading := _heading(lines, index)):
            before, rest, after = heading
            reply.append(replace(line, text=before))
            # A marked quote can have answers below it. An unmarked one runs to the end.
            if rest or (after < len(lines) and lines[after].spoken):
                return [*reply, *_trail([replace(line, text=rest), *lines[after:]])]
        elif line.spoken and (start := _start_of_original(lines, index)) is not None:
            trail = _trail([replace(line, text=line.text[start:]), *lines[after:]])
            return [*reply, replace(line, text=line.text[:start]), *trail]
        elif line.spoken and (footer := _FOOTER.search(line.text)):
            # GitHub's footer ends an earlier message, and nothing has said where that began.
            reply.append(replace(line, text=line.text[: footer.start()]))
            unclear = (replace(each, voice="unclear") if each.spoken else each for each in reply)
            return [*unclear, *(replace(each, voice="other") for each in lines[after:])]
        else:
            reply.append(line)
        index = after
    return reply


def _trail(lines: Sequence[Line]) -> Iterator[Line]:
    """Without GitHub's footer or a separator, the heading may be the author's own writing."""
    is_mail = any(_FOOTER.search(line.text) or _SEPARATOR.search(line.text) for line in lines)
    for line in lines:
        voice: Voice = "possible" if line.spoken and not is_mail else "other"
        yield replace(line, voice=voice)


def _heading(lines: Sequence[Line], index: int) -> tuple[str, str, int] | None:
    """The text before and after "On Monday, Bo wrote:", and the index of the line below it."""
    line = lines[index]
    if around := _around_heading(line.text):
        return *around, index + 1
    if index + 1 < len(lines) and (_YEAR.search(line.text) or _HAS_ADDRESS.search(line.text)):
        around = _around_heading(f"{line.text} {lines[index + 1].text}")
        if around and len(around[0]) < len(line.text):
            return *around, index + 2
    return None


def _around_heading(text: str) -> tuple[str, str] | None:
    """A phone may put the reply, the heading and the earlier message on one line."""
    if ":" not in text and "：" not in text:
        return None
    ends = [verb.end() for verb in _WROTE.finditer(text)]
    for end in (*ends, len(text)) if text.endswith((":", "：")) else ends:
        start = max(0, end - _LONGEST_HEADING)
        window = text[start:end]
        if _is_heading(window, has_verb=end in ends[-1:] or end < len(text)):
            return text[: start + _start_of_heading(window)].rstrip(), text[end:].strip(" \ufeff")
    return None


def _is_heading(text: str, has_verb: bool) -> bool:
    has_address = _HAS_ADDRESS.search(text[-_LONGEST_ADDRESS:])
    if not has_verb:
        return bool(has_address and _YEAR.search(text) and _CLOCK.search(text))
    is_dated = _YEAR.search(text) and (_OPENER.match(text) or _CLOCK.search(text))
    return bool(has_address or (is_dated and not _NAMES_A_USER.search(text)))


def _start_of_heading(text: str) -> int:
    """At the last "On" before the date, or else after the last sentence."""
    dates = [date.start() for date in _YEAR.finditer(text)]
    end = dates[-1] + 1 if dates else len(text)
    starts = [opener.start() for opener in _OPENER.finditer(text, 0, end)]
    return max([*starts, *(each.end() for each in _SENTENCE.finditer(text, 0, end))], default=0)


def _start_of_original(lines: Sequence[Line], index: int) -> int | None:
    """Where in this line a separator or a block of headers begins."""
    text = lines[index].text
    if separator := _SEPARATOR.search(text):
        return separator.start()
    if not (sender := _SENDER.search(text)):
        return None
    below = [line.text for line in lines[index + 1 : index + 6] if line.spoken]
    first = text[sender.end() : sender.end() + _LONGEST_HEADING]
    fields = " ".join([first, *(each[:_LONGEST_HEADING] for each in below if _FIELD.match(each))])
    has_fields = any(map(_FIELD.match, below[:2]))
    is_dated = _YEAR.search(fields) and _CLOCK.search(fields)
    has_sender = _HAS_ADDRESS.search(first) or (is_dated and not re.search(r"\d", first))
    return sender.start() if _HAS_SUBJECT.search(fields) or (has_fields and has_sender) else None


def _without_additions(line: Line) -> str:
    text = line.text
    if "@" in text and not line.spoken and (around := _around_heading(text)):
        text = " ".join(around)
    if "@" in text and (header := _HEADER.match(text)):
        # The start of a header can be the start of a sentence, as in "To: the fool @bo".
        text = text if line.spoken and is_personal(header[0]) else text[header.end() :]
    signature = _SIGNATURE.search(text) if line.spoken else None
    if signature and not is_personal(signature[0]):
        text = text[: signature.start()]
    return text.strip().rstrip("_") if text != line.text else text
