"""Everything that the policy knows when it plans for one thread."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from datetime import datetime

from comity.analysis.contribution.verdict import Verdict
from comity.analysis.derailment.forecast import Forecast, Level, level_of
from comity.core.thread import Comment, Thread
from comity.policy.commands import Command
from comity.policy.config import Config
from comity.policy.history import History
from comity.policy.markers import Note


@dataclass(frozen=True)
class Situation:
    config: Config
    thread: Thread
    now: datetime
    verdicts: Mapping[str, Verdict] | None = None
    """By comment id. None when contributions were not judged, which leaves their effects alone."""
    forecast: Forecast | None = None
    """None when there is no forecast, which leaves its effects alone."""
    fresh: frozenset[str] = frozenset()
    """The comments that are new or changed. Only they can start something; any can end it."""
    history: History = field(default_factory=History)
    notes: tuple[Note, ...] = ()
    commands: tuple[Command, ...] = ()
    """Those that were given with write access, oldest first."""
    newcomers: frozenset[str] = frozenset()
    """The logins that are new to the repository, and have not been thanked in another thread."""
    thanks_texts: Mapping[str, str] = field(default_factory=dict)
    """Words written for a thank-you, by the id of the comment that it answers."""
    has_channel: bool = False
    """Whether an alert can go anywhere."""

    @property
    def level(self) -> Level | None:
        """The forecast's level by the project's thresholds."""
        if self.forecast is None:
            return None
        thresholds = self.config.thresholds
        return level_of(self.forecast.probability, thresholds.tense, thresholds.hot)

    def judged(self) -> Iterator[tuple[Comment, Verdict]]:
        """Each contribution that has a verdict which can be acted on."""
        for comment in self.thread.contributions:
            verdict = (self.verdicts or {}).get(comment.id)
            ignored = comment.by_bot or self.config.ignore.has_user(comment.author)
            if verdict and not verdict.skipped and not ignored:
                yield comment, verdict

    def has_label(self, label: str) -> bool:
        return label.casefold() in map(str.casefold, self.thread.labels)

    def notes_for(self, purpose: str) -> list[Note]:
        return [note for note in self.notes if note.marker.purpose == purpose]
