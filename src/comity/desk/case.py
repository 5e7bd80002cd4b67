"""A case and its entries as values, and how they are kept in the markers of the desk's posts."""

from __future__ import annotations

import base64
import zlib
from collections.abc import Iterator
from typing import Annotated, Literal, Self, TypeGuard

from pydantic import AwareDatetime, BaseModel, ConfigDict, Field

from comity.analysis.contribution.examples import Example
from comity.core.flags import Flag
from comity.core.thread import ThreadKind
from comity.github.references import Reference

FindingKind = Literal["breach", "report", "hot", "tense", "pile-on"]
Outcome = Literal["dismissed", "confirmed", "corrected", "warned", "banned", "resolved", "refused"]

_LARGEST_UNPACKED = 2**22


class Packed(BaseModel):
    model_config = ConfigDict(frozen=True, defer_build=True)

    def packed(self) -> str:
        """In characters that a marker can hold, and that cannot end an HTML comment."""
        data = zlib.compress(self.model_dump_json(exclude_none=True).encode())
        return base64.b64encode(data).decode().replace("+", ".").rstrip("=")

    @classmethod
    def unpacked(cls, text: str) -> Self | None:
        try:
            data = base64.b64decode(text.replace(".", "+") + "==")
            return cls.model_validate_json(zlib.decompressobj().decompress(data, _LARGEST_UNPACKED))
        except (ValueError, zlib.error):
            return None


class Finding(Packed):
    """One version of a comment that Comity flagged or a person reported, or a thread's state."""

    type: Literal["finding"] = "finding"
    key: str
    kind: FindingKind
    at: AwareDatetime
    comment: str
    """For a thread's state, its last comment at the time."""
    people: tuple[str, ...] = ()
    """The author. For a thread's state, those whom the case quotes or lists."""
    url: str | None = None
    node_id: str | None = None
    digest: str = ""
    flags: tuple[Flag, ...] = ()
    words: str | None = None
    """Kept to serve as an example."""
    private: bool = False
    """No version of this comment is copied."""
    hidden: bool = False
    """Comity hid the comment."""
    pasted: bool = False
    """It comes from the link in an issue that was not a case at first."""

    @property
    def is_personal(self) -> bool:
        return self.kind in ("breach", "report")


class Change(Packed):
    """An edit of a comment in the case or, with no digest, its deletion."""

    type: Literal["change"] = "change"
    key: str
    comment: str
    digest: str = ""


class Decision(Packed):
    """Its key names the command that gave it."""

    type: Literal["decision"] = "decision"
    key: str
    outcome: Outcome
    by: str
    at: AwareDatetime
    findings: tuple[str, ...] = ()
    people: tuple[str, ...] = ()
    until: AwareDatetime | None = None
    """When a temporary ban ends."""


class Remark(Packed):
    """Something that Comity has said, and must not say again."""

    type: Literal["remark"] = "remark"
    key: str


Entry = Annotated[Finding | Change | Decision | Remark, Field(discriminator="type")]


class Posted(Packed):
    """What the marker of one of Comity's comments holds."""

    entry: Entry


class Case(Packed):
    """What the marker of an issue holds. Later entries are copies of those in its comments."""

    thread: str
    thread_kind: ThreadKind
    entries: tuple[Entry, ...] = ()
    comments_read: int = 0
    """How many comments the issue had when all its commands were last answered."""

    @property
    def reference(self) -> Reference:
        return Reference.from_id(self.thread, self.thread_kind)

    @property
    def findings(self) -> list[Finding]:
        return [entry for entry in self.entries if isinstance(entry, Finding)]

    @property
    def decisions(self) -> list[Decision]:
        return [e for e in self.entries if isinstance(e, Decision) and e.outcome != "refused"]

    def has(self, key: str) -> bool:
        return any(entry.key == key for entry in self.entries)

    def with_entries(self, *entries: Entry) -> Case:
        merged = {entry.key: entry for entry in (*self.entries, *entries)}
        return self.model_copy(update={"entries": tuple(merged.values())})

    def decision_on(self, finding: Finding) -> Decision | None:
        ruling = (d for d in reversed(self.decisions) if d.outcome != "resolved")
        return next((each for each in ruling if finding.key in each.findings), None)

    def is_dismissed(self, finding: Finding) -> bool:
        decision = self.decision_on(finding)
        return decision is not None and decision.outcome == "dismissed"

    def is_confirmed(self, finding: Finding) -> bool:
        return self.decision_on(finding) is not None and not self.is_dismissed(finding)

    @property
    def accused(self) -> set[str]:
        """The authors, in lower case, of the comments that have not been dismissed."""
        standing = (f for f in self.findings if f.is_personal and not self.is_dismissed(f))
        return {person.lower() for finding in standing for person in finding.people}

    @property
    def is_settled(self) -> bool:
        """Whether people have dismissed or resolved every finding."""
        resolved = {key for d in self.decisions if d.outcome == "resolved" for key in d.findings}
        return all(f.key in resolved or self.is_dismissed(f) for f in self.findings)

    def decision_against(self, person: str) -> Decision | None:
        """The last step that was taken against them, or else the confirmation of their breach."""
        theirs = [finding for finding in self.findings if names(finding.people, person)]
        if not any(map(self.is_confirmed, theirs)):
            return None
        found = None
        for decision in self.decisions:
            if not names(decision.people, person):
                continue
            if decision.outcome == "dismissed":
                if found and {*found.findings} <= {*decision.findings}:
                    found = None
            elif decision.outcome != "confirmed" or not found or found.outcome == "confirmed":
                found = decision
        return found

    def followed(self) -> Iterator[tuple[Finding, str]]:
        """Each comment whose edits are noted, and the digest of the last version on file."""
        last = {e.comment: e.digest for e in self.entries if _is_version(e)}
        standing = {f.comment: f for f in self.findings if f.is_personal}
        for comment, finding in standing.items():
            if finding.node_id and last[comment] and not self.is_dismissed(finding):
                yield finding, last[comment]

    def examples(self) -> Iterator[Example]:
        for finding in self.findings:
            if finding.words and self.decision_on(finding):
                name, confirmed = f"{self.thread}/{finding.comment}", self.is_confirmed(finding)
                yield Example(name, finding.words, confirmed, finding.flags, finding.url)


def names(people: tuple[str, ...], person: str) -> bool:
    return person.lower() in map(str.lower, people)


def _is_version(entry: Entry) -> TypeGuard[Finding | Change]:
    return isinstance(entry, Change) or (isinstance(entry, Finding) and entry.is_personal)
