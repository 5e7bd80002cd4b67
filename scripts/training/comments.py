"""Training examples from real comments: people's labels, joined with the model-labelled ones."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from comity.core.flags import ALL_FLAGS, POSITIVE_FLAGS
from comity.core.prose import read_prose
from comity.models.heads import ACTS, SPAM, TONES
from comity.models.spelling import spell
from scripts.training.case import Case, shuffle_key, spoken_texts
from scripts.training.example import HARMLESS, Example
from scripts.training.labels import Grades, read_grades, text_key
from scripts.training.recipe import LINKED_CHARACTERS, SHORT_CHARACTERS

Graded = tuple[Example, Grades]

_THREAD_TURNS = 14
_PEOPLES_SHARE = 0.7
"""The weight of people's label in `uncivil`. The rest is the model's grade, to even out noise."""

_BY_THE_SCALES = ("uncivil", "edge", "friction", "toxic", "abusive", "offensive", "foreign")

_ROUTINE_POSITIVE = 0.6
"""Outside the archives, the labels give F1 to F5 to routine courtesy too."""


def github_examples(cases: Sequence[Case]) -> Iterator[Graded]:
    for case in cases:
        for position, comment in enumerate(case.thread.comments):
            if graded := read_grades("github").get(text_key(comment.body)):
                targets = graded_example(comment.body, graded).targets
                yield Example(comment.body, targets | _peoples(case, position, graded)), graded


def archive_examples(cases: Sequence[Case], grades: Mapping[str, Grades]) -> Iterator[Graded]:
    for text in _distinct_texts(cases):
        if graded := grades.get(text_key(text)):
            yield marked_example(text, graded), graded


def marked_example(text: str, graded: Grades) -> Example:
    """For labels that mark spam and other languages."""
    if "foreign" in graded.flags:
        return Example(text, {"foreign": 1.0})
    targets = _targets(graded) | {head: float(head in graded.flags) for head in SPAM}
    if targets["advert"] and graded.toxic < 4:
        # `breach` learns hostility alone, so that politeness never counts towards it.
        del targets["breach"], targets["junk"]
    if graded.uncivil <= 1:
        targets |= dict.fromkeys(TONES, 0.0)
    return Example(text, targets)


def unlabelled_replies(cases: Sequence[Case], grades: Mapping[str, Grades]) -> list[Example]:
    """Replies that no search for breaches turned up. Nearly all of them are harmless."""
    openings = {case.thread.contributions[0].body for case in cases if case.thread.comments}
    return [
        Example(text, HARMLESS | {"junk": 0.0, "foreign": 0.0})
        for text in _distinct_texts([case for case in cases if case.sampled])
        if text and text not in openings and text_key(text) not in grades
    ]


def is_short(reply: Example) -> bool:
    return len(reply.text) <= SHORT_CHARACTERS


def is_linked(reply: Example) -> bool:
    """Without such replies, most links in training are in written adverts."""
    return (
        len(reply.text) <= LINKED_CHARACTERS
        and "http" in reply.text
        and "link" in spell(read_prose(reply.text).text).split()
    )


def graded_example(text: str, graded: Grades) -> Example:
    """For labels that have no marks for spam, and that are generous with F1 to F5."""
    targets = _targets(graded)
    targets["positive"] *= _ROUTINE_POSITIVE
    if not text.isascii():
        del targets["foreign"]
    if "F10" not in graded.flags:
        targets["advert"] = 0.0
    if graded.acts:
        targets["junk"] = 0.0
    return Example(text, targets)


def hostility_targets(graded: Grades) -> dict[str, float]:
    """For the three scales without flags, acts or marks."""
    targets = {head: y for head, y in _targets(graded).items() if head in _BY_THE_SCALES}
    targets["breach"] = _ramp(graded.toxic, 3, 6.5)
    if graded.toxic <= 2:
        targets |= {head: 0.0 for head in HARMLESS if head != "toxic"}
    if graded.uncivil >= 3:
        targets["positive"] = 0.0
    return targets


def teaches_likeness(case: Case) -> bool:
    """Whether `derails` learns from the thread. The forecaster is fitted on the other ones."""
    if case.source != "github" or case.split != "train" or case.outcome == "derailed":
        return False
    return case.outcome != "ordinary" or shuffle_key(case.thread.id)[-1] % 3 > 0


def _distinct_texts(cases: Sequence[Case]) -> list[str]:
    return list(dict.fromkeys(spoken_texts(cases)))


def _targets(graded: Grades) -> dict[str, float]:
    targets = {flag.value: float(flag in graded.flags) for flag in ALL_FLAGS}
    targets |= {act: float(act in graded.acts) for act in ACTS}
    targets |= {
        "foreign": 0.0,
        "uncivil": _ramp(graded.uncivil, 0, 7),
        "edge": graded.uncivil / 9,
        "friction": graded.friction / 9,
        "toxic": _ramp(graded.toxic, 0.5, 7.5),
        # Either side of the line is doubtful, so the grade of toxicity softens the flag.
        "breach": 0.5 * graded.breach + 0.5 * _ramp(graded.toxic, 2, 7),
        "positive": float(not graded.breach and not graded.flags.isdisjoint(POSITIVE_FLAGS)),
        "abusive": _ramp(graded.toxic, 2, 7),
        "empathy": float("F1" in graded.flags),
        "norms": float(not graded.flags.isdisjoint(POSITIVE_FLAGS[1:])),
    }
    if graded.toxic <= 2:
        targets |= {"offensive": 0.0, "hateful": 0.0}
    if graded.uncivil >= 3:
        targets |= {"positiveness": 0.0, "politeness": 0.0}
    return targets


def _peoples(case: Case, position: int, graded: Grades) -> dict[str, float]:
    """Nobody labelled the tones of ordinary threads, which are civil where the grade agrees."""
    tone = case.labels.get(case.thread.comments[position].id)
    suspected = _ramp(graded.uncivil, 0, 7)
    if case.labels:
        uncivil = _PEOPLES_SHARE * bool(tone) + (1 - _PEOPLES_SHARE) * suspected
    else:
        uncivil = 0.7 * suspected
    targets = {"uncivil": uncivil}
    if case.labels or graded.uncivil <= 2:
        targets |= {name: float(name == tone) for name in TONES}
    if position == case.first_toxic:
        graded_targets = _targets(graded)
        targets |= {head: 0.4 + 0.6 * graded_targets[head] for head in ("toxic", "breach")}
    # A few very long threads would otherwise supply most of this head's examples.
    if teaches_likeness(case) and position < _THREAD_TURNS:
        targets["derails"] = float(case.outcome != "ordinary")
    return targets


def _ramp(value: float, low: float, high: float) -> float:
    return min(1.0, max(0.0, (value - low) / (high - low)))
