"""What a draft would do to a thread if it were posted next."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.analysis.derailment.forecast import level_of
from comity.analysis.incivility.draft import Passage, carriers
from comity.analysis.incivility.effect import Effect, effect_of
from comity.analysis.incivility.follow_up import FITTED, FollowUp, exchanges, forecast_follow_up
from comity.core.errors import InputError
from comity.core.prose import read_prose
from comity.core.thread import Comment, Thread
from comity.models.builtin import BuiltinModel
from comity.models.reading import Reading

if TYPE_CHECKING:
    from comity.models.chat.session import Chat

_UNREADABLE = {
    "empty": "The draft holds only quotes, code or logs, so it has no tone to judge.",
    "language": "The built-in model does not read the draft's language, so it cannot judge it.",
}
_NOT_HOSTILE = (
    "The last post is not hostile, and the follow-up is forecast only for a reply to one that is."
)


@dataclass(frozen=True)
class Advice:
    draft: Passage
    skipped: str | None
    """Why the draft could not be read. It is then neutral, and moves nothing."""
    sentences: tuple[Passage, ...]
    before: float
    """The probability that the thread turns toxic, as it stands."""
    after: float
    """The same, with the draft posted. Any mild comment lowers it, so it ranks no drafts."""
    follow_up: FollowUp | None
    model: str
    effect: Effect = "unclear"
    """What its own words are likely to do. Compare drafts by this."""
    rewrite: str | None = None
    """A chat model's wording of a sharp draft, if the built-in tier finds that more civil."""

    @property
    def note(self) -> str | None:
        """Why there is no forecast of the follow-up, or why it should not be relied on."""
        if self.skipped:
            return _UNREADABLE[self.skipped]
        if self.follow_up is None:
            return _NOT_HOSTILE
        if self.follow_up.beats_baseline:
            return None
        return (
            "The follow-up forecast does not beat the baseline of always guessing the commonest "
            f"level: its weighted F1 of {self.follow_up.weighted_f1:.2f} is not clearly above "
            f"{self.follow_up.baseline_f1:.2f}. Do not choose a draft by it."
        )

    def to_json(self) -> dict[str, Any]:
        moments = {"before": self.before, "after": self.after}
        return {
            "draft": {**self.draft.to_json(), "skipped": self.skipped},
            "sentences": [sentence.to_json() for sentence in self.sentences],
            "effect": self.effect,
            "rewrite": self.rewrite,
            "derailment": {
                moment: {"probability": probability, "level": level_of(probability)}
                for moment, probability in moments.items()
            },
            "follow_up": self.follow_up.to_json() if self.follow_up else None,
            "note": self.note,
            "model": self.model,
        }


def advise(thread: Thread, draft: str, model: BuiltinModel, chat: Chat | None = None) -> Advice:
    """The thread is read twice, so give a model that keeps its readings."""
    if not thread.comments:
        raise InputError("the thread has no comment to reply to")
    posted = replace(thread, comments=(*thread.comments, Comment("draft", draft)))
    comments = posted.contributions
    readings = model.read_comments(comments)
    passage, skipped = Passage.of(draft, readings[-1]), readings[-1].skipped
    *_, before, after = BuiltinForecaster(model).forecast(posted).curve
    return Advice(
        draft=passage,
        skipped=skipped,
        sentences=() if skipped else carriers(passage, model.sentences(draft)),
        before=before,
        after=after,
        follow_up=_follow_up(comments, readings, model),
        model=model.name_for(readings),
        effect=effect_of(read_prose(draft).text, readings[-1], is_calm=level_of(before) == "calm"),
        rewrite=_rewrite(draft, chat, model) if chat else None,
    )


def _rewrite(draft: str, chat: Chat, model: BuiltinModel) -> str | None:
    from comity.analysis.incivility.rewrite import rewrite

    return rewrite(draft, chat, model)


def _follow_up(
    comments: Sequence[Comment], readings: Sequence[Reading], model: BuiltinModel
) -> FollowUp | None:
    for exchange in exchanges(comments, readings):
        if exchange.number == len(comments):
            return forecast_follow_up(exchange, model.fitted(FITTED))
    return None
