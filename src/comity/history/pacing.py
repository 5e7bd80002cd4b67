"""Sends a long job's queries no faster than GitHub's rate limit allows."""

from __future__ import annotations

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any

from comity.github.client import GitHub, Json, RateLimited
from comity.github.payloads import moment, part

RESERVE = 50
"""Points that are left unspent, because a workflow's token also serves moderation."""
_MOST_WAITS = 5
_LONGEST_WAIT = 3660.0


class Pacer:
    def __init__(
        self,
        github: GitHub,
        on_wait: Callable[[float], None] | None,
        sleep: Callable[[float], None],
    ) -> None:
        """`on_wait` hears of each wait, in seconds. Without it, RateLimited is raised instead."""
        self._github = github
        self._on_wait = on_wait
        self._sleep = sleep
        self._resume_at: datetime | None = None

    def ask(self, query: str, **variables: Any) -> Json:
        if self._resume_at and (left := (self._resume_at - datetime.now(UTC)).total_seconds()) > 0:
            self._wait(RateLimited(f"GitHub's rate limit lifts in {left:.0f} s", 429, left))
        self._resume_at = None
        data = self._query_with_retries(query, variables)
        # A server that has no rate limit answers null.
        allowance = part(data, "rateLimit")
        if allowance.get("remaining", RESERVE) < RESERVE:
            self._resume_at = moment(allowance, "resetAt")
        return data

    def _query_with_retries(self, query: str, variables: Json) -> Json:
        for _ in range(_MOST_WAITS):
            try:
                return self._github.query(query, **variables)
            except RateLimited as error:
                self._wait(error)
        return self._github.query(query, **variables)

    def _wait(self, limit: RateLimited) -> None:
        if self._on_wait is None:
            raise limit
        seconds = min(limit.wait + 1, _LONGEST_WAIT)
        self._on_wait(seconds)
        self._sleep(seconds)
