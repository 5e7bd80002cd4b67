"""The passages of a project's own code of conduct that a case quotes."""

from __future__ import annotations

import re

from comity.conduct.discovery import Found
from comity.conduct.document import unix_lines
from comity.core.flags import Flag

_STARTS_A_BLOCK = re.compile(r"\s*(?:$|[-*+#|]|\d+[.)]\s)")
_LONGEST = 600


def clauses_of(code: Found) -> dict[Flag, str]:
    """For each flag, the list item or the paragraph that holds it."""
    text = code.text()
    lines, clauses = unix_lines(text).split("\n"), {}
    for evidence in code.analysis.evidence:
        start, end = evidence.line - 1, evidence.line
        while start and not _STARTS_A_BLOCK.match(lines[start]) and lines[start - 1].strip():
            start -= 1
        while end < len(lines) and not _STARTS_A_BLOCK.match(lines[end]):
            end += 1
        passage = " ".join(" ".join(lines[start:end]).split())
        passage = passage if len(passage) <= _LONGEST else evidence.quote(text, _LONGEST)
        clauses[evidence.flag] = f"{code.path}, line {evidence.line}: {passage}"
    return clauses
