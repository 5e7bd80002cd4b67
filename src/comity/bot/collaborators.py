"""What a run or a scan takes from its caller, so that a test can hand in its own."""

from __future__ import annotations

import time
from collections.abc import Callable, MutableMapping
from dataclasses import dataclass

from comity.analysis.analysts import Analysts, ModelChoice, load_analysts
from comity.conduct.covenant import UPSTREAM
from comity.models.reading import Reading

LoadAnalysts = Callable[
    [ModelChoice, Callable[[str], None], MutableMapping[str, Reading]], Analysts
]


@dataclass(frozen=True)
class Collaborators:
    """The commands take it from click's context: `main(obj=Collaborators(...))`."""

    load_analysts: LoadAnalysts = load_analysts
    sleep: Callable[[float], None] = time.sleep
    """Waits before a retry, and for a rate limit."""
    covenant_upstream: str = UPSTREAM
    """The address from which the Contributor Covenant is fetched."""
