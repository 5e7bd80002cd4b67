"""Every kind of record. A subclass of `Record` with a `kind` registers itself in `KINDS`."""

from __future__ import annotations

from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any, ClassVar, Literal, Self

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

from comity.analysis.contribution.verdict import (
    Classification,
    Followed,
    Reason,
    Skipped,
    Tier,
    Verdict,
)
from comity.analysis.derailment.forecast import Forecast, Level
from comity.conduct.values import Analysis, Remedy, Reporting, Status
from comity.core.flags import Flag
from comity.core.thread import Comment, CommentKind, ThreadKind
from comity.policy.commands import Command, Name, digest
from comity.policy.history import Status as EffectStatus
from comity.policy.history import Step

KINDS: dict[str, type[Record]] = {}

_KEPT_SCORES = ("uncivil", "toxic", "breach", "positive", "spam")


class Record(BaseModel):
    """One fact. Records with the same kind, thread, comment and subject are versions of it."""

    # A kind builds its validator on first use, which shortens start-up.
    model_config = ConfigDict(frozen=True, defer_build=True)

    kind: ClassVar[str]
    lasting: ClassVar[bool] = False
    """Never pruned by age."""
    confidential: ClassVar[bool] = False
    """Holds a login or a user's words, so it is left out of any copy that the public can read."""
    impartial: ClassVar[bool] = False
    """The same whatever was found. In `advise` mode, every other kind is confidential too."""

    thread: str = ""
    comment: str = ""
    subject: str = ""
    at: AwareDatetime = Field(default_factory=lambda: datetime.now(UTC))
    """When it was recorded."""

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        KINDS[cls.kind] = cls

    def revised(self, **changes: Any) -> Self:
        """The next version of this fact."""
        return self.model_copy(update={"at": datetime.now(UTC), **changes})

    def to_json(self) -> dict[str, Any]:
        return {"record": self.kind, **self.model_dump(mode="json")}


class ThreadRecord(Record):
    kind = "thread"
    impartial = True
    thread_kind: ThreadKind
    url: str | None = None
    opened_at: AwareDatetime | None = None
    closed: bool = False
    closed_at: AwareDatetime | None = None
    locked: bool = False


class VerdictRecord(Record):
    kind = "verdict"
    digest: str
    classification: Classification
    flags: tuple[Flag, ...] = ()
    tones: tuple[str, ...] = ()
    scores: Mapping[str, float]
    model: str
    tier: Tier = "built-in"
    skipped: Skipped | None = None
    attribution_unclear: bool = False
    has_link: bool = False
    example: Followed | None = None
    languages: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    public_scores: Mapping[str, float] | None = None
    comment_kind: CommentKind = "comment"
    url: str | None = None
    node_id: str | None = None
    written_at: AwareDatetime | None = None
    reading: str | None = None
    """The key of the text's scores among the ledger's readings."""
    deleted: bool = False

    @classmethod
    def of(cls, thread: str, comment: Comment, verdict: Verdict, reading: str | None) -> Self:
        """Without the reasons, which quote the author."""
        return cls(
            thread=thread,
            comment=comment.id,
            digest=digest(comment),
            classification=verdict.classification,
            flags=verdict.flags,
            tones=verdict.tones,
            scores={name: verdict.scores.get(name, 0.0) for name in _KEPT_SCORES},
            model=verdict.model,
            tier=verdict.tier,
            skipped=verdict.skipped,
            attribution_unclear=verdict.attribution_unclear,
            has_link=verdict.has_link,
            example=verdict.example,
            languages=verdict.languages,
            unread=verdict.unread,
            public_scores=verdict.public_scores,
            comment_kind=comment.kind,
            url=comment.url,
            node_id=comment.node_id,
            written_at=aware(comment.created_at),
            reading=reading,
        )

    def verdict(self) -> Verdict:
        reasons = tuple(Reason(flag.value, f"{flag}, {flag.label}") for flag in self.flags)
        return Verdict(
            self.comment,
            self.classification,
            self.flags,
            self.tones,
            reasons,
            self.scores,
            self.model,
            self.tier,
            self.skipped,
            self.attribution_unclear,
            self.has_link,
            self.example,
            self.languages,
            self.unread,
            self.public_scores,
        )


class ForecastRecord(Record):
    kind = "forecast"
    forecast: Forecast
    level: Level
    """By the project's thresholds at the time."""


class EffectRecord(Record):
    kind = "effect"
    effect: str
    status: EffectStatus
    details: Mapping[str, Any] = {}
    node_id: str | None = None
    """That of the comment which the effect answers."""

    def step(self) -> Step:
        # The first release alerted only to hot threads, and did not record the level.
        told: Level = "hot" if self.details.get("finding") == "hot" else "calm"
        level = self.details.get("level") or told
        return Step(self.effect, self.subject, self.comment, self.status, self.at, level)


