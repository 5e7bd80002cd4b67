"""Carries dismissals from the desk to a thread's plan, and from a thread to its case."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from comity.core.thread import Thread
from comity.desk.case import Case, Decision, Finding, names
from comity.ledger.records import DeskDismissal
from comity.policy.commands import Command
from comity.policy.effects import VISIBILITY
from comity.policy.history import History, Step
from comity.policy.situation import Situation

_FROM_THE_DESK, _FROM_THE_THREAD = "desk:", "public:"


def is_from_the_desk(command: Command) -> bool:
    return command.comment.startswith(_FROM_THE_DESK)


def as_records(case: Case, thread: Thread) -> Iterator[DeskDismissal]:
    """They name nobody. A dismissal that the committee took back is no longer honoured."""
    is_baseless = all(map(case.is_dismissed, case.findings))
    dismissals = [d for d in case.decisions if d.outcome == "dismissed"]
    for finding in case.findings:
        decision = next((d for d in reversed(dismissals) if finding.key in d.findings), None)
        if not decision or decision.key.startswith(_FROM_THE_THREAD):
            continue
        whole = is_baseless or finding.kind in ("hot", "tense")
        seen = [c.id for c in thread.comments if not c.created_at or c.created_at <= decision.at]
        covers = dict.fromkeys(seen[-1:] if whole else (), "")
        yield DeskDismissal(
            thread=thread.id,
            subject=f"{_FROM_THE_DESK}{finding.key}",
            name="dismiss",
            honoured=case.is_dismissed(finding),
            given_at=decision.at,
            covers=covers | ({finding.comment: finding.digest} if finding.is_personal else {}),
            whole_thread=whole,
        )


def with_hidings(history: History, cases: Sequence[Case], thread: Thread) -> History:
    """The ledger may have lost that Comity hid a comment, and a dismissal must still show it."""
    hidden = {comment.id for comment in thread.comments if comment.removed}
    steps = tuple(
        Step("hide", VISIBILITY, finding.comment, "done", finding.at)
        for case in cases
        for finding in case.findings
        if finding.hidden and finding.comment in hidden and case.is_dismissed(finding)
        if not history.last(VISIBILITY, finding.comment)
    )
    return replace(history, steps=(*history.steps, *steps))


def given_in_public(case: Case, situation: Situation) -> Iterator[Decision]:
    """They settle only what the committee has not decided."""
    ids = [comment.id for comment in situation.thread.comments]
    authors = {comment.id: comment.author for comment in situation.thread.comments}

    def is_covered(finding: Finding, command: Command) -> bool:
        if finding.is_personal:
            return command.covers.get(finding.comment) == finding.digest
        return command.whole_thread and finding.comment in ids[: ids.index(command.comment)]

    for command in situation.commands:
        giver = authors.get(command.comment)
        if command.name != "dismiss" or not giver or giver.lower() in case.accused:
            continue
        undecided = (f for f in case.findings if not case.decision_on(f))
        found = [f for f in undecided if is_covered(f, command) and not names(f.people, giver)]
        if found:
            decision = Decision(
                key=f"{_FROM_THE_THREAD}{command.comment}:{found[0].key}",
                outcome="dismissed",
                by=giver,
                at=situation.now,
                findings=tuple(finding.key for finding in found),
                people=tuple(dict.fromkeys(p for f in found if f.is_personal for p in f.people)),
            )
            case = case.with_entries(decision)
            yield decision
