"""The result of one check of a set-up."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

ALLOW_PULL_REQUESTS = (
    'Under Settings > Actions > General, tick "Allow GitHub Actions to create and approve pull '
    'requests", so that Comity can propose a code of conduct. An organisation must allow it first.'
)


@dataclass(frozen=True)
class CheckResult:
    check: Literal[
        "model",
        "languages",
        "chat",
        "config",
        "conduct",
        "workflow",
        "token",
        "permissions",
        "alerts",
        "cost",
    ]
    status: Literal["ok", "skipped", "warning", "problem"]
    message: str
    remedy: str | None = None
