"""The Markdown of a case. A login is always in a code span, and a user's words in a fence."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import TYPE_CHECKING
from urllib.parse import quote

from comity.core.flags import Flag
from comity.desk.case import Case, Decision, Finding, names
from comity.desk.evidence import Evidence, Quote
from comity.desk.ladder import Step, next_step, step_of
from comity.desk.notice import fenced

if TYPE_CHECKING:
    from jinja2 import Environment

_KINDS = {
    "breach": "possible breach",
    "report": "reported comment",
    "hot": "hot thread",
    "tense": "tense thread",
    "pile-on": "pile-on",
}
_MOST_ROWS = 25
_MOST_DRAFTS = 20


@dataclass(frozen=True)
class Precedent:
    """Another case, in which people decided against the same person."""

    url: str | None
    number: int
    decision: Decision


def title(case: Case) -> str:
    return f"{_KINDS[case.findings[0].kind].capitalize()} in {case.thread}"


def status(case: Case) -> str:
    rows = [(each, case.decision_on(each)) for each in case.findings]
    rows.sort(key=lambda row: row[1] is not None)
    more = max(0, len(rows) - _MOST_ROWS)
    return _render("status", case=case, rows=rows[:_MOST_ROWS], more=more)


def finding(
    evidence: Evidence, clauses: Mapping[Flag, str], earlier: Sequence[Precedent], project: str
) -> str:
    found = evidence.finding
    step = next_step((each.decision for each in earlier), found.flags)
    drafts = [(p, _draft(step, p, [found], project)) for p in found.people if found.is_personal]
    return _render(
        "finding", evidence=evidence, clauses=clauses, earlier=earlier, step=step, drafts=drafts
    )


def edit(words: Quote) -> str:
    return _render("edit", words=words)


def deletion(of: Finding) -> str:
    author = login(of.people[0] if of.people else None)
    return f"{link('The comment', of.url)} by {author} is gone. The case stands."


def answer(case: Case, decision: Decision) -> str:
    step, project = step_of(decision), case.reference.repository
    covered = [each for each in case.findings if each.key in decision.findings]
    drafts = [
        (p, _draft(step, p, [f for f in covered if names(f.people, p)], project, decision))
        for p in decision.people[:_MOST_DRAFTS]
        if step
    ]
    return _render("answer", case=case, decision=decision, step=step, drafts=drafts)


def ban_ended(person: str, decision: Decision) -> str:
    return (
        f"The temporary ban of {login(person)} ended on {decision.until:%Y-%m-%d}. "
        "If they are still blocked, a person must unblock them."
    )


def login(name: str | None) -> str:
    return "`" + re.sub(r"[^\w.\[\]-]", "", name) + "`" if name else "an unknown account"


def link(words: str, url: str | None) -> str:
    is_usable = url and url.startswith(("https://", "http://"))
    return f"[{words}]({quote(url or '', safe=':/#%?=')})" if is_usable else words


def outcome(decision: Decision) -> str:
    if decision.outcome != "banned":
        return decision.outcome
    return f"banned until {decision.until:%Y-%m-%d}" if decision.until else "banned for good"


def _draft(
    step: Step,
    person: str,
    findings: Sequence[Finding],
    project: str,
    decision: Decision | None = None,
) -> str:
    return _render(
        "draft",
        step=step,
        person=person,
        project=project,
        urls=list(dict.fromkeys(each.url for each in findings if each.url))[:3],
        behaviours=list(dict.fromkeys(flag.label for each in findings for flag in each.flags)),
        until=f"{decision.until:%Y-%m-%d}" if decision and decision.until else "[DATE]",
    )


def _render(name: str, **variables: object) -> str:
    return _jinja().get_template(f"{name}.md.j2").render(variables).strip()


@cache
def _jinja() -> Environment:
    from jinja2 import Environment, PackageLoader, StrictUndefined

    jinja = Environment(
        loader=PackageLoader(__package__),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    jinja.filters.update(fenced=fenced, login=login, link=link, outcome=outcome, kind=_KINDS.get)
    return jinja
