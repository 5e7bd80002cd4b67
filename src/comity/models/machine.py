"""How much of the machine a model may use."""

from __future__ import annotations

import os

from comity.core.environment import Environment
from comity.core.errors import ModelError


def thread_count(most: int | None = None) -> int:
    """COMITY_THREADS, or else the cores that this process may run on, up to `most`."""
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    return count_from_environment("COMITY_THREADS", min(cores, most or cores))


def count_from_environment(variable: str, default: int) -> int:
    chosen = Environment.read()[variable]
    if not chosen:
        return default
    if not chosen.isdecimal() or not int(chosen):
        raise ModelError(f"{variable} must be a whole number above 0")
    return int(chosen)
