"""Why an effect is planned or withheld.

Reasons go to public logs, so they hold no login and no user's words.
"""

from __future__ import annotations

from dataclasses import dataclass

from comity.core.thread import Comment
from comity.policy.effects import ThreadEffect

Blocker = tuple[object, str]
"""A condition, and the reason to give when it is true."""


@dataclass(frozen=True)
class PlanEntry:
    action: str
    reason: str
    about: Comment | None = None
    effect: ThreadEffect | None = None
    """None when it is withheld."""

    def __str__(self) -> str:
        about = f" ({self.about.id})" if self.about else ""
        return f"{'will' if self.effect else 'will not'} {self.action}{about}: {self.reason}"


def planned(effect: ThreadEffect, reason: str) -> PlanEntry:
    return PlanEntry(effect.describe(), reason, effect.about, effect)


def withheld(action: str, reason: str, about: Comment | None = None) -> PlanEntry:
    return PlanEntry(action, reason, about)


def first_blocker(*blockers: Blocker) -> str | None:
    return next((reason for condition, reason in blockers if condition), None)


def planned_unless(effect: ThreadEffect, reason: str, *blockers: Blocker) -> PlanEntry:
    """The effect with its reason, or else withheld for the first blocker that applies."""
    if blocker := first_blocker(*blockers):
        return withheld(effect.describe(), blocker, effect.about)
    return planned(effect, reason)
