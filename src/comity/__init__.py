"""Comity keeps GitHub conversations civil. The names here are its whole Python interface."""

from __future__ import annotations

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "Advice",
    "ComityError",
    "Comment",
    "Flag",
    "Forecast",
    "Incivility",
    "InputError",
    "Metric",
    "ModelChoice",
    "ModelError",
    "Reason",
    "Thread",
    "Verdict",
    "check_code_of_conduct",
    "classify",
    "classify_all",
    "coach",
    "fetch_thread",
    "forecast",
    "measure_incivility",
    "read_comments",
    "read_threads",
]

if TYPE_CHECKING:
    from comity.analysis.analysts import ModelChoice
    from comity.analysis.contribution.verdict import Reason, Verdict
    from comity.analysis.derailment.forecast import Forecast
    from comity.analysis.incivility.coach import Advice
    from comity.analysis.incivility.metric import Incivility, Metric
    from comity.api import (
        check_code_of_conduct,
        classify,
        classify_all,
        coach,
        fetch_thread,
        forecast,
        measure_incivility,
        read_comments,
        read_threads,
    )
    from comity.core.errors import ComityError, InputError, ModelError
    from comity.core.flags import Flag
    from comity.core.thread import Comment, Thread
else:

    def __getattr__(name: str) -> object:
        """Imports the interface on first use, so that no command pays for it at start-up."""
        if name not in __all__:
            raise AttributeError(f"module 'comity' has no attribute {name!r}")
        return getattr(import_module("comity.api"), name)
