"""The chat tier's judge: a second opinion on the built-in one."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial

from comity.analysis.contribution.verdict import Classification, Judge, Reason, Verdict
from comity.core.flags import ALL_FLAGS, NEGATIVE_FLAGS, POSITIVE_FLAGS, Flag
from comity.core.prose import read_prose
from comity.core.thread import Comment
from comity.models.chat import ChatWhen
from comity.models.chat.fitting import ChatTurn
from comity.models.chat.form import Form, OneOf, Sentences, SomeOf
from comity.models.chat.session import Chat
from comity.models.chat.speech import plain_speech

DOUBTFUL = 0.2
"""From this `breach` or `toxic` score, `auto` asks the chat model."""

SURE = 0.9
"""From this `breach` score, no comment can talk the chat model into clearing it."""

_FLAGS_OF: dict[Classification, tuple[Flag, ...]] = {
    "positive": POSITIVE_FLAGS,
    "negative": NEGATIVE_FLAGS,
    "neutral": (),
}


@dataclass(frozen=True)
class ChatJudge:
    builtin: Judge
    chat: Chat
    when: ChatWhen = "auto"

    def judge(
        self, comments: Sequence[Comment], flags: Collection[Flag] = ALL_FLAGS
    ) -> list[Verdict]:
        verdicts = self.builtin.judge(comments, flags)
        return [
            self.review(comment, verdict, flags) or verdict
            for comment, verdict in zip(comments, verdicts, strict=True)
        ]

    def review(
        self, comment: Comment, first: Verdict, flags: Collection[Flag] = ALL_FLAGS
    ) -> Verdict | None:
        """The verdict that stands after the built-in one, or None when the chat model failed."""
        if not flags or comment.by_bot or not self._wants(first):
            return first
        prose = read_prose(comment.body).text
        if not prose:
            return first
        return self.chat.attempt(partial(self._ask, comment, prose, first, flags))

    def _wants(self, first: Verdict) -> bool:
        # Private information is not passed on. It can also stand outside the prose that is sent.
        if first.skipped in ("bot", "empty") or Flag.F9 in first.flags:
            return False
        if self.when == "always" or first.skipped == "language":
            return True
        return max(first.scores["breach"], first.scores["toxic"]) >= DOUBTFUL

    def _ask(
        self, comment: Comment, prose: str, first: Verdict, flags: Collection[Flag]
    ) -> Verdict:
        held = tuple(flag.value for flag in ALL_FLAGS if flag in flags)
        form = Form(
            {
                "reasons": Sentences(2),
                "classification": OneOf(tuple(_FLAGS_OF)),
                "flags": SomeOf(OneOf(held), most=3),
            }
        )
        variables = {
            "positive_flags": [flag for flag in held if flag in POSITIVE_FLAGS],
            "negative_flags": [flag for flag in held if flag in NEGATIVE_FLAGS],
        }
        answer = self.chat.ask("contribution", form, [ChatTurn(prose)], variables)
        said: Classification = answer["classification"]
        given = tuple(Flag(flag) for flag in answer["flags"] if flag in _FLAGS_OF[said])
        # A class counts only with a flag to support it, and a likely breach is never thanked.
        if not given or (said == "positive" and first.classification == "negative"):
            classification: Classification = "neutral"
            given = ()
        else:
            classification = said
        is_sure = first.classification == "negative" and first.scores["breach"] >= SURE
        if is_sure and classification != "negative":
            return first
        why = plain_speech(answer["reasons"], [prose], [comment.author or ""])
        return replace(
            first,
            classification=classification,
            flags=given,
            reasons=_reasons(first, given, why if classification == said else ""),
            model=self.chat.name,
            tier="chat",
            skipped=None,
            attribution_unclear=classification == "negative" and _is_unclear(comment, first),
        )


def _is_unclear(comment: Comment, first: Verdict) -> bool:
    """The chat model does not say which sentence it went by."""
    if first.classification == "negative":
        return first.attribution_unclear
    return bool(read_prose(comment.body).unclear)


def _reasons(first: Verdict, flags: Sequence[Flag], why: str) -> tuple[Reason, ...]:
    """The model's words explain the first flag. The built-in tier's evidence is kept."""
    evidence = {reason.about: reason.sentence for reason in first.reasons}
    reasons = [Reason(flag.value, f"{flag}, {flag.label}", evidence.get(flag)) for flag in flags]
    if not reasons:
        reasons.append(Reason("neutral", why or "No flag of the code of conduct applies"))
    elif why:
        reasons[0] = replace(reasons[0], explanation=f"{reasons[0].explanation} ({why})")
    return (*reasons, *(reason for reason in first.reasons if reason.about in first.tones))
