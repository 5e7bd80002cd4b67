"""The model-labelled grades of real comments, which `data/labels` keys by a hash of the text."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from comity.core.flags import NEGATIVE_FLAGS
from comity.models.heads import ACTS
from scripts.training.example import MODEL_LABELLED

_ACT_LETTERS = dict(zip("pqseadrumcib", ACTS, strict=True))
_MARKS = {"s": "advert", "j": "junk", "x": "foreign"}


@dataclass(frozen=True)
class Grades:
    """One line of data/labels. The scales run from 0 to 9."""

    uncivil: int
    toxic: int
    friction: int
    flags: frozenset[str] = frozenset()
    """Flags such as `F7`, and `advert`, `junk` or `foreign`."""
    acts: frozenset[str] = frozenset()

    @classmethod
    def parse(cls, uncivil: str, toxic: str, friction: str, flags: str, acts: str) -> Grades:
        return cls(
            int(uncivil),
            int(toxic),
            int(friction),
            frozenset(_MARKS.get(flag, f"F{flag}") for flag in flags.split(",") if flag != "-"),
            frozenset(_ACT_LETTERS[letter] for letter in acts if letter != "-"),
        )

    @property
    def breach(self) -> bool:
        return not self.flags.isdisjoint(NEGATIVE_FLAGS)

    @property
    def hostile(self) -> bool:
        """A breach that is not spam."""
        return self.toxic >= 5 or (self.breach and "advert" not in self.flags)

    @property
    def contested(self) -> bool:
        """At least some maintainers would step in, so an alert is no false accusation."""
        return self.toxic >= 4 or self.breach

    @property
    def sharp(self) -> bool:
        """It shows a tone, friction or a flag."""
        return self.uncivil >= 2 or self.friction >= 4 or bool(self.flags)


CALM = Grades(0, 0, 0)


def text_key(text: str) -> str:
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]


def sentence_key(sentence: str) -> str:
    """It only has to tell apart the sentences of one comment."""
    return text_key(sentence)[:5]


@cache
def read_grades(name: str) -> Mapping[str, Grades]:
    lines = (MODEL_LABELLED / "labels" / f"{name}.txt").read_text().splitlines()
    return {key: Grades.parse(*fields) for key, *fields in map(str.split, lines)}


@cache
def sentence_grades() -> Mapping[str, Mapping[str, Grades]]:
    """By the keys of the comment and the sentence. A sentence that is left out is calm."""
    lines = (MODEL_LABELLED / "labels" / "sentences.txt").read_text().splitlines()
    return {key: dict(map(_sentence, fields)) for key, *fields in map(str.split, lines)}


def _sentence(field: str) -> tuple[str, Grades]:
    key, scales = field.split(":")
    uncivil, toxic, friction = map(int, scales)
    return key, Grades(uncivil, toxic, friction)


def archive_grades(last_round: int | None = None) -> dict[str, Grades]:
    """The archives' labels of all rounds up to this one. A later round corrects an earlier one."""
    rounds = range(1, (last_round or len(list(MODEL_LABELLED.glob("labels/archives-*")))) + 1)
    return {key: each for n in rounds for key, each in read_grades(f"archives-{n}").items()}
