"""What a report says of a repository's code of conduct: its state, and what to do about it."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from comity.conduct.remedy import WORDING
from comity.conduct.values import Remedy, Reporting, Status
from comity.ledger.records import ConductRecord, ProposalRecord, ThreadRecord
from comity.ledger.store import Ledger


@dataclass(frozen=True)
class CodeStanding:
    record: ConductRecord
    proposals: tuple[ProposalRecord, ...]
    """While there is something to do: the open ones, and closed ones for the same remedy."""

    @property
    def facts(self) -> str:
        return " ".join(self._facts())

    @property
    def steps(self) -> list[str]:
        """What a maintainer can do."""
        return list(self._steps())

    def _facts(self) -> Iterator[str]:
        record = self.record
        if record.status is Status.MISSING:
            yield "There is no code of conduct."
        if record.inherited:
            yield "It is the owner's default, in the owner's .github repository."
        if record.status is Status.POINTER:
            yield "The file refers to a code that is kept elsewhere."
        if record.covenant_version:
            yield f"Contributor Covenant {record.covenant_version}."
        if record.missing_flags:
            yield f"It does not cover: {'; '.join(flag.label for flag in record.missing_flags)}."

    def _steps(self) -> Iterator[str]:
        record = self.record
        if record.status is Status.MISSING:
            yield "Add one. In a clone, run: comity coc init --contact ADDRESS"
            return
        if record.remedy is Remedy.REPAIR_POINTER:
            yield "It leads to no code of conduct. Correct its link, or write the code out in full."
        if record.reporting is Reporting.PLACEHOLDER:
            yield "Replace the placeholder for the contact with an address that someone reads."
        if record.reporting is Reporting.MISSING:
            yield "Say where to report a problem, with an address that someone reads."
        if record.status is Status.OUTDATED or record.remedy is Remedy.UPDATE:
            yield "Update it to a newer Covenant. In a clone, run: comity coc init --force"
            return
        for flag in record.missing_flags:
            yield f"Add a sentence such as “{WORDING[flag]}”"


def standings(ledger: Ledger) -> list[CodeStanding]:
    """Those with something to do come first."""
    found = [
        CodeStanding(record, tuple(_proposals(ledger, record)))
        for record in ledger.current(ConductRecord)
    ]
    return sorted(found, key=lambda each: not each.steps)


def _proposals(ledger: Ledger, code: ConductRecord) -> Iterator[ProposalRecord]:
    is_served = not CodeStanding(code, ()).steps
    records = ledger.current(ProposalRecord, code.thread)
    for record in sorted(records, key=lambda each: (len(each.subject), each.subject), reverse=True):
        if not is_served and (not record.closed or record.remedy is code.remedy):
            yield record if record.url else record.model_copy(update={"url": _url(ledger, record)})


def _url(ledger: Ledger, proposal: ProposalRecord) -> str:
    """Older records have none. GitHub sends `/issues/N` on to a pull request of that number."""
    path = f"/{proposal.thread}/"
    known = (each.url for each in ledger.current(ThreadRecord) if each.url and path in each.url)
    host = next(known, "https://github.com").partition(path)[0]
    return f"{host}{path}issues/{proposal.subject}"
