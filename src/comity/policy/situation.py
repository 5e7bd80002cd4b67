"""Everything that the policy knows when it plans for one thread."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from datetime import datetime, timedelta

from comity.analysis.contribution.verdict import Verdict
from comity.analysis.derailment.forecast import Forecast, Level, level_of
from comity.core.flags import ALL_FLAGS, Flag
from comity.core.languages import ENGLISH, main_language
from comity.core.thread import Comment, Thread
from comity.models.reading import Reading
from comity.policy.commands import Command
from comity.policy.config import NO_LABELS, Config, Labels
from comity.policy.history import History
from comity.policy.markers import Note

_LONG_AGO = timedelta(days=7)
"""An older comment draws no thanks, and its edit starts nothing but the report of a breach."""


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
    whole: bool = False
    """A person asked for the thread to be checked, so every comment is fresh, however old."""
    readings: Mapping[str, Reading] = field(default_factory=dict)
    """The built-in model's scores by comment id, for at least the fresh and the latest comments."""
    chat_levels: Mapping[int, Level] = field(default_factory=dict)
    """What the chat tier forecast before, by the number of comments that the thread then had."""
    covered: tuple[Flag, ...] = ALL_FLAGS
    """The flags that the project's code of conduct holds."""
    templated: frozenset[str] = frozenset()
    """The comments whose kind words come from the project's own template."""

    @property
    def labels(self) -> Labels:
        """The labels that Comity may use."""
        return NO_LABELS if self.config.mode == "advise" else self.config.labels

    @property
    def level(self) -> Level | None:
        """The forecast's level by the project's thresholds."""
        if self.forecast is None:
            return None
        thresholds = self.config.thresholds
        return level_of(self.forecast.probability, thresholds.tense, thresholds.hot)

    @property
    def language(self) -> str:
        """That of Comity's public messages here."""
        if self.config.languages.reply_in != "thread":
            return self.config.languages.reply_in
        found = self.forecast.language if self.forecast else None
        return found or main_language(each.languages for _, each in self.judged()) or ENGLISH

    def worded(self, message: str, **variables: object) -> str:
        """A public message, in the thread's language."""
        return self.config.worded(message, self.language, **variables)

    def in_public(self) -> Situation:
        """With only so much of the forecast as rests on languages that may act in public."""
        if not (self.forecast and self.forecast.public_curve):
            return self
        return replace(self, forecast=self.forecast.in_public(), chat_levels={})

    def judged(self) -> Iterator[tuple[Comment, Verdict]]:
        """Each contribution that has a verdict which can be acted on."""
        for comment in self.thread.contributions:
            verdict = (self.verdicts or {}).get(comment.id)
            if verdict and not verdict.skipped and self.is_judged(comment):
                yield comment, verdict

    def is_judged(self, comment: Comment) -> bool:
        return not comment.by_bot and not self.config.ignore.has_user(comment.author)

    def is_recent(self, comment: Comment) -> bool:
        return comment.created_at is None or self.now - comment.created_at <= _LONG_AGO

    def is_news(self, comment: Comment) -> bool:
        """Whether it can raise the thread's level."""
        is_new = comment.id in self.fresh and (self.whole or self.is_recent(comment))
        return is_new and self.is_judged(comment)

    def has_label(self, label: str) -> bool:
        return label.casefold() in map(str.casefold, self.thread.labels)

    def notes_for(self, purpose: str) -> list[Note]:
        return [note for note in self.notes if note.marker.purpose == purpose]
