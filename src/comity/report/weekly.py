"""The weekly digest for the private channels, as plain text. It holds no login and no title."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta

from comity.desk.cases import CaseFile
from comity.ledger.records import VerdictRecord
from comity.ledger.store import Ledger
from comity.report import wording
from comity.report.overview import Overview

WEEK = timedelta(days=7)

_MOST_LINES = 10


def of_threads(ledger: Ledger, overview: Overview, now: datetime) -> Iterator[str]:
    week = Counter(
        verdict.classification
        for verdict in ledger.current(VerdictRecord)
        if (verdict.written_at or verdict.at) > now - WEEK
    )
    yield (
        f"In the last 7 days: {wording.counted(week.total(), 'comment')}, of which "
        f"{week['positive']:,} positive and {week['negative']:,} flagged."
    )
    yield f"{wording.headline(overview)}."
    for thread in overview.urgent[:_MOST_LINES]:
        yield f"- {wording.reasons(thread)}: {thread.url or thread.id}"


def of_cases(files: Sequence[CaseFile], now: datetime) -> Iterator[str]:
    opened = sum(file.case.findings[0].at > now - WEEK for file in files)
    decided = sum(any(each.at > now - WEEK for each in file.case.decisions) for file in files)
    waiting = [
        file
        for file in files
        if not file.issue.closed and not all(map(file.case.decision_on, file.case.findings))
    ]
    yield f"Cases: {opened} opened and {decided} decided this week, {len(waiting)} waiting."
    for file in waiting[:_MOST_LINES]:
        yield f"- Since {file.case.findings[0].at:%Y-%m-%d}: {file.issue.post.url}"
