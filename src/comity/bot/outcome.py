"""What a run found and did, gathered as it goes."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from comity.bot.upkeep.result import ConductResult
from comity.github.client import GitHubError
from comity.policy.effects import Effect
from comity.policy.history import Status
from comity.policy.situation import Situation

_CONCEALED = "This repository is public, so the run shows nothing of what it found."


def _ignore(_: object) -> None:
    pass


@dataclass
class Outcome:
    """Listeners are called at once, so a run that is cut off has printed what it did."""

    on_effect: Callable[[Effect], None] = _ignore
    on_warning: Callable[[str], None] = _ignore
    on_error: Callable[[str], None] = _ignore
    on_explanation: Callable[[str], None] = _ignore

    mode: str = ""
    public: bool = True
    """Anyone can read the run's log, summary and outputs."""
    concealed: bool = False
    """They must look the same whatever is found, because even a run's event names a comment."""
    has_no_channel: bool = False
    situations: list[Situation] = field(default_factory=list)
    conduct: ConductResult | None = None
    effects: list[tuple[Effect, Status]] = field(default_factory=list)
    remarks: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    state: Path | None = None
    """The file to upload."""
    state_part: str = ""
    """Whether it is a snapshot, a fold or a delta."""
    digest: str = ""
    """A scheduled run's Markdown for the step summary."""
    page: Path | None = None
    """The dashboard to upload."""

    def shown(self) -> Outcome:
        """What the log, the summary and the outputs may tell."""
        if not self.concealed:
            return self
        return replace(self, situations=[], effects=[], remarks=[*self.remarks, _CONCEALED])

    def read(self, situation: Situation) -> None:
        """A thread that is visited twice is reported once, as it was last seen."""
        others = [each for each in self.situations if each.thread.id != situation.thread.id]
        self.situations = [*others, situation]

    def effect(self, effect: Effect, status: Status) -> None:
        self.effects.append((effect, status))
        if not self.concealed:
            self.on_effect(effect)

    def explain(self, message: str) -> None:
        """Say why something is or is not done, with no login and no user's words."""
        if not self.concealed:
            self.on_explanation(message)

    def remark(self, message: str) -> None:
        if message not in self.remarks:
            self.remarks.append(message)

    def warn(self, message: str) -> None:
        if message not in self.warnings:
            self.warnings.append(message)
            self.on_warning(message)

    def error(self, message: str) -> None:
        """The run goes on, and then fails."""
        self.errors.append(message)
        self.on_error(message)

    @contextmanager
    def optional(self, what: str) -> Iterator[None]:
        """Go on without something if GitHub does not give it."""
        try:
            yield
        except GitHubError as error:
            self.warn(f"Going on without {what}: {error}")
