"""The built-in tier's model: reads comments, and scores them on every head."""

from __future__ import annotations

import hashlib
from collections.abc import Callable, Iterable, MutableMapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

from comity.core.errors import ModelError
from comity.core.languages import ENGLISH, NAMES
from comity.core.prose import read_prose
from comity.core.thread import Comment
from comity.models import weights
from comity.models.reading import Reading, Sentences

if TYPE_CHECKING:
    from comity.models.network import Network
    from comity.models.scorer import Scorer
    from comity.models.slot import EncoderSlot


class BuiltinModel:
    """Each file loads on first use. `readings` keeps what was read, so no text is scored twice.

    Given `warn`, a multilingual file that is damaged leaves its languages unread. Otherwise it
    raises ModelError, as the English one always does.
    """

    def __init__(
        self,
        path: Path | None = None,
        readings: MutableMapping[str, Reading] | None = None,
        warn: Callable[[str], None] | None = None,
        multilingual: Path | None = None,
    ) -> None:
        self.path = Path(path or weights.SHIPPED)
        self.multilingual_path = multilingual or weights.MULTILINGUAL
        self._readings = readings
        self._warn = warn

    @cached_property
    def name(self) -> str:
        """Identifies these exact English weights."""
        return f"comity-builtin@{weights.stated_checksum(self.path)[:12]}"

    @cached_property
    def full_name(self) -> str:
        """Identifies the weights of both files."""
        try:
            return f"{self.name}+{weights.stated_checksum(self.multilingual_path)[:12]}"
        except ModelError:
            return f"{self.name}+none"

    def name_for(self, readings: Iterable[Reading]) -> str:
        """Identifies the weights that made these readings."""
        is_english = all(code == ENGLISH for reading in readings for code in reading.languages)
        return self.name if is_english else self.full_name

    def made(self, names: Iterable[str]) -> bool:
        """Whether results under these names all come from these weights."""
        return {self.name, self.full_name}.issuperset(names)

    @cached_property
    def _scorer(self) -> Scorer:
        # Another core works out the checksum while llama.cpp's libraries load, and then loads the
        # Markdown parser while the encoder does.
        with ThreadPoolExecutor(1) as pool:
            verified = pool.submit(weights.verify, self.path)
            from comity.models.network import Network
            from comity.models.scorer import Scorer

            verified.result()
            pool.submit(read_prose, "Any sentence.")
            return Scorer(Network(self.path, self._slot), lambda: self.multilingual)

    @cached_property
    def _slot(self) -> EncoderSlot:
        from comity.models.slot import EncoderSlot

        return EncoderSlot()

    @cached_property
    def multilingual(self) -> Network | None:
        from comity.models.network import Network

        # Verifying a file takes as much memory as running it.
        self._slot.empty()
        try:
            weights.verify(self.multilingual_path)
            return Network(self.multilingual_path, self._slot)
        except ModelError as error:
            if self._warn is None:
                raise
            self._warn(
                f"{error}. Until Comity is installed again, only English is judged, and less well."
            )
            return None

    def fitted(self, name: str) -> dict[str, Any]:
        """The parameters of a small model that was fitted to these weights' scores."""
        return self._scorer.english.fitted(name)

    def key(self, body: str) -> str:
        """The key of a text in `readings`. It changes with the text and with the weights."""
        content = f"{self.full_name}\n{body}".encode(errors="replace")
        return hashlib.sha256(content).hexdigest()[:32]

    def read(self, bodies: Sequence[str]) -> list[Reading]:
        """Score the author's own prose in each Markdown text."""
        known = {} if self._readings is None else self._readings
        keys = [self.key(body) for body in bodies]
        new = {key: body for key, body in zip(keys, bodies, strict=True) if key not in known}
        if not new:
            return [known[key] for key in keys]
        read = dict(zip(new, self._scorer.read(list(new.values())), strict=True))
        # What a damaged file left unread can be read once the file is whole.
        known.update({k: each for k, each in read.items() if NAMES.keys().isdisjoint(each.unread)})
        return [read[key] if key in read else known[key] for key in keys]

    def read_comments(self, comments: Sequence[Comment]) -> list[Reading]:
        """One reading for each comment. A bot's is read as empty."""
        return self.read(["" if comment.by_bot else comment.body for comment in comments])

    def sentences(self, body: str) -> Sentences:
        """Each of the author's sentences, with its scores when read alone."""
        return self.sentences_of([body])[0]

    def sentences_of(self, bodies: Sequence[str]) -> list[Sentences]:
        """The same for each of several texts, which is faster than one at a time."""
        return self._scorer.sentences(bodies) if bodies else []
