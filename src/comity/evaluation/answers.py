"""What a run said of each case, and the files that record it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from comity.analysis.contribution.verdict import Classification
from comity.core.errors import InputError
from comity.core.flags import Flag
from comity.evaluation import values
from comity.evaluation.values import Target
from comity.readers import record as keys
from comity.readers.entry import id_text
from comity.readers.listings import read_listing
from comity.readers.record import InputRecord
from comity.readers.source import name_of

_COLUMNS = (*keys.ID, *keys.THREAD_ID, "model", "probability", "score", "classification")
_OVERRULING = ("dismissed", "confirmed")


@dataclass(frozen=True)
class Answer:
    probability: float
    classification: Classification | None = None
    flags: tuple[Flag, ...] = ()


@dataclass(frozen=True)
class Run:
    name: str
    answers: dict[str, Answer] = field(default_factory=dict)
    """By the case's id."""


def read_runs(
    file: str, target: Target | None, encoding: str | None, warn: Callable[[str], None]
) -> list[Run]:
    """A run for each model in a file. The target is None for threads."""
    runs: dict[str, Run] = {}
    for record in read_listing(file, _COLUMNS, encoding, warn):
        id = record.id(*keys.ID, *(() if target else keys.THREAD_ID))
        if id is None:
            raise record.error('the answer has no "id"')
        if record.value("probability", "score", "scores") is None and not target:
            if record.has("probability", "score"):
                continue  # A blank cell is a thread that the model did not answer.
            raise record.error('the answer has no "probability"')
        # Comity's own output is one run, although its lines name whichever tier spoke.
        model = None if record.has("tier") else record.text("model")
        name = model or Path(name_of(file)).name.partition(".")[0] or name_of(file)
        answers, answer = runs.setdefault(name, Run(name)).answers, read_answer(record, target)
        key = id_text(id)
        # In a file from --save, a later line replaces an answer that went out of date.
        if answers.get(key, answer) != answer and not record.has("fingerprint"):
            raise record.error(f"{name} has two different answers for {key}")
        answers[key] = answer
    if not runs:
        raise InputError(f"{name_of(file)}: there are no answers in it")
    return list(runs.values())


def read_answer(record: InputRecord, target: Target | None) -> Answer:
    if target is None:
        return Answer(_probability(record, record.value("probability", "score")))
    if (record.text("target") or target) != target:
        raise record.error(f'the answer is not about the target "{target}"')
    classification, flags = values.read_judgement(record)
    stated = record.value("probability", "score", target)
    # A chat model or an example gives a class: the scores beside it are the built-in tier's.
    is_overruled = record.text("tier") == "chat" or record.text("example") in _OVERRULING
    scores = record.child("scores")
    by_class = target in values.CLASS_OF and classification is not None
    if stated is None and scores and not (by_class and is_overruled):
        stated = scores.value(target)
    if stated is None and by_class:
        stated = float(classification == values.CLASS_OF[target])
    return Answer(_probability(record, stated), classification, flags)


def _probability(record: InputRecord, stated: object) -> float:
    if stated is None:
        raise record.error('the answer has no "probability"')
    try:
        number = float(str(stated).replace(",", "."))
    except ValueError:
        number = math.nan
    if not 0 <= number <= 1:
        raise record.error(f"a probability must be from 0 to 1, not {str(stated)[:40]!r}")
    return number
