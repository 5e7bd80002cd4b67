"""A chat model's rewrite of a sharp draft, which the built-in tier must find more civil."""

from __future__ import annotations

from comity.analysis.incivility.effect import DOUBTFUL, effect_of, sharpness
from comity.core.prose import read_prose
from comity.models.builtin import BuiltinModel
from comity.models.chat.fitting import ChatTurn
from comity.models.chat.form import Form, Sentences
from comity.models.chat.session import Chat
from comity.models.chat.speech import plain_speech
from comity.models.reading import LIKELY

_FORM = Form({"rewrite": Sentences(4)})


def rewrite(draft: str, chat: Chat, model: BuiltinModel) -> str | None:
    """None unless the draft is sharp and the rewrite is not. Private information is not sent."""
    (before,) = model.read([draft])
    if sharpness(before) < DOUBTFUL or before["F9"] >= LIKELY:
        return None
    turns = [ChatTurn(read_prose(draft).text)]
    answer = chat.attempt(lambda: chat.ask("rewrite", _FORM, turns, {}))
    if not (text := plain_speech(answer["rewrite"], [], []) if answer else ""):
        return None
    (after,) = model.read([text])
    return text if effect_of(text, after, is_calm=True) in ("helps", "neutral") else None
