"""A thank-you in the chat model's own words."""

from __future__ import annotations

from collections.abc import Collection

from comity.core.flags import POSITIVE_FLAGS, Flag
from comity.core.prose import read_prose
from comity.core.thread import Comment
from comity.models.chat.fitting import ChatTurn
from comity.models.chat.form import Form, MalformedAnswerError, Sentences
from comity.models.chat.session import Chat
from comity.models.chat.speech import plain_speech

_FORM = Form({"reply": Sentences(2)})


def write_thanks(chat: Chat, comment: Comment, flags: Collection[Flag]) -> str | None:
    """One line of plain sentences, or None when there is nothing to thank or the model fails."""
    prose = read_prose(comment.body).text
    behaviours = [flag.label for flag in POSITIVE_FLAGS if flag in flags]
    if comment.by_bot or not prose or not behaviours:
        return None

    def write() -> str:
        reply = chat.ask("thanks", _FORM, [ChatTurn(prose)], {"behaviours": behaviours})["reply"]
        thanks = plain_speech(reply, [prose], [comment.author or ""])
        # A reply that thanks nobody has most likely followed the comment instead of the prompt.
        if not any(word in thanks.lower() for word in ("thank", "appreciat", "grateful")):
            raise MalformedAnswerError("it holds no thank-you that is safe to post")
        return thanks

    return chat.attempt(write)
