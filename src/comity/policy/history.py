"""What has been done to a thread: the ledger's effects, and GitHub's timeline, which wins."""

from __future__ import annotations

from collections import defaultdict
from dataclasses import dataclass
from datetime import datetime
from functools import cached_property
from itertools import pairwise
from typing import Literal

from comity.analysis.derailment.forecast import Level

Status = Literal["planned", "done", "skipped", "failed"]
"""An effect that stays `planned` was cut off, and may or may not have happened."""

_PUTS = ("label", "lock")


@dataclass(frozen=True)
class Step:
    """An effect in the ledger."""

    effect: str
    subject: str
    comment: str
    status: Status
    at: datetime
    level: Level = "calm"
    """The thread's level, as an alert told it."""

    @property
    def finished(self) -> bool:
        return self.status in ("done", "skipped")


@dataclass(frozen=True)
class Change:
    """A label or the lock was put on or taken off, as GitHub's timeline tells it."""

    subject: str
    present: bool
    by_comity: bool
    at: datetime


@dataclass(frozen=True)
class History:
    """Both lists run from the oldest. Either may be empty because it was lost or unreadable."""

    steps: tuple[Step, ...] = ()
    changes: tuple[Change, ...] = ()
    settled: frozenset[str] = frozenset()
    """The comments that have had any alert that they called for, where no step can tell of it."""
    forecast_after: frozenset[str] = frozenset()
    """Likewise, the comments after which a forecast has had its alert."""

    @cached_property
    def _steps(self) -> dict[tuple[str, str], list[Step]]:
        grouped = defaultdict(list)
        for step in self.steps:
            grouped[step.subject, step.comment].append(step)
        return dict(grouped)

    def last(self, subject: str, comment: str = "") -> Step | None:
        steps = self._steps.get((subject, comment))
        return steps[-1] if steps else None

    def in_force(self, effect: str, subject: str, comment: str = "") -> bool:
        """Whether this effect is the last that was finished on its subject."""
        finished = [step for step in self._steps.get((subject, comment), ()) if step.finished]
        return bool(finished) and finished[-1].effect == effect

    def ever(self, effect: str, subject: str, comment: str = "") -> bool:
        steps = self._steps.get((subject, comment), ())
        return any(step.effect == effect and step.finished for step in steps)

    def unfinished(self, subject: str, comment: str = "") -> bool:
        step = self.last(subject, comment)
        return step is not None and not step.finished

    def unfinished_comments(self) -> frozenset[str]:
        return frozenset(key[1] for key, steps in self._steps.items() if not steps[-1].finished)

    def last_change(self, subject: str) -> Change | None:
        return next((each for each in reversed(self.changes) if each.subject == subject), None)

    def put_at(self, subject: str) -> datetime | None:
        """When Comity last put on this label, or the lock."""
        seen = [c.at for c in self.changes if c.subject == subject and c.present and c.by_comity]
        steps = self._steps.get((subject, ""), ())
        done = [step.at for step in steps if step.effect in _PUTS and step.status == "done"]
        return max(seen or done, default=None)

    def times_changed(self, subject: str) -> int:
        """How often Comity put this label on or took it off. To renew it is to do both."""
        seen = sum(change.subject == subject and change.by_comity for change in self.changes)
        done = [step.effect for step in self._steps.get((subject, ""), ()) if step.status == "done"]
        return max(seen, len(done) + list(pairwise(done)).count(("label", "label")))

    def has_unrecorded_put(self, subject: str, since: datetime) -> bool:
        """Whether a run whose records never arrived has put on this label since then."""
        seen = [c for c in self.changes if c.subject == subject and c.present and c.by_comity]
        steps = [s for s in self._steps.get((subject, ""), ()) if s.effect in _PUTS]
        recorded = sum(s.at >= since and s.status in ("done", "failed") for s in steps)
        return sum(change.at >= since for change in seen) > recorded

    def put_by_a_person(self, subject: str) -> bool:
        change = self.last_change(subject)
        return change is not None and change.present and not change.by_comity

    def undone_at(self, subject: str) -> datetime | None:
        """For a label or lock that is absent: a time by which it stood, if a person took it off."""
        if change := self.last_change(subject):
            return None if change.present or change.by_comity else change.at
        step = self.last(subject)
        return step.at if step and step.effect in _PUTS and step.status == "done" else None
