"""Reads the committee's commands in a case, and says what each one decides."""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from comity.core.thread import Comment
from comity.desk.case import Case, Decision, Finding, Outcome, names
from comity.policy.commands import changed_at, digest, plain_lines
from comity.policy.markers import Marker

_LINE = re.compile(r"/comity(?![\w/.-])\s*(\S*)(.*)", re.IGNORECASE)
_OUTCOMES: dict[str, Outcome] = {
    "confirm": "confirmed",
    "dismiss": "dismissed",
    "correct": "corrected",
    "warn": "warned",
    "ban": "banned",
    "resolve": "resolved",
}
_STEPS = ("corrected", "warned", "banned")
_DAYS = re.compile(r"(?:(?:for )?([0-9]{1,4}) ?(?:d|days?)?)?")
_PUNCTUATION = ".,:;!<>()`"


class Refusal(Exception):
    """Its message tells the committee why nothing was decided."""


@dataclass(frozen=True)
class Order:
    """One line of a comment that starts with `/comity`."""

    key: str
    comment: Comment
    name: str
    words: tuple[str, ...]

    def decision(self, outcome: Outcome, **fields: object) -> Decision:
        at, by = changed_at(self.comment) or datetime.now(UTC), self.comment.author
        return Decision.model_validate(
            {"key": self.key, "outcome": outcome, "by": by, "at": at, **fields}
        )


def orders_in(comment: Comment) -> list[Order]:
    """Comity may write under a member's account, so its own posts are known by their markers."""
    if comment.bot or not comment.author or Marker.of(comment.body):
        return []
    orders = []
    for found in filter(None, map(_LINE.fullmatch, plain_lines(comment.body))):
        key = f"{comment.id}:{digest(Comment('', found[0]))}"
        words = tuple(filter(None, (each.strip(_PUNCTUATION) for each in found[2].split())))
        orders.append(Order(key, comment, found[1].strip(_PUNCTUATION).lower(), words))
    return orders


def decide(order: Order, case: Case, unseen: Collection[str] = ()) -> Decision:
    """`unseen` has the keys of the findings that were filed after the order was written."""
    giver = order.comment.author or ""
    if not (outcome := _OUTCOMES.get(order.name)):
        raise Refusal("That is not one of the commands that the case's first post lists.")
    seen = [finding for finding in case.findings if finding.key not in unseen]
    if outcome != "resolved":
        named, people, rest = _targets(order.words, seen)
        seen = named or _implied(outcome, case, seen)
    findings = [finding for finding in seen if not names(finding.people, giver)]
    if giver.lower() in case.accused or not findings:
        raise Refusal("Nobody decides a case about themselves. Another member must.")
    keys = [finding.key for finding in findings]
    if outcome == "resolved":
        return order.decision(outcome, findings=keys)
    authors = list(dict.fromkeys(p for f in findings if f.is_personal for p in f.people))
    if outcome not in _STEPS:
        return order.decision(outcome, findings=keys, people=authors)
    people = list(dict.fromkeys((*people, *authors)))
    if not people or (len(people) > 1 and not named and "all" not in rest):
        several = ", or `all` for everyone whose comment is in the case" if people else ""
        raise Refusal(f"Say whom it is for: add `@LOGIN`{several}.")
    decision = order.decision(outcome, findings=keys, people=people)
    if outcome == "banned" and (days := _days([word for word in rest if word != "all"])):
        return decision.model_copy(update={"until": decision.at + timedelta(days=days)})
    return decision


def _targets(
    words: Sequence[str], findings: Sequence[Finding]
) -> tuple[list[Finding], list[str], list[str]]:
    """The findings and the people that the words name, and the other words."""
    named: dict[str, Finding] = {}
    people: list[str] = []
    rest: list[str] = []
    for word in words:
        login = word.removeprefix("@")
        if "://" in word or "#" in word:
            found = [f for f in findings if f.is_personal and _is_link_to(word, f)]
        elif word.startswith("@") or not _DAYS.fullmatch(word):
            theirs = [f for f in findings if names(f.people, login)]
            found = [f for f in theirs if f.is_personal] or theirs
            people += [p for f in found[:1] for p in f.people if p.lower() == login.lower()]
        else:
            found = []
        if not found and re.search("://|#|^@", word):
            raise Refusal("It names a person or a comment that is not in this case.")
        named |= {finding.key: finding for finding in found}
        rest += [] if found else [word.lower()]
    return list(named.values()), people, rest


def _is_link_to(link: str, finding: Finding) -> bool:
    return link == finding.url or link.partition("#")[2] == finding.comment


def _implied(outcome: Outcome, case: Case, findings: list[Finding]) -> list[Finding]:
    """What a command with no name is about. Where nothing is left, it revises every decision."""
    if outcome in _STEPS:
        return [finding for finding in findings if not case.is_dismissed(finding)] or findings
    return [finding for finding in findings if not case.decision_on(finding)] or findings


def _days(words: Sequence[str]) -> int | None:
    """A length that is not understood must not become a permanent ban."""
    found = _DAYS.fullmatch(" ".join(words))
    if not found or (found[1] and not int(found[1])):
        raise Refusal("Give a number of days from 1 to 9999, or none for a permanent ban.")
    return int(found[1]) if found[1] else None
