"""What the ledger keeps of the code of conduct from one run to the next."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from comity.conduct.discovery import Memory
from comity.conduct.inspection import Inspection
from comity.conduct.values import Remedy, Status
from comity.core.flags import ALL_FLAGS, Flag
from comity.ledger.records import AnalysisRecord, ConductRecord, ProposalRecord
from comity.ledger.store import Ledger


@contextmanager
def analyses(ledger: Ledger) -> Iterator[Memory]:
    """The stored analyses. Those that are added in the block are stored after it."""
    known = {record.subject: record.analysis for record in ledger.current(AnalysisRecord)}
    yield known
    ledger.note(*(AnalysisRecord(subject=key, analysis=each) for key, each in known.items()))


def record_conduct(
    ledger: Ledger,
    repository: str,
    inspection: Inspection,
    status: Status,
    remedy: Remedy | None = None,
) -> None:
    ledger.note(
        ConductRecord(
            thread=repository,
            status=status,
            file=inspection.found.path if inspection.found else None,
            inherited=inspection.inherited,
            covenant_version=inspection.code.covenant_version,
            missing_flags=inspection.code.missing_flags,
            reporting=inspection.code.reporting,
            remedy=remedy,
        )
    )


def proposed_before(ledger: Ledger, repository: str, remedy: Remedy) -> list[int]:
    records = ledger.current(ProposalRecord, repository, remedy=remedy.value)
    return [int(record.subject) for record in records]


def flags_in_force(ledger: Ledger, repository: str) -> tuple[Flag, ...]:
    """The flags that the code of conduct covers: all ten, without a usable code on record."""
    record = ledger.latest(ConductRecord, repository)
    missing = record.missing_flags if record else ()
    return tuple(flag for flag in ALL_FLAGS if flag not in missing) or ALL_FLAGS
