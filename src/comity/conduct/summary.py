"""An inspection as the record that `comity coc check --json` prints."""

from __future__ import annotations

from typing import Any

from comity.conduct.inspection import Inspection, status_of
from comity.conduct.remedy import choose
from comity.conduct.settings import ConductSettings
from comity.conduct.values import Kind
from comity.core.flags import ALL_FLAGS


def summarise(
    inspection: Inspection, settings: ConductSettings, freshness: float | None = None
) -> dict[str, Any]:
    """Reads the code again, to quote the lines that show its flags."""
    own, in_force = inspection.analysis, inspection.in_force
    code = inspection.code
    text = in_force.text() if in_force and code.evidence else ""
    return {
        "status": status_of(own, settings),
        "file": inspection.found.path if inspection.found else None,
        "covenant_version": code.covenant_version,
        "declared_version": code.declared_version,
        "family": code.family,
        "language": code.language,
        "readable": code.language is not None if code.kind is Kind.CODE else None,
        "flags": list(code.flags),
        "missing_flags": list(ALL_FLAGS if code.kind is Kind.EMPTY else code.missing_flags),
        "evidence": {e.flag: {"line": e.line, "text": e.quote(text)} for e in code.evidence},
        "lines": own.lines,
        "reporting": code.reporting,
        "placeholder_line": code.placeholder_line,
        "pointer": _pointer(inspection),
        "freshness": None if freshness is None else round(freshness, 3),
        "remedy": choose(inspection, settings),
    }


def _pointer(inspection: Inspection) -> dict[str, Any] | None:
    destination = inspection.destination
    if destination is None:
        return None
    return {
        "link": inspection.analysis.link,
        "outcome": destination.outcome,
        "file": destination.code.path if destination.code else None,
    }
