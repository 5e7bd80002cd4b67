"""A judge that follows a project's own decisions on comments that are nearly the same."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Sequence
from dataclasses import dataclass, replace

from comity.analysis.contribution.examples import Example
from comity.analysis.contribution.likeness import Wording, Words, difference
from comity.analysis.contribution.verdict import Judge, Reason, Verdict
from comity.core.flags import ALL_FLAGS, Flag
from comity.core.languages import ENGLISH, count_words
from comity.core.thread import Comment
from comity.models.builtin import BuiltinModel
from comity.models.reading import LIKELY

_FEWEST_WORDS_TO_ACCUSE = 3
_MOST_WORDS_DROPPED = 2
"""A comment that leaves out more of a confirmed one may have left out the offence."""
_HARMS = ("breach", "uncivil", "toxic")


@dataclass(frozen=True)
class TaughtJudge:
    judge_first: Judge
    model: BuiltinModel
    examples: Callable[[], Sequence[Example]]
    more_dismissed: Callable[[], Sequence[Example]] = tuple
    """Examples that cost something to fetch, and so are asked for only when there is a breach."""

    def judge(
        self, comments: Sequence[Comment], flags: Collection[Flag] = ALL_FLAGS
    ) -> list[Verdict]:
        verdicts = self.judge_first.judge(comments, flags)
        return [self.review(c, v, flags) for c, v in zip(comments, verdicts, strict=True)]

    def review(
        self, comment: Comment, verdict: Verdict, held: Collection[Flag] = ALL_FLAGS
    ) -> Verdict:
        """Where a confirmed and a dismissed example both fit, the comment is reported."""
        is_breach = verdict.classification == "negative"
        if verdict.skipped in ("bot", "empty"):
            return verdict
        known = [*self.examples(), *(self.more_dismissed() if is_breach else ())]
        if not (others := [each for each in known if not _is_itself(each, comment)]):
            return verdict
        wording = Wording.of(comment.body)
        if {*verdict.languages, *verdict.unread} - {ENGLISH}:
            # Only in English can a change be told from one that turns the sense.
            others = [each for each in others if each.wording.words == wording.words]
        for example in others:
            if example.confirmed and self._repeats_breach(example, wording):
                return _confirmed(verdict, example, held)
        for example in others if is_breach and not verdict.is_grave else ():
            if not example.confirmed and self._repeats_false_alarm(example, wording):
                reasons = (_reason(example),)
                excused = replace(verdict, classification="neutral", flags=(), reasons=reasons)
                return replace(excused, attribution_unclear=False, example="dismissed")
        return verdict

    def _repeats_breach(self, example: Example, wording: Wording) -> bool:
        if count_words(" ".join(example.wording.words)) < _FEWEST_WORDS_TO_ACCUSE:
            return False
        if (found := difference(example.wording, wording)) is None:
            return False
        dropped = sum(map(len, found.removed))
        return dropped <= _MOST_WORDS_DROPPED and self._are_harmless(found.removed)

    def _repeats_false_alarm(self, example: Example, wording: Wording) -> bool:
        found = difference(example.wording, wording)
        has_new_link = not wording.hosts <= example.wording.hosts
        return found is not None and not has_new_link and self._are_harmless(found.added)

    def _are_harmless(self, passages: Iterable[Words]) -> bool:
        readings = self.model.read([" ".join(words) for words in passages])
        return all(not r.skipped and max(r[head] for head in _HARMS) < LIKELY for r in readings)


def _is_itself(example: Example, comment: Comment) -> bool:
    """A decision on this very comment is the policy's to apply."""
    return bool(comment.url) and (example.url, example.body) == (comment.url, comment.body)


def _reason(example: Example) -> Reason:
    decision = "confirmed as a breach" if example.confirmed else "dismissed"
    words = f"Nearly the same as an example that this project {decision} ({example.id})"
    return Reason("example", words)


def _confirmed(verdict: Verdict, example: Example, held: Collection[Flag]) -> Verdict:
    if verdict.classification == "negative":
        reasons = (*verdict.reasons, _reason(example))
        return replace(verdict, reasons=reasons, example="reinforced")
    if not (flags := tuple(flag for flag in example.flags or (Flag.F10,) if flag in held)):
        return verdict
    breach = replace(verdict, classification="negative", flags=flags, skipped=None, has_link=False)
    return replace(breach, reasons=(_reason(example),), example="confirmed")
