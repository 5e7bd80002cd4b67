"""Recognises text that a program put in a comment: mail trails, logs and template boilerplate."""

from __future__ import annotations

import re

_MAIL_ATTRIBUTION = re.compile(
    r"^(?:>[ ]?)?(?:On|Am|Le|El|Em|Il|Op) (?=[^\n]{0,60}\d)(?=[^\n]{0,200}(?:\d:\d\d|\d{4}|@))"
    r"[^\n]{5,200}?\n?[^\n]{0,100}?"
    r"\b(?:wrote|schrieb[^\n:]{0,100}|a écrit|escribió|escreveu|ha scritto|schreef)[ ]?:[ ]*$",
    re.MULTILINE,
)
_MAIL_ORIGINAL = re.compile(
    r"^(?:-{2,20} ?(?:Original|Forwarded) message ?-{2,20}"
    r"|From: [^\n]{1,200}\n{1,2}(?:Sent|Date): "
    r"|(?:— ?)?You are receiving this because you (?:are|were|authored|commented|modified)"
    r"|Reply to this email directly(?:,| or) view it on GitHub)",
    re.MULTILINE | re.IGNORECASE,
)
_HEADER = re.compile(
    r"[> ]*(?:(?:Signed-off|Co-authored|Reviewed|Tested|Reported|Acked)-by"
    r"|Author|From|To|Cc|Reply-To|Message[ -]ID): [^@]{0,100}@"
    r"|On .{0,300}\bwrote:$",
    re.IGNORECASE,
)
_BOILERPLATE = re.compile(
    r"\[[ xX]\] "
    r"|Sent from my [\w ]{1,30}$"
    r"|No response$"
    r"|(?:Describe the (?:bug|solution you'd like)|Describe alternatives you've considered"
    r"|(?:Steps )?to reproduce|(?:Expected|Actual|Current) (?:behaviou?r|results?)"
    r"|Additional (?:context|information)|Screenshots?|Environment|Description|Checklist"
    r"|Is your feature request related to a problem\? Please describe)[.:]?$"
    r"|A clear and concise description of "
    r"|Add any other context (?:or screenshots )?about ",
    re.IGNORECASE,
)
_LOG_LINE = re.compile(
    r"\[?\d{4}[-/]\d\d[-/]\d\d[ T]\d\d:\d\d"
    r"|\[?(?:[A-Z][a-z]{2} +\d+ )?\d\d:\d\d:\d\d"
    r"|\[ *\d+\.\d+\]"
    r"|\d{1,3}(?:\.\d{1,3}){3} - "
    r"|\[?(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL|CRITICAL)(?:\]|:| {2}| \[| \d)"
    r"|(?:npm (?:ERR!|WARN|error)|fatal:|panic:|error(?:\[\w+\])?:|warning:|Caused by:) "
    r"|Traceback \(most recent call last\)"
    r"|File \"[^\"]+\", line \d"
    r"|at [\w$.<>/]+ ?\([^()]*\)$"
    r"|#\d+ +(?:0x|/)"
    r"|[\w.$]*(?:Error|Exception): "
    r"|[\w./\\-]+\.\w+:\d+[:)]"
    r"|\$ \w"
    r"|.{0,200}?\x1b\[[\d;]*m"
)
_SYNTAX = re.compile(r"[{}=;_|\\/<>$]")
_LINK = re.compile(r"https?://\S+")
_PLAIN_WORDS = re.compile(r"(?:(?<!\S)[A-Za-z']{1,20}[,.!?]? ){3}")


def split_mail_trail(body: str) -> tuple[str, str]:
    """A reply, and the earlier message that a mail client appended to it."""
    trail = ""
    if attribution := _MAIL_ATTRIBUTION.search(body):
        body, rest = body[: attribution.start()], body[attribution.end() :]
        # A marked quote can have the author's answers below it. An unmarked one runs to the end.
        if rest.lstrip().startswith(">"):
            body += rest
        else:
            trail = rest
    if original := _MAIL_ORIGINAL.search(body):
        body, trail = body[: original.start()], f"{body[original.start() :]}\n{trail}"
    return body, trail


def is_header(line: str) -> bool:
    """Whether this is a commit trailer or a mail header, where an address belongs."""
    return "@" in line and _HEADER.match(line) is not None


def is_boilerplate(line: str) -> bool:
    """Whether an issue template or a mail client supplied this line."""
    return _BOILERPLATE.match(line) is not None


def is_log_line(line: str) -> bool:
    return _LOG_LINE.match(line) is not None


def is_machine_output(line: str) -> bool:
    """Whether this is a log, a stack frame or code that was pasted without a fence."""
    if is_log_line(line):
        return True
    bare = _LINK.sub("", line)
    if bare.startswith("|"):
        bare = bare.replace("|", " ")
    syntax = len(_SYNTAX.findall(bare))
    return syntax >= 3 and syntax > len(bare) / 15 and not _PLAIN_WORDS.search(bare + " ")
