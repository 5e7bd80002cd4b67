"""A thread as the chat model reads it: people's own prose, under numbers instead of names."""

from __future__ import annotations

import hashlib
import json
import re
from dataclasses import dataclass
from itertools import islice

from comity.core.prose import read_prose
from comity.core.thread import Thread
from comity.models.chat.fitting import ChatTurn
from comity.models.chat.speech import MENTION, login_pattern

_MOST_MENTIONED = 200
"""Every word is held against these logins, so more would take quadratic time.

The others are still replaced where they stand after an @, and never reach a summary.
"""

_ADDRESS = re.compile(r"https?://\S+|(?<![\w.+-])[\w.+-]+@[\w-]+\.[\w.-]*\w")


@dataclass(frozen=True)
class Transcript:
    spoken: tuple[tuple[str | None, str], ...]
    """The author and prose of each comment that a person wrote something in."""
    logins: frozenset[str]
    """Of all who posted or were mentioned."""

    @classmethod
    def of(cls, thread: Thread) -> Transcript:
        people = (comment for comment in thread.contributions if not comment.by_bot)
        posts = [(comment.author, read_prose(comment.body).text) for comment in people]
        logins = {author for author, _ in posts if author}
        mentioned = dict.fromkeys(login for _, prose in posts for login in MENTION.findall(prose))
        logins.update(islice(mentioned, _MOST_MENTIONED))
        return cls(tuple((author, prose) for author, prose in posts if prose), frozenset(logins))

    def turns(self, start: int = 0) -> list[ChatTurn]:
        """Speakers are numbered as they first appear, so a new comment renames nobody."""
        keys = [(author or f"#{place}").lower() for place, (author, _) in enumerate(self.spoken)]
        speakers = {key: f"Speaker {number}" for number, key in enumerate(dict.fromkeys(keys), 1)}
        logins = login_pattern(self.logins)
        names = re.compile(f"{MENTION.pattern}|{logins.pattern}", re.IGNORECASE)

        def anonymous(prose: str) -> str:
            return names.sub(
                lambda name: speakers.get((name[1] or name[0]).lower(), "someone"),
                _ADDRESS.sub("[link]", prose),
            )

        return [
            ChatTurn(anonymous(prose), speakers[key])
            for key, (_, prose) in zip(keys[start:], self.spoken[start:], strict=True)
        ]

    def digest(self, method: str, count: int | None = None) -> str:
        """Identifies the first `count` comments, and the method that summarised them."""
        covered = self.spoken[:count]
        checksum = hashlib.sha256(json.dumps([method, covered]).encode()).hexdigest()
        return f"{len(covered)}:{checksum[:32]}"

    def covered_by(self, digest: str | None, method: str) -> int:
        """How many comments a stored summary covers: none, if one of them has changed."""
        count = re.match(r"[0-9]{1,9}(?=:)", digest or "")
        return int(count[0]) if count and self.digest(method, int(count[0])) == digest else 0
