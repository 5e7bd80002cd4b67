"""What follows from an inspection: a pull request, an issue or nothing, as plain values."""

from __future__ import annotations

from dataclasses import dataclass

from comity.conduct import covenant
from comity.conduct.inspection import Inspection, status_of
from comity.conduct.messages import code_block, code_span, render
from comity.conduct.pointers import PointerOutcome
from comity.conduct.rewrite import contact_of, rewrite
from comity.conduct.settings import ConductSettings
from comity.conduct.values import Analysis, Remedy, Reporting, Status
from comity.conduct.versions import ENGLISH
from comity.core.flags import ALL_FLAGS, NEGATIVE_FLAGS, POSITIVE_FLAGS, Flag

DEFAULT_PATH = "CODE_OF_CONDUCT.md"

WORDING = {
    Flag.F1: "Treat people with empathy and kindness.",
    Flag.F2: "Respect different views, backgrounds and levels of experience.",
    Flag.F3: "Offer constructive feedback, and take it in the same spirit.",
    Flag.F4: "Take responsibility for your mistakes, and apologise to anyone they hurt.",
    Flag.F5: "Weigh the good of the community as well as your own.",
    Flag.F6: "Do not post sexual content or pay anyone unwanted sexual attention.",
    Flag.F7: "Do not insult, belittle or bait anyone.",
    Flag.F8: "Do not harass or intimidate anyone, openly or in private.",
    Flag.F9: "Do not reveal anyone's private information unless they agree.",
    Flag.F10: "Behave professionally, as you would among colleagues.",
}
"""A sentence to suggest for each flag. The analysis finds the flag in it."""


_TITLES = {
    Remedy.ADD: "Add a code of conduct",
    Remedy.UPDATE: "Update the code of conduct",
    Remedy.IMPROVE: "Suggestions for the code of conduct",
    Remedy.REPAIR_POINTER: "Help readers find the full code of conduct",
}


@dataclass(frozen=True)
class Proposal:
    """A pull request if it has content, and otherwise an issue."""

    remedy: Remedy
    title: str
    body: str
    path: str
    content: str | None = None

    @property
    def key(self) -> str:
        """Stays the same while the file changes, so that each remedy is proposed once."""
        return self.remedy.value


def choose(inspection: Inspection, settings: ConductSettings) -> Remedy | None:
    """The one thing to do next. None means that all is well, and that open issues can close."""
    analysis = inspection.analysis
    status = status_of(analysis, settings)
    if inspection.inherited:
        return None
    if status is Status.MISSING:
        return Remedy.ADD
    if inspection.destination:
        return (
            Remedy.REPAIR_POINTER if inspection.destination.outcome is PointerOutcome.DEAD else None
        )
    if status is Status.OUTDATED:
        # Without the new version in the project's language, only the project can update it.
        translated = analysis.language in covenant.languages_of(settings.version)
        return Remedy.UPDATE if translated else Remedy.IMPROVE
    if _is_stock_1_4(analysis) and not settings.issue_for_any_flag:
        return Remedy.UPDATE
    worth_an_issue = ALL_FLAGS if settings.issue_for_any_flag else NEGATIVE_FLAGS
    lacks_a_flag = any(flag in worth_an_issue for flag in analysis.missing_flags)
    lacks_a_contact = analysis.reporting in (Reporting.PLACEHOLDER, Reporting.MISSING)
    return Remedy.IMPROVE if lacks_a_flag or lacks_a_contact else None


def propose(
    remedy: Remedy, inspection: Inspection, settings: ConductSettings, upstream: str | None = None
) -> Proposal:
    """Draft a remedy. Only a pull request reads the old file and fetches the Covenant."""
    if not remedy.changes_a_file:
        return draft_issue(remedy, inspection, settings)
    language = inspection.analysis.language if remedy is Remedy.UPDATE else settings.language
    template = template_for(settings, language or ENGLISH, upstream)
    old = inspection.found.text() if inspection.found else ""
    return draft_pull_request(remedy, inspection, settings, template, old)


def template_for(settings: ConductSettings, language: str, upstream: str | None = None) -> str:
    if settings.template:
        return settings.template
    return covenant.fetch(covenant.source_of(settings.version, language), upstream)


def draft_pull_request(
    remedy: Remedy, inspection: Inspection, settings: ConductSettings, template: str, old: str
) -> Proposal:
    path = _path(inspection)
    in_section = bool(inspection.found and inspection.found.in_section)
    kept = contact_of(old, path, in_section)
    contact = kept or settings.contact
    new = rewrite(template, contact, path, old, in_section)
    body = render(
        remedy.value,
        settings.messages,
        path=code_span(path),
        version=None if settings.template else settings.version,
        old_version=inspection.analysis.covenant_version,
        contact=code_span(contact) if contact and contact in new.content else None,
        contact_kept=kept is not None,
        needs_contact=new.needs_contact,
        dropped=code_block(new.dropped),
    )
    return Proposal(remedy, _TITLES[remedy], body, path, new.content)


def draft_stand_in(
    remedy: Remedy,
    inspection: Inspection,
    settings: ConductSettings,
    obstacle: str,
    branch_url: str | None,
) -> Proposal:
    """The issue for a pull request that cannot be opened."""
    path = _path(inspection)
    body = render(
        "coc-blocked",
        settings.messages,
        path=code_span(path),
        old_version=inspection.analysis.covenant_version,
        obstacle=obstacle,
        branch_url=branch_url,
    )
    return Proposal(remedy, _TITLES[remedy], body, path)


def draft_issue(remedy: Remedy, inspection: Inspection, settings: ConductSettings) -> Proposal:
    analysis = inspection.analysis
    path = _path(inspection)
    outdated = status_of(analysis, settings) is Status.OUTDATED
    body = render(
        remedy.value,
        settings.messages,
        path=code_span(path),
        version=settings.version,
        old_version=analysis.covenant_version if outdated else None,
        encouraged=_suggestions(analysis, POSITIVE_FLAGS),
        unacceptable=_suggestions(analysis, NEGATIVE_FLAGS),
        placeholder_line=analysis.placeholder_line,
        no_reporting=analysis.reporting is Reporting.MISSING,
        link=code_span(analysis.link) if analysis.link else None,
        symlink=bool(inspection.found and inspection.found.entry is None),
    )
    return Proposal(remedy, _TITLES[remedy], body, path)


def _is_stock_1_4(analysis: Analysis) -> bool:
    """Such a code lacks only F4, which the next version adds, and an update loses nothing of it."""
    whole = analysis.missing_flags == (Flag.F4,)
    return analysis.covenant_version == "1.4" and analysis.unmodified and whole


def _path(inspection: Inspection) -> str:
    return inspection.found.path if inspection.found else DEFAULT_PATH


def _suggestions(analysis: Analysis, flags: tuple[Flag, ...]) -> list[dict[str, str]]:
    return [
        {"flag": flag.value, "label": flag.label, "wording": WORDING[flag]}
        for flag in flags
        if flag in analysis.missing_flags
    ]
