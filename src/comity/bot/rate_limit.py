"""The part of the rate limit that sweeps leave for events, and a sweep's wait for a new hour."""

from __future__ import annotations

import time
from collections.abc import Callable

from comity.bot.outcome import Outcome
from comity.github.client import GitHub
from comity.github.payloads import part

RESERVE = 0.3
"""The share of the rate limit that a sweep leaves for events."""


def wait_for_allowance(
    github: GitHub, minutes: int, sleep: Callable[[float], None], outcome: Outcome
) -> None:
    """A pile-on spends the allowance just when a sweep is needed, to list what was held back."""
    with outcome.optional("the rate limit"):
        # This call is free, and is answered when the limit is spent.
        core = part(github.get("/rate_limit"), "resources", "core")
        left, limit, reset = (core.get(name) or 0 for name in ("remaining", "limit", "reset"))
        seconds = reset - time.time() + 1
        if left < RESERVE * limit and 0 < seconds <= 60 * minutes:
            outcome.remark(f"The sweep waits {seconds / 60:.0f} minutes for the rate limit.")
            sleep(seconds)