class CommandRecord(Record):
    """A slash command. Its subject is the comment that gave it, so it outlasts its author."""

    kind = "command"
    impartial = True
    lasting = True
    name: Name
    honoured: bool
    given_at: AwareDatetime | None = None
    covers: Mapping[str, str] = {}
    whole_thread: bool = True

    def command(self) -> Command:
        return Command(self.name, self.subject, self.covers, self.whole_thread)


class DeskDismissal(CommandRecord):
    """A dismissal by the committee. Unlike a command in the thread, it tells of a finding."""

    kind = "desk-dismissal"
    impartial = False


class UnfiledEvidence(Record):
    """What the desk could not take. Its subject is the finding's key."""

    kind = "unfiled-evidence"
    confidential = True
    packed: str
    """Empty once it is filed."""


class MessageRecord(Record):
    """A message about this thread went to Slack, Discord or e-mail. Its subject is the key."""

    kind = "message"


class HeldFinding(Record):
    """It waits to be sent with others. Its subject is the kind of finding."""

    kind = "held-finding"
    flags: tuple[Flag, ...] = ()
    url: str | None = None
    sent: bool = False


class Dismissal(Record):
    """A maintainer said that this verdict was wrong. Its subject is the text's digest."""

    kind = "dismissal"
    lasting = True
    flags: tuple[Flag, ...]
    model: str
    url: str | None = None
    node_id: str | None = None


class DismissedText(Record):
    """The words of a dismissed comment. Its subject is their digest."""

    kind = "dismissed-text"
    lasting = True
    confidential = True
    body: str


class Title(Record):
    """A thread's title. Its comment is the opening post, so it is forgotten with its author."""

    kind = "title"
    confidential = True
    title: str


class Authorship(Record):
    kind = "authorship"
    confidential = True
    login: str


class Forgotten(Record):
    """Drops, from every copy that it reaches, the records of this comment or of this reading."""

    kind = "forgotten"
    impartial = True


class Cursor(Record):
    """How far the job that the subject names has got."""

    kind = "cursor"
    impartial = True
    value: str


class ExamRecord(Record):
    """How far a chat model has got in its exam, whose key is the subject, or how it did."""

    kind = "exam"
    impartial = True
    lasting = True
    progress: str


class Handled(Record):
    """All that the role in the subject owed for this comment is done, whether or not that was any.

    It keeps alerts from repeating where the records of alerts cannot be uploaded.
    """

    kind = "handled"
    impartial = True
    digest: str


class Backlog(Record):
    """A thread that the sweep which the subject names has yet to visit."""

    kind = "backlog"
    impartial = True
    thread_kind: ThreadKind
    since: AwareDatetime | None
    """Comments that changed from then on are fresh. With None, all are."""
    rank: int = 0
    """A lower one is visited first."""
    attempts: int = 0
    settled: bool = False


class ArtifactRecord(Record):
    """The first release's note of an artifact that it had read, whose id is the subject."""

    kind = "artifact"
    impartial = True
    outcome: Literal["merged", "unusable"]


class Outline(Record):
    """A thread's shape, as comment ids, when its forecast was made."""

    kind = "outline"
    impartial = True
    comments: tuple[str, ...]
    """In order, bots' included: one for each point of the forecast's curve."""
    hidden: tuple[str, ...] = ()
    by_members: tuple[str, ...] = ()
    labels: tuple[str, ...] = ()


class IncivilityRecord(Record):
    """A whole thread's score, by the metric's default settings."""

    kind = "incivility"
    score: float
    counted: int
    model: str
    escalation_risk: float | None = None
    """None unless the reply forecast beats its baseline and a hostile post has a reply."""


class Heads(Record):
    """The names of a reading's scores, stored once for all the readings that share them."""

    kind = "heads"
    impartial = True
    lasting = True
    names: tuple[str, ...]


class ReadingRecord(Record):
    """Its subject is the model's key for the text."""

    kind = "reading"
    heads: str
    packed: str
    """Base64 of little-endian 32-bit floats."""
    skipped: Literal["empty", "language"] | None = None
    languages: tuple[str, ...] = ()
    unread: tuple[str, ...] = ()
    public: str | None = None
    """The public scores, packed alike. Empty if all that was read is private."""


class ConductRecord(Record):
    """Its thread is the repository's `owner/name`."""

    kind = "conduct"
    impartial = True
    lasting = True
    status: Status
    file: str | None = None
    inherited: bool = False
    """The file is the owner's default."""
    covenant_version: str | None = None
    missing_flags: tuple[Flag, ...] = ()
    reporting: Reporting | None = None
    remedy: Remedy | None = None


class AnalysisRecord(Record):
    """Its subject is made from a file's content hash."""

    kind = "conduct-analysis"
    impartial = True
    analysis: Analysis


class ProposalRecord(Record):
    """A pull request or an issue that Comity opened. Its subject is the number."""

    kind = "proposal"
    impartial = True
    lasting = True
    remedy: Remedy
    url: str | None = None
    closed: bool = False
    """As a run last saw it."""


def aware(moment: datetime | None) -> datetime | None:
    """A time from a file may lack its zone, and is then taken as UTC."""
    return moment.replace(tzinfo=UTC) if moment and not moment.tzinfo else moment
