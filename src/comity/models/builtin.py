"""The built-in tier's model: reads comments, and scores them on every head."""

from __future__ import annotations

import hashlib
from collections.abc import MutableMapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from comity.core.thread import Comment
from comity.models import weights
from comity.models.reading import Reading

if TYPE_CHECKING:
    from comity.models.scorer import Scorer


class BuiltinModel:
    """Loads on first use. `readings` keeps what was read, so that no text is scored twice."""

    def __init__(
        self, path: Path | None = None, readings: MutableMapping[str, Reading] | None = None
    ) -> None:
        self.path = Path(path or weights.SHIPPED)
        self._readings = readings

    @cached_property
    def name(self) -> str:
        """Identifies these exact weights."""
        return f"comity-builtin@{weights.stated_checksum(self.path)[:12]}"

    @cached_property
    def _scorer(self) -> Scorer:
        weights.verify(self.path)
        from comity.models.scorer import Scorer

        return Scorer(self.path)

    def fitted(self, name: str) -> dict[str, Any]:
        """The parameters of a small model that was fitted to these weights' scores."""
        return self._scorer.fitted(name)

    def key(self, body: str) -> str:
        """The key of a text in `readings`. It changes with the text and with the weights."""
        content = f"{self.name}\n{body}".encode(errors="replace")
        return hashlib.sha256(content).hexdigest()[:32]

    def read(self, bodies: Sequence[str]) -> list[Reading]:
        """Score the author's own prose in each Markdown text."""
        known = {} if self._readings is None else self._readings
        keys = [self.key(body) for body in bodies]
        new = {key: body for key, body in zip(keys, bodies, strict=True) if key not in known}
        if new:
            known.update(zip(new, self._scorer.read(list(new.values())), strict=True))
        return [known[key] for key in keys]

    def read_comments(self, comments: Sequence[Comment]) -> list[Reading]:
        """One reading for each comment. A bot's is read as empty."""
        return self.read(["" if comment.by_bot else comment.body for comment in comments])

    def sentences(self, body: str) -> list[tuple[str, Reading]]:
        """Each of the author's sentences, with its scores when read alone."""
        return self._scorer.sentences(body)
