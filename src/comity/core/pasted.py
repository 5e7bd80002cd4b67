"""Recognises logs, stack traces and code that were pasted without a fence."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from comity.core.languages import UNSPACED
from comity.core.lines import Line
from comity.core.patterns import lazy_pattern
from comity.core.speech import is_remark

_LOG_LINE = lazy_pattern(
    r"\[?\d{4}[-/]\d\d[-/]\d\d[ T]\d\d:\d\d"
    r"|\[?(?:[A-Z][a-z]{2} +\d+ )?\d\d:\d\d:\d\d"
    r"|\[ *\d+\.\d+\]"
    r"|\d{1,3}(?:\.\d{1,3}){3} - "
    r"|\[?(?:TRACE|DEBUG|INFO|WARN|WARNING|ERROR|FATAL|CRITICAL)(?:\]|:| {2}| \[| \d)"
    r"|(?:npm (?:ERR!|WARN|error)|fatal:|panic:|error(?:\[\w+\])?:|warning:|Caused by:) "
    r"|Traceback \(most recent call last\)"
    r"|File \"[^\"]+\", line \d"
    r"|at [\w$.<>/]+ ?\([^()]*\)(?:$| ~?\[)"
    r"|#\d+ +(?:0x|/)"
    r"|[\w.$]*(?:Error|Exception): "
    r"|[\w./\\-]+\.\w+:\d+[:)]"
    r"|<\w+>:\d"
    r"|\$ \w"
    r"|(?:\(\w+\) )?(?:PS )?[A-Z]:\\[^>]{0,200}>"
    r"|Windows PowerShell$|Microsoft Windows \[|.{0,30}\([Cc]\) (?:\d{4} )?Microsoft Corp"
    r"|.{0,120}https://aka\.ms/(?:pscore6|PSWindows)$"
    r"|.{0,200}?\x1b\[[\d;]*m"
)
_SYNTAX = lazy_pattern(r"[{}=;_|\\/<>$]")
_LINK = lazy_pattern(r"https?://\S+")
_PLAIN_WORDS = lazy_pattern(
    rf"(?:(?<!\S)(?:[^\W\d_]|'){{1,20}}[,.!?]? ){{3}}|(?:^|[，。！？ ])[{UNSPACED}]{{6}}"
)
_PREFIX = lazy_pattern(r"(?:\S{0,200}[:\])\d-] +){1,6}")


def attribute(lines: Sequence[Line]) -> Iterator[Line]:
    """A remark that only starts like a log line is kept, unless it stands in a real log."""
    for _, group in groupby(lines, key=lambda line: line.block):
        block = [(line, line.spoken and _is_machine_output(line.text)) for line in group]
        remarks = [_remark(line.text) if is_output else None for line, is_output in block]
        is_log = sum(map(bool, remarks)) * 2 < sum(is_output for _, is_output in block)
        for (line, is_output), remark in zip(block, remarks, strict=True):
            if remark and not is_log:
                yield replace(line, text=remark, voice="unclear")
            else:
                yield replace(line, voice="other") if is_output else line


def _remark(line: str) -> str | None:
    """What follows the level, time or file name, if a person seems to have written it."""
    if "\x1b" in line:
        return None
    prefix = _PREFIX.match(line)

    rest = line[prefix.end() :] if prefix else line
    return rest if is_remark(rest) else None


def is_log_line(line: str) -> bool:
    return _LOG_LINE.match(line) is not None


def _is_machine_output(line: str) -> bool:
    """Whether this is a log, a stack frame or code that was pasted without a fence."""
    if is_log_line(line):
        return True
    bare = _LINK.sub("", line)
    if bare.startswith("|"):
        bare = bare.replace("|", " ")
    syntax = len(_SYNTAX.findall(bare))
    return syntax >= 3 and syntax > len(bare) / 15 and not _PLAIN_WORDS.search(bare + " ")
