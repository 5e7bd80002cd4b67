"""The finding on the code of conduct, as step outputs and as a section of the step summary."""

from __future__ import annotations

from collections.abc import Iterable

from comity.bot.upkeep.result import ConductResult
from comity.conduct.remedy import WORDING
from comity.core.flags import Flag
from comity.report import markdown


def outputs(finding: ConductResult | None) -> dict[str, str]:
    """All are empty when the run did not check the code of conduct."""
    return {
        "coc-status": finding.status.value if finding else "",
        "coc-version": (finding.inspection.code.covenant_version or "") if finding else "",
        "coc-flags": ",".join(finding.inspection.code.flags) if finding else "",
        "coc-missing-flags": ",".join(finding.missing_flags) if finding else "",
        "coc-path": finding.path if finding else "",
        "pull-request-url": finding.pull_request_url if finding else "",
        "issue-url": finding.issue_url if finding else "",
    }


def section(finding: ConductResult | None) -> str:
    if finding is None:
        return ""
    code, destination = finding.inspection.code, finding.inspection.destination
    facts = {
        "Status": finding.status.value,
        "File": markdown.text(finding.path),
        "Pointer": destination.outcome.value if destination else "",
        "Contributor Covenant": code.covenant_version or "",
        "Covers": ", ".join(code.flags),
        "Lacks": _named(code.missing_flags),
        "Could add": " ".join(WORDING[flag] for flag in code.missing_flags),
        "Way to report": code.reporting.value if code.reporting else "",
        "Freshness": "" if finding.freshness is None else f"{finding.freshness:.2f}",
        "Pull request": _link(finding.pull_request_url),
        "Issue": _link(finding.issue_url),
    }
    rows = [(name, value) for name, value in facts.items() if value]
    lines = ["### Code of conduct", "", *markdown.table(("Check", "Result"), rows)]
    if proposal := finding.undelivered:
        lines += [f"### {proposal.title}", "", proposal.body]
    return "\n".join(lines) + "\n"


def _named(flags: Iterable[Flag]) -> str:
    return "; ".join(f"{flag}, {flag.label}" for flag in flags)


def _link(url: str) -> str:
    return markdown.link(f"#{url.rpartition('/')[2]}", url) if url else ""
