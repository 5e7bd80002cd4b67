"""What a scheduled run publishes: a short digest for anyone, and the page where it is private."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from comity.ledger.store import Ledger
from comity.policy.config import Config
from comity.report import audit, comparison, dashboard, markdown, wording
from comity.report.files import replacing
from comity.report.overview import Overview, overview_of
from comity.report.rounding import fixed
from comity.report.trends import Period

_MOST_THREADS = 10
_MOST_PERIODS = 4
_COUNTS = {
    "comments": "Comments",
    "positive": "Positive",
    "uncivil": "Uncivil",
    "breach": "Possible breaches",
}
_ATTACHED = "The dashboard is attached to this run as the artifact `comity-report`."
_WITHHELD = (
    "The dashboard is not attached, because anyone could download it. To see it, run "
    "`comity ledger fetch OWNER/REPO --into comity-state` and then `comity report`."
)


@dataclass(frozen=True)
class Digest:
    markdown: str
    """For the step summary. It holds no login, no title and no comment's text."""
    page: Path | None
    """The file to upload, if there is one."""


def publish(
    ledger: Ledger, config: Config, now: datetime, folder: Path | None, *, private: bool
) -> Digest:
    """Writes the page in `folder` only for a private repository. A state key does not cover it."""
    ledger.purge()
    overview = overview_of(ledger, config, now)
    page = folder / dashboard.FILE if folder and private else None
    if page:
        with replacing(page) as file:
            file.write(dashboard.render(overview, audit.trail(ledger)))
    closing = [_ATTACHED] if page else [] if private else [_WITHHELD]
    return Digest("\n".join((*_lines(overview), *closing, "")), page)


def _cell(period: Period, name: str) -> str:
    count, share = f"{period.counts[name]:,}", period.share(name)
    return count if name == "comments" or share is None else f"{count} ({share:.1%})"


def _lines(overview: Overview) -> Iterator[str]:
    yield from (f"### {wording.headline(overview)}", "")
    threads = [
        (
            markdown.link(case.id, case.url),
            wording.reasons(case),
            "" if case.probability is None else fixed(case.probability, overview.level_of),
        )
        for case in overview.urgent[:_MOST_THREADS]
    ]
    yield from markdown.table(("Thread", "Why", "Probability"), threads)
    if more := len(overview.urgent) - len(threads):
        yield from (f"And {more:,} more.", "")
    if compared := comparison.sentence(overview.trend):
        yield from (compared, "")
    periods = [
        (period.caption, *(_cell(period, name) for name in _COUNTS))
        for period in overview.trend.periods[-_MOST_PERIODS:]
    ]
    yield from markdown.table((overview.trend.unit.capitalize(), *_COUNTS.values()), periods)
    if overview.reminders:
        sequels = Counter(each.sequel for each in overview.reminders).most_common()
        parts = ", ".join(f"{count:,} {wording.SEQUELS[sequel]}" for sequel, count in sequels)
        yield from (f"After {wording.counted(len(overview.reminders), 'reminder')}: {parts}.", "")
    if overview.dismissals:
        yield from (f"Possible breaches dismissed: {len(overview.dismissals):,}.", "")
    if statuses := sorted({each.record.status for each in overview.conduct}):
        yield from (f"Code of conduct: {', '.join(statuses)}.", "")
