"""What a private repository can expect to spend. docs/cost.md has the method."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from comity.github.client import GitHub, GitHubError
from comity.setup.result import CheckResult

FREE_MINUTES = 2000
FREE_MEGABYTES = 500
CHEAPER = (
    "To spend less, sweep once a day, drop the conversation events and rely on the sweep, lower "
    "`retention-days` or `state.keep-days`, or use a self-hosted runner: see docs/cost.md."
)

_DAYS = 30
_SWEEP_MINUTES_A_DAY = 4 * 2
_LEAST_MEGABYTES = 10
_MEGABYTES_FOR_A_DAILY_COMMENT = 0.6


@dataclass(frozen=True)
class Estimate:
    """For the default template and settings."""

    comments_a_day: float

    @property
    def minutes(self) -> int:
        """In a month. GitHub rounds each job up to a whole minute."""
        return round(_DAYS * (self.comments_a_day + _SWEEP_MINUTES_A_DAY))

    @property
    def megabytes(self) -> int:
        return round(_LEAST_MEGABYTES + _MEGABYTES_FOR_A_DAILY_COMMENT * self.comments_a_day)

    def __str__(self) -> str:
        return (
            f"At {round(self.comments_a_day, 1):g} comments a day, expect about {self.minutes:,} "
            f"minutes a month and {self.megabytes:,} MB of artifacts. A free account has "
            f"{FREE_MINUTES:,} and {FREE_MEGABYTES} MB for all its private repositories."
        )


def check_cost(github: GitHub, repository: str, *, private: bool) -> Iterator[CheckResult]:
    if not private:
        yield CheckResult("cost", "ok", "A public repository's minutes and artifacts are free.")
        return
    try:
        estimate = Estimate(_recent_contributions(github, repository) / _DAYS)
    except GitHubError as error:
        remedy = "Use a token that can read issues and pull requests, or see docs/cost.md."
        yield CheckResult("cost", "skipped", str(error), remedy)
        return
    if estimate.minutes > FREE_MINUTES / 2 or estimate.megabytes > FREE_MEGABYTES / 2:
        yield CheckResult("cost", "warning", str(estimate), CHEAPER)
    else:
        yield CheckResult("cost", "ok", f"{estimate} {CHEAPER}")


def _recent_contributions(github: GitHub, repository: str) -> int:
    """With one item a page, the number of the last page is the count."""
    since = f"{datetime.now(UTC) - timedelta(days=_DAYS):%Y-%m-%dT%H:%M:%SZ}"
    count = 0
    for listing in ("issues/comments", "pulls/comments"):
        items, links = github.page(f"/repos/{repository}/{listing}", since=since, per_page=1)
        count += int(links.get("last", {}).get("page", len(items)))
    for kind in ("issue", "pull-request"):
        query = f"is:{kind} repo:{repository} created:>={since}"
        count += int(github.get("/search/issues", q=query, per_page=1).get("total_count") or 0)
    return count
