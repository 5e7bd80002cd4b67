"""Gathers what a case shows of a finding. Private information is left out."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

from comity.analysis.contribution.builtin import classify
from comity.analysis.contribution.verdict import Verdict
from comity.core.contacts import without_contacts
from comity.core.flags import Flag
from comity.core.thread import Comment
from comity.desk.case import Change, Finding, FindingKind, Packed
from comity.desk.notice import described
from comity.models.builtin import BuiltinModel
from comity.models.reading import Reading
from comity.policy.commands import digest
from comity.policy.effects import VISIBILITY, Effect, Hide
from comity.policy.pile_on import PileOn
from comity.policy.situation import Situation

_LONGEST_WORDS = 12_000
_LONGEST_EXAMPLE = 4000
_LONGEST_CONTEXT = 1200
_AROUND = 2
_TURNING_SENTENCES = 4
_ARRIVALS_SHOWN = 10
_QUOTED_LINE = re.compile(r"^[ \t]*>.*$", re.MULTILINE)


class Quote(Packed):
    author: str | None = None
    url: str | None = None
    text: str | None = None
    """None where it is private, or was lost."""


class Evidence(Packed):
    finding: Finding
    words: Quote | None = None
    before: tuple[Quote, ...] = ()
    after: tuple[Quote, ...] = ()
    turn: tuple[Quote, ...] = ()
    """The sentences where the tone turned, or the first comments of a pile-on."""
    reasons: tuple[str, ...] = ()
    done: tuple[str, ...] = ()
    is_edit: bool = False


def key_of(comment: Comment) -> str:
    return f"{comment.id}:{digest(comment)}"


@dataclass(frozen=True)
class Collector:
    situation: Situation
    model: BuiltinModel
    done: Sequence[Effect] = ()
    after: Sequence[Effect] = ()
    """What the run does once the case is filed."""
    private: frozenset[str] = frozenset()
    """The comments that are known to expose someone, whatever the model says of them now."""

    def of_comment(
        self, comment: Comment, verdict: Verdict | None, kind: FindingKind = "breach"
    ) -> Evidence:
        flags = verdict.flags if verdict and verdict.classification == "negative" else ()
        is_private = Flag.F9 in flags or self._is_private(comment)
        words = self._quote(comment, _LONGEST_WORDS, is_private)
        done = [each for each in self.done if not each.about or each.about.id == comment.id]
        was_hidden = self.situation.history.in_force("hide", VISIBILITY, comment.id)
        finding = Finding(
            key=key_of(comment),
            kind=kind,
            at=self.situation.now,
            comment=comment.id,
            people=(comment.author,) if comment.author else (),
            url=comment.url,
            node_id=comment.node_id,
            digest=digest(comment),
            flags=flags,
            words=words.text if len(comment.body) <= _LONGEST_EXAMPLE else None,
            private=is_private,
            hidden=was_hidden or any(isinstance(each, Hide) for each in done),
        )
        before, after = ((), ()) if is_private else self._around(comment)
        reasons = verdict.reasons if verdict and flags and not is_private else ()
        return Evidence(
            finding=finding,
            words=words,
            before=before,
            after=after,
            turn=self._turn() if self.situation.level == "hot" and not is_private else (),
            reasons=(*(without_contacts(str(each))[:500] for each in reasons), *self._forecast()),
            done=described(done, self.after),
        )

    def of_change(self, comment: Comment, place: int) -> tuple[Change, Quote]:
        """Its `place` among the case's entries tells it from an earlier edit to the same words."""
        key = f"{key_of(comment)}:{place}"
        change = Change(key=key, comment=comment.id, digest=digest(comment))
        return change, self._quote(comment, _LONGEST_WORDS)

    def of_heat(self, kind: FindingKind) -> Evidence:
        turn = self._turn()
        return self._of_thread(kind, self._people[-1], turn, [quote.author for quote in turn])

    def of_pile_on(self, pile_on: PileOn) -> Evidence:
        shown = tuple(self._quote(each, 200) for each in pile_on.arrivals[:_ARRIVALS_SHOWN])
        return self._of_thread("pile-on", pile_on.trigger, shown, [each.author for each in shown])

    def _of_thread(
        self, kind: FindingKind, at: Comment, turn: tuple[Quote, ...], people: list[str | None]
    ) -> Evidence:
        finding = Finding(
            key=f"{kind}:{at.id}",
            kind=kind,
            at=self.situation.now,
            comment=at.id,
            people=tuple(dict.fromkeys(filter(None, people))),
            url=self.situation.thread.url,
        )
        done = described([each for each in self.done if not each.about], self.after)
        return Evidence(finding=finding, turn=turn, reasons=self._forecast(), done=done)

    @cached_property
    def _people(self) -> list[Comment]:
        contributions = self.situation.thread.contributions
        return [comment for comment in contributions if not comment.by_bot] or [*contributions]

    @cached_property
    def _exposes_someone(self) -> bool:
        verdicts = (self.situation.verdicts or {}).values()
        return bool(self.private) or any(Flag.F9 in verdict.flags for verdict in verdicts)

    def _is_private(self, comment: Comment) -> bool:
        verdict = (self.situation.verdicts or {}).get(comment.id)
        if comment.id in self.private or (verdict and Flag.F9 in verdict.flags):
            return True
        return Flag.F9 in classify(self.model.read([comment.body])[0])[1]

    def _quote(self, comment: Comment, longest: int, is_private: bool = False) -> Quote:
        if is_private or self._is_private(comment):
            return Quote(author=comment.author, url=comment.url)
        text = comment.body[: 2 * longest]
        if self._exposes_someone:
            text = _QUOTED_LINE.sub("> [left out]", text)
        text = without_contacts(text)
        longest -= text[:longest].count("``")  # A fence makes each pair longer.
        cut = f"{text[:longest]}\n[cut off here]" if len(text) > longest else text
        return Quote(author=comment.author, url=comment.url, text=cut)

    def _around(self, comment: Comment) -> tuple[tuple[Quote, ...], tuple[Quote, ...]]:
        ids = [each.id for each in self._people]
        place = ids.index(comment.id) if comment.id in ids else len(ids)
        before = self._people[max(0, place - _AROUND) : place]
        after = self._people[place + 1 : place + 1 + _AROUND]
        return (
            tuple(self._quote(each, _LONGEST_CONTEXT) for each in before),
            tuple(self._quote(each, _LONGEST_CONTEXT) for each in after),
        )

    def _forecast(self) -> tuple[str, ...]:
        forecast, level = self.situation.forecast, self.situation.level
        if not forecast or level == "calm":
            return ()
        return (f"The thread is {level} ({forecast.probability:.0%}). {forecast.summary[:2000]}",)

    def _turn(self) -> tuple[Quote, ...]:
        """The sharpest sentence of the comment where the tone turned, and of the sharpest after."""
        forecast, comments = self.situation.forecast, self.situation.thread.contributions
        start = (forecast.turning_point or 1) - 1 if forecast else 0
        later = [c for c in comments[start:] if not c.by_bot]
        sharpness = dict(zip(later, map(_sharpness, self.model.read_comments(later)), strict=True))
        sharpest = sorted(later[1:], key=sharpness.__getitem__, reverse=True)
        chosen = {*later[:1], *sharpest[: _TURNING_SENTENCES - 1]}
        quotes = []
        for comment in (each for each in later if each in chosen and not self._is_private(each)):
            if sentences := self.model.sentences(comment.body):
                sentence = max(sentences, key=lambda pair: _sharpness(pair[1]))[0]
                quotes.append(self._quote(replace(comment, body=sentence), 400))
        return tuple(quotes)


def _sharpness(reading: Reading) -> float:
    return reading["uncivil"] + reading["friction"]
