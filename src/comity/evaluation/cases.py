"""Labelled comments and threads, as a model is to see them."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Generic, TypeVar

from comity.analysis.contribution.verdict import Classification
from comity.core.flags import Flag
from comity.core.thread import Comment, Thread
from comity.evaluation import values
from comity.evaluation.values import Target
from comity.models.heads import TONES
from comity.readers.entry import Entry, id_text
from comity.readers.record import InputRecord

Item = TypeVar("Item", covariant=True)

_NO_TONE = ("none", "0")


@dataclass(frozen=True)
class LabelledCase(Generic[Item]):
    id: str
    item: Item
    outcome: bool
    """The thread derails, or the comment is what the target names."""
    classification: Classification | None = None
    flags: tuple[Flag, ...] = ()


def thread_case(entry: Entry[Thread]) -> LabelledCase[Thread] | None:
    """A forecast sees only what came before the first toxic comment. None if that is nothing."""
    head, thread = InputRecord(entry.place, entry.fields), entry.item
    marks = [
        values.read_truth(InputRecord(f"{entry.place}, comment {number}", fields), "toxic")
        for number, fields in enumerate(entry.comment_fields, 1)
    ]
    stated = values.read_truth(head, "derailed", "label")
    if True in marks:
        if stated is False:
            raise head.error("the thread has a toxic comment, but is labelled as not derailed")
        before = replace(thread, comments=thread.comments[: marks.index(True)])
        return LabelledCase(id_text(entry.id), before, True) if before.comments else None
    outcome = values.read_truth(head, "derailed", "label", "toxic")
    if outcome is None and False not in marks:
        raise head.error('no label: give the thread "derailed", or its comments "toxic"')
    return LabelledCase(id_text(entry.id), thread, bool(outcome))


def comment_case(entry: Entry[Comment], target: Target) -> LabelledCase[Comment]:
    record = InputRecord(entry.place, entry.fields)
    classification, flags = values.read_judgement(record)
    outcome = _outcome(record, target, classification)
    if outcome is None:
        raise record.error(f'no label for the target "{target}"; see --target')
    return LabelledCase(id_text(entry.id), entry.item, outcome, classification, flags)


def target_of(entry: Entry[Comment]) -> Target:
    """The target that a comment's fields are about."""
    record = InputRecord(entry.place, entry.fields)
    if record.has("breach", "classification", "label", "labels", "flag", "flags"):
        return "breach"
    if record.has("toxic"):
        return "toxic"
    return "uncivil" if record.has("uncivil", "tbdf") else "breach"


def _outcome(
    record: InputRecord, target: Target, classification: Classification | None
) -> bool | None:
    for stated in (values.read_truth(record, target), values.bare_truth(record)):
        if stated is not None:
            return stated
    if target in values.CLASS_OF and classification:
        return classification == values.CLASS_OF[target]
    if target == "uncivil" and record.has("tbdf"):
        return (record.text("tbdf") or "none").lower() not in _NO_TONE
    if target == "uncivil" and classification and record.has("labels"):
        return any(word in TONES for word in values.read_words(record))
    return None
