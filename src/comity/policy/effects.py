"""What Comity does, as values. A dry run, a replay and a live run all have the same plan."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, ClassVar, Literal

from comity.analysis.contribution.verdict import Verdict
from comity.analysis.derailment.forecast import Forecast, Level
from comity.core.thread import Comment

LOCK = "lock"
VISIBILITY = "visibility"
REACTION = "reaction"
ALERT = "alert"
REMINDER = "reminder"
THANKS = "thanks"
WITHDRAWN = "withdrawn"
USAGE = "usage"
PILE_ON = "pile-on"
UNREAD = "unread"


def label_subject(label: str) -> str:
    return f"label:{label.casefold()}"


@dataclass(frozen=True)
class Effect:
    thread: str
    """The thread's id."""

    name: ClassVar[str]

    @property
    def subject(self) -> str:
        """What it changes. An effect and the one that takes it back have the same subject."""
        raise NotImplementedError

    @property
    def about(self) -> Comment | None:
        """The contribution that it answers, if it answers one."""
        return None

    def details(self) -> dict[str, Any]:
        """Its other JSON fields. They go to public logs, so they hold no login or user's text."""
        return {}

    def describe(self) -> str:
        """In the imperative, for a person."""
        raise NotImplementedError

    def to_json(self) -> dict[str, Any]:
        about = {"comment": self.about.id, "url": self.about.url} if self.about else {}
        return {"effect": self.name, "thread": self.thread, **about, **self.details()}


@dataclass(frozen=True)
class Post(Effect):
    name = "comment"
    purpose: str
    body: str
    answers: Comment | None = None

    @property
    def subject(self) -> str:
        return self.purpose

    @property
    def about(self) -> Comment | None:
        return self.answers

    def details(self) -> dict[str, Any]:
        return {"purpose": self.purpose, "body": self.body}

    def describe(self) -> str:
        what = {THANKS: "a thank-you", USAGE: "the list of commands"}
        return f"post {what.get(self.purpose, f'a {self.purpose}')}"


@dataclass(frozen=True)
class _OnLabel(Effect):
    label: str

    @property
    def subject(self) -> str:
        return label_subject(self.label)

    def details(self) -> dict[str, Any]:
        return {"label": self.label}


class Label(_OnLabel):
    name = "label"

    def describe(self) -> str:
        return f'add the label "{self.label}"'


class Relabel(_OnLabel):
    """Takes a label off and puts it back, so that GitHub's timeline dates an alert."""

    name = "label"

    def details(self) -> dict[str, Any]:
        return {**super().details(), "renewed": True}

    def describe(self) -> str:
        return f'renew the label "{self.label}"'


class Unlabel(_OnLabel):
    name = "unlabel"

    def describe(self) -> str:
        return f'remove the label "{self.label}"'


@dataclass(frozen=True)
class _OnComment(Effect):
    comment: Comment

    @property
    def about(self) -> Comment:
        return self.comment


@dataclass(frozen=True)
class Edit(_OnComment):
    """Rewrites Comity's own reminder, or a thank-you that it withdraws."""

    name = "edit"
    body: str
    purpose: str = REMINDER

    @property
    def subject(self) -> str:
        return self.purpose

    def details(self) -> dict[str, Any]:
        return {"purpose": self.purpose, "body": self.body}

    def describe(self) -> str:
        return "edit the reminder" if self.purpose == REMINDER else "withdraw the thank-you"


@dataclass(frozen=True)
class _OnReaction(_OnComment):
    subject = REACTION
    reaction: str

    def details(self) -> dict[str, Any]:
        return {"reaction": self.reaction}


class React(_OnReaction):
    name = "react"

    def describe(self) -> str:
        return f"react with {self.reaction}"


class Unreact(_OnReaction):
    name = "unreact"

    def describe(self) -> str:
        return f"take back the {self.reaction} reaction"


@dataclass(frozen=True)
class Hide(_OnComment):
    name = "hide"
    subject = VISIBILITY
    reason: Literal["abuse", "spam", "duplicate"] = "abuse"

    def details(self) -> dict[str, Any]:
        return {"reason": self.reason}

    def describe(self) -> str:
        return f"hide the comment as {self.reason}"


class Unhide(_OnComment):
    name = "unhide"
    subject = VISIBILITY

    def describe(self) -> str:
        return "show the comment again"


class Lock(Effect):
    name = "lock"
    subject = LOCK

    def describe(self) -> str:
        return "lock the thread"


class Unlock(Effect):
    name = "unlock"
    subject = LOCK

    def describe(self) -> str:
        return "unlock the thread"


@dataclass(frozen=True)
class Alert(Effect):
    """Tells the maintainers in private of a breach or, with no verdict, of a thread's level."""

    name = "alert"
    subject = ALERT
    forecast: Forecast | None
    level: Level | None
    comment: Comment | None = None
    verdict: Verdict | None = None
    covered: bool = True
    """False for a breach that the project's code of conduct does not forbid."""

    @property
    def about(self) -> Comment | None:
        return self.comment

    @property
    def finding(self) -> Literal["breach", "hot", "tense", "pile-on", "unread"]:
        if self.verdict:
            return "breach"
        return "tense" if self.level == "tense" else "hot"

    def details(self) -> dict[str, Any]:
        flags = [flag.value for flag in self.verdict.flags] if self.verdict else []
        return {"finding": self.finding, "flags": flags, "level": self.level}

    def describe(self) -> str:
        what = "a possible breach" if self.verdict else f"a {self.finding} thread"
        return f"alert the maintainers to {what}"


@dataclass(frozen=True)
class PileOnAlert(Alert):
    """Its comment is the one that made the influx a pile-on, and is not accused of anything."""

    subject = PILE_ON
    strangers: int = 0

    @property
    def finding(self) -> Literal["pile-on"]:
        return "pile-on"

    def describe(self) -> str:
        return "alert the maintainers to a pile-on"


@dataclass(frozen=True)
class UnreadAlert(Alert):
    """Its comment only dates the finding, and is not accused of anything."""

    subject = UNREAD

    @property
    def finding(self) -> Literal["unread"]:
        return "unread"

    def describe(self) -> str:
        return "alert the maintainers to unread comments"


ThreadWrite = (
    Post | Edit | Label | Relabel | Unlabel | React | Unreact | Hide | Unhide | Lock | Unlock
)
"""The effects that change a thread. `dispatch.apply` has a case for each."""

ThreadEffect = ThreadWrite | Alert
"""The effects that a thread's plan can hold."""
