"""Recognises the sentences that common issue and pull request templates leave in a post."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from comity.core.lines import Line
from comity.core.patterns import lazy_pattern
from comity.core.speech import is_personal, is_rude

_SENTENCE_GAP = lazy_pattern(r"(?<=[.!?])\s+")
_BOX = lazy_pattern(r"\[[ xX]\] +")
_PLEDGE = lazy_pattern(
    r"\b(?:code of conduct|licen[cs]e|CLA|DCO|certif|agree|terms|guide|contribut|respectful|polite"
    r"|search|duplicate|existing|read\b|checked|latest|reproduc|tests?\b|tested|document|changelog"
    r"|self-review|willing|like to (?:work|help)|happy to|understand|bug ?fix|feature|breaking"
    r"|commit|pull request|PR\b|be kind)",
    re.IGNORECASE,
)
_PROMPT = lazy_pattern(
    r"(?:No response|Describe the (?:bug|solution you'd like)"
    r"|Describe alternatives you've considered|(?:Steps )?to reproduce"
    r"|(?:Expected|Actual|Current) (?:behaviou?r|results?)|Additional (?:context|information)"
    r"|Screenshots?|Environment|Description|Checklist|Code of Conduct|Please describe"
    r"|Is your feature request related to a problem\?|Ex\.|I'm always frustrated when \[\.\.\.\]"
    r")[.:]?$",
    re.IGNORECASE,
)
_INSTRUCTION = lazy_pattern(
    r"A clear and concise description of |Add any other context (?:or screenshots )?about "
    r"|If applicable, add screenshots"
    r"|By (?:submitting|opening|contributing)\b.{0,60} (?:agree|confirm)",
    re.IGNORECASE,
)
_FIELD = lazy_pattern(r"[A-Z]\w+(?: \w+){0,3}:(?: |$)|(?:Fixes|Closes|Resolves) #")
_GREETING = lazy_pattern(
    r"\bthank(?:s| you)(?: \w+){0,3} for (?:contributing|(?:taking|finding) (?:the )?time|helping"
    r"|being (?:a )?part|wanting|opening|filing|submitting|reporting|sending"
    r"|making \w+(?: \w+)? better"
    r"|(?:your|the) (?:interest|contribution|pull request|PR|(?:bug )?report|feedback))"
    r"|\bwe(?:['’]re| are)?(?: \w+){0,2} (?:grateful|thankful|happy|glad|thrilled|excited|delighted"
    r"|love|appreciate|value|welcome)\b.{0,40}\b(?:you|your|every|all|contribut\w+)\b"
    r"|^welcome(?:!|,| to )"
    r"|\byour (?:\w+ )?(?:contributions?|help|feedback) (?:is|are|makes?|means)\b",
    re.IGNORECASE,
)
_WARM = lazy_pattern(
    r"\b(?:hi|hello|hey|thank\w*|grateful|appreciated?|love|happy|glad|welcome|help\w*|community"
    r"|worry|contribut\w+|awesome|amazing|great|rock|heart|tada)\b",
    re.IGNORECASE,
)
_AUTHOR = lazy_pattern(r"\b(?:I|[Mm]y|me)\b|@\w")


def attribute(lines: Sequence[Line]) -> Iterator[Line]:
    """Set aside prompts and pledges, and in a filled-in form the project's greeting."""
    is_form = any(line.spoken and _is_form_markup(line) for line in lines)
    fields = (line.block for line in lines if line.spoken and _FIELD.match(line.text))
    last_field = max(fields, default=-1)
    for number, group in groupby(lines, key=lambda line: line.block):
        block = list(group)
        in_form = is_form or number < last_field
        greets = in_form and any(line.spoken and _GREETING.search(line.text) for line in block)
        for line in block:
            yield from _split(line, greets) if line.spoken else (line,)


def _is_form_markup(line: Line) -> bool:
    return line.markup == "heading" or _BOX.match(line.text) is not None


def _split(line: Line, greets: bool) -> Iterator[Line]:
    box = _BOX.match(line.text)
    sentences = _SENTENCE_GAP.split(line.text[box.end() :] if box else line.text)
    for supplied, run in groupby(sentences, key=lambda each: _is_supplied(each, bool(box), greets)):
        yield replace(line, text=" ".join(run), voice="other" if supplied else line.voice)


def _is_supplied(sentence: str, in_box: bool, greets: bool) -> bool:
    if _PROMPT.match(sentence):
        return True
    if _INSTRUCTION.match(sentence):
        return not is_rude(sentence)
    if in_box and _PLEDGE.search(sentence):
        return not is_personal(sentence)
    is_warm = greets and (_GREETING.search(sentence) or _WARM.search(sentence))
    return bool(is_warm) and not _AUTHOR.search(sentence) and not is_rude(sentence)
