"""Finds the comments of the archives that are most worth a label."""

from __future__ import annotations

from collections.abc import Sequence

from comity.models.builtin import BuiltinModel
from scripts.training.case import Case
from scripts.training.labels import archive_grades, text_key

_SUSPECT = ("breach", "toxic", "friction", "advert", "junk", "positive")


def suspects(model: BuiltinModel, cases: Sequence[Case], count: int) -> list[str]:
    """For each head that can cause an action, the unlabelled texts that score highest on it."""
    grades = archive_grades()
    spoken = (comment.body for case in cases if case.source != "github" for comment in case.spoken)
    texts = [text for text in dict.fromkeys(spoken) if text_key(text) not in grades]
    read = dict(zip(texts, model.read(texts), strict=True))
    found: list[str] = []
    for head in _SUSPECT:
        ranked = sorted(((read[text][head], text) for text in texts), reverse=True)
        found += [text for _, text in ranked[: count // len(_SUSPECT)]]
    return list(dict.fromkeys(found))
