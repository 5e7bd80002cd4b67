"""What a judge says of a comment, and the interface that both tiers answer."""

from __future__ import annotations

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, Protocol

from comity.core.flags import ALL_FLAGS, Flag
from comity.core.thread import Comment
from comity.models.reading import LIKELY

Classification = Literal["positive", "negative", "neutral"]
Skipped = Literal["bot", "empty", "language"]
Tier = Literal["built-in", "chat"]
Followed = Literal["dismissed", "confirmed", "reinforced"]
"""An example overturned a breach, made one, or agreed with the model that it is one."""


@dataclass(frozen=True)
class Reason:
    """Why a flag or a tone was given."""

    about: str
    """A flag such as `F7`, a tone, or why the comment was skipped."""
    explanation: str
    sentence: str | None = None
    """The author's words that caused it. Never store or show them where the public can read."""

    def __str__(self) -> str:
        return f'{self.explanation}: "{self.sentence}"' if self.sentence else self.explanation


@dataclass(frozen=True)
class Verdict:
    """The judgement of one comment. Only a breach of F6 to F10 is `negative`."""

    id: str
    classification: Classification
    flags: tuple[Flag, ...]
    """The surest first."""
    tones: tuple[str, ...]
    reasons: tuple[Reason, ...]
    scores: Mapping[str, float]
    """From 0 to 1: `uncivil`, `toxic`, `breach`, `spam`, `positive`, each flag and each tone.

    They are always the built-in tier's, which calls a comment negative from a `breach` of 0.5.
    """
    model: str
    tier: Tier = "built-in"
    skipped: Skipped | None = None
    """Why the comment was not judged. It is then neutral, and only `spam` can be above 0."""
    attribution_unclear: bool = False
    """The breach rests on words that may be someone else's. It may be reported, never hidden."""
    has_link: bool = False
    """A positive comment carries a link or an attachment, which thanks would seem to endorse."""
    example: Followed | None = None
    """How an example of the project's bore on it. The scores stay the model's."""
    languages: tuple[str, ...] = ()
    """The ISO 639 codes of those that the built-in tier read, the one with the most words first."""
    unread: tuple[str, ...] = ()
    """Those that it could not read, in all of the comment or in a part."""
    public_scores: Mapping[str, float] | None = None
    """If some of it is unread or in a private language, `breach` and `positive` of the rest."""

    def public_score(self, head: Literal["breach", "positive"]) -> float:
        """The score that an act in public can rest on."""
        return (self.scores if self.public_scores is None else self.public_scores).get(head, 0.0)

    @property
    def is_private(self) -> bool:
        """It rests on a language that was not measured well enough, and on no example."""
        if self.public_scores is None or self.classification == "neutral" or self.example:
            return False
        is_breach = self.classification == "negative"
        return self.public_score("breach" if is_breach else "positive") < LIKELY

    @property
    def is_grave(self) -> bool:
        """A threat, intimidation or private information, which is never excused or held back."""
        is_threat = "threat" in self.tones or self.scores.get("threat", 0.0) >= LIKELY
        return is_threat or Flag.F9 in self.flags or self.flags[:1] == (Flag.F8,)

    def to_json(self) -> dict[str, Any]:
        return {
            "id": self.id,
            "classification": self.classification,
            "flags": [flag.value for flag in self.flags],
            "tones": list(self.tones),
            "reasons": [str(reason) for reason in self.reasons],
            "evidence": [
                {"about": reason.about, "sentence": reason.sentence}
                for reason in self.reasons
                if reason.sentence
            ],
            "scores": {name: round(score, 4) for name, score in self.scores.items()},
            "skipped": self.skipped,
            "languages": list(self.languages),
            "unread": list(self.unread),
            "private": self.is_private,
            "attribution_unclear": self.attribution_unclear,
            "example": self.example,
            "model": self.model,
            "tier": self.tier,
        }


class Judge(Protocol):
    def judge(
        self, comments: Sequence[Comment], flags: Collection[Flag] = ALL_FLAGS
    ) -> list[Verdict]:
        """One verdict for each comment, against the flags that the project's code holds."""
