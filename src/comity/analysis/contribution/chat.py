"""The chat tier's judge: a second opinion on the built-in one."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Literal

from comity.analysis.contribution.courtesy import checked_for_courtesy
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

TRACE = 0.05
"""Under this score for a flag, the built-in tier has found no trace of it."""

_FLAGS_OF: dict[Classification, tuple[Flag, ...]] = {
    "positive": POSITIVE_FLAGS,
    "negative": NEGATIVE_FLAGS,
    "neutral": (),
}
_BREACH: tuple[Classification, ...] = ("negative",)
_NEUTRAL = {"classification": "neutral", "flags": [], "reasons": ""}


@dataclass(frozen=True)
class Opinion:
    """What the chat model says of a comment, before the built-in tier limits it."""

    classification: Classification
    flags: tuple[Flag, ...] = ()
    why: str = ""
    """Its own words, made safe to show."""


def ask_opinion(
    chat: Chat,
    comment: Comment,
    flags: Collection[Flag] = ALL_FLAGS,
    *,
    explained: Collection[Classification] = tuple(_FLAGS_OF),
) -> Opinion:
    """Raises ModelError. A class counts only with a flag to support it.

    `explained` holds the classes for which reasons are wanted.
    """
    prose = read_prose(comment.body).text
    held = tuple(flag.value for flag in ALL_FLAGS if flag in flags)
    form = Form(
        {
            "classification": OneOf(tuple(_FLAGS_OF)),
            "flags": SomeOf(OneOf(held), most=3),
            **({"reasons": Sentences(1)} if explained else {}),
        },
        usual=None if "neutral" in explained else _NEUTRAL,
    )
    variables = {
        "positive_flags": [flag for flag in held if flag in POSITIVE_FLAGS],
        "negative_flags": [flag for flag in held if flag in NEGATIVE_FLAGS],
    }
    answer = chat.ask("contribution", form, [ChatTurn(prose)], variables)
    said: Classification = answer["classification"]
    given = tuple(Flag(flag) for flag in answer["flags"] if flag in _FLAGS_OF[said])
    if said != "neutral" and not given:
        return Opinion("neutral")
    why = plain_speech(answer.get("reasons", ""), [prose], [comment.author or ""])
    return Opinion(said, given, why)


def may_be_sent(comment: Comment, first: Verdict) -> bool:
    """Private information is not passed on. It can also stand outside the prose that is sent."""
    if comment.by_bot or first.skipped in ("bot", "empty") or Flag.F9 in first.flags:
        return False
    return bool(read_prose(comment.body).text)


@dataclass(frozen=True)
class ChatJudge:
    builtin: Judge
    chat: Chat
    when: ChatWhen = "auto"
    explains: Literal["all", "breaches", "none"] = "all"
    """The verdicts whose reasons will be shown. Reasons take long to write."""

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
        if not (flags and self._wants(first) and may_be_sent(comment, first)):
            return first
        return self.chat.attempt(partial(self._ask, comment, first, flags))

    def _wants(self, first: Verdict) -> bool:
        if self.when == "always" or first.unread:
            return True
        return max(first.scores["breach"], first.scores["toxic"]) >= DOUBTFUL

    def _explained(self, first: Verdict) -> tuple[Classification, ...]:
        """The classes to ask reasons for at once. Neutral needs some only if it clears a breach."""
        is_breach = first.classification == "negative"
        if self.explains == "all":
            return tuple(_FLAGS_OF) if is_breach else ("positive", "negative")
        return _BREACH if is_breach and self.explains == "breaches" else ()

    def _ask(self, comment: Comment, first: Verdict, flags: Collection[Flag]) -> Verdict:
        ask = partial(ask_opinion, self.chat, comment, flags)
        opinion = _limited(ask(explained=(explained := self._explained(first))), first)
        is_unexplained = opinion and opinion.classification == "negative" and not explained
        if is_unexplained and self.explains == "breaches":
            opinion = _limited(ask(explained=_BREACH), first)
        if opinion is None:
            return first
        is_breach = opinion.classification == "negative"
        verdict = replace(
            first,
            classification=opinion.classification,
            flags=opinion.flags,
            reasons=_reasons(first, opinion.flags, opinion.why),
            model=self.chat.name,
            tier="chat",
            skipped=None,
            attribution_unclear=is_breach and _is_unclear(comment, first),
        )
        return checked_for_courtesy(comment, verdict)


def _limited(opinion: Opinion, first: Verdict) -> Opinion | None:
    """As much of the opinion as the built-in verdict allows, or None if that verdict stands."""
    if first.classification == "negative" and opinion.classification != "negative":
        if first.scores["breach"] >= SURE:
            return None
        # A likely breach is never thanked.
        return Opinion("neutral") if opinion.flags else opinion
    # The built-in tier cannot look for a trace in a language that it does not read.
    if not opinion.flags or first.unread:
        return opinion
    traced = tuple(f for f in opinion.flags if f in first.flags or first.scores[f] >= TRACE)
    if not traced:
        return None
    # The model's words explain its first flag.
    return replace(opinion, flags=traced, why=opinion.why if opinion.flags[0] in traced else "")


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
