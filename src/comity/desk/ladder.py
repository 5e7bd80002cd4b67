"""The enforcement ladder: correction, warning, temporary ban, permanent ban. People climb it."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from typing import Literal, get_args

from comity.core.flags import Flag
from comity.desk.case import Decision

Step = Literal["correction", "warning", "temporary ban", "permanent ban"]
STEPS: tuple[Step, ...] = get_args(Step)

_BEYOND_CORRECTION = (Flag.F6, Flag.F8, Flag.F9)


def step_of(decision: Decision) -> Step | None:
    if decision.outcome == "banned":
        return "temporary ban" if decision.until else "permanent ban"
    steps: dict[str, Step] = {"corrected": "correction", "warned": "warning"}
    return steps.get(decision.outcome)


def next_step(earlier: Iterable[Decision], flags: Collection[Flag]) -> Step:
    """One above the highest so far. A confirmed breach with no step counts as a correction."""
    rungs = [STEPS.index(step_of(decision) or "correction") + 1 for decision in earlier]
    lowest = int(any(flag in _BEYOND_CORRECTION for flag in flags))
    return STEPS[min(max((lowest, *rungs)), len(STEPS) - 1)]
