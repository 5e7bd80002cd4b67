"""The commands as functions. `comity` exports them, and docs/python.md describes them."""

from __future__ import annotations

import warnings
from collections.abc import Collection, Iterable, Iterator
from dataclasses import replace
from functools import lru_cache
from os import PathLike, fspath
from typing import Any

from comity.analysis.analysts import Analysts, ModelChoice, load_analysts
from comity.analysis.contribution.verdict import Reason as Reason
from comity.analysis.contribution.verdict import Verdict
from comity.analysis.derailment.forecast import Forecast
from comity.analysis.incivility.coach import Advice, advise
from comity.analysis.incivility.metric import DEFAULT, Incivility, Metric, measure_thread
from comity.core.errors import ComityError as ComityError
from comity.core.errors import InputError as InputError
from comity.core.errors import ModelError as ModelError
from comity.core.flags import ALL_FLAGS, Flag
from comity.core.thread import Comment, Thread
from comity.models.builtin import BuiltinModel
from comity.readers import readers

_BUILT_IN = ModelChoice()


def classify(
    comment: str | Comment, *, flags: Collection[Flag] = ALL_FLAGS, models: ModelChoice = _BUILT_IN
) -> Verdict:
    """Judge one comment, given as Markdown, against the flags that a code of conduct holds."""
    return classify_all([comment], flags=flags, models=models)[0]


def classify_all(
    comments: Iterable[str | Comment],
    *,
    flags: Collection[Flag] = ALL_FLAGS,
    models: ModelChoice = _BUILT_IN,
) -> list[Verdict]:
    """Judge many comments, which is faster than one by one. A text's id is its number, from 1."""
    if isinstance(comments, str):
        raise TypeError("classify_all takes several comments; for one, call classify")
    given = [
        each if isinstance(each, Comment) else Comment(str(number), each)
        for number, each in enumerate(comments, 1)
    ]
    return _analysts(models).judge.judge(given, flags)


def forecast(thread: Thread, *, models: ModelChoice = _BUILT_IN) -> Forecast:
    """How likely the thread is to turn toxic, with a summary of its dynamics."""
    return _analysts(models).forecaster.forecast(thread)


def measure_incivility(
    thread: Thread, *, metric: Metric = DEFAULT, after: int = 0, models: ModelChoice = _BUILT_IN
) -> Incivility:
    """Score the whole thread, or what followed the comment numbered `after`."""
    return measure_thread(thread, _builtin(models), metric, after)


def coach(thread: Thread, reply: str, *, models: ModelChoice = _BUILT_IN) -> Advice:
    """The tone and the likely effect of a draft reply, and with a chat model a rewrite."""
    return advise(thread, reply, _builtin(models), _analysts(models).chat if models.chat else None)


def check_code_of_conduct(path: str | PathLike[str]) -> dict[str, Any]:
    """What `comity coc check --json` prints for a file or a repository's folder."""
    from comity.conduct.local import LocalInspector
    from comity.conduct.settings import ConductSettings
    from comity.conduct.summary import summarise

    inspection, freshness = LocalInspector().path(fspath(path))
    return {"path": fspath(path), **summarise(inspection, ConductSettings(), freshness)}


def read_comments(file: str | PathLike[str]) -> Iterator[Comment]:
    """Stream the comments of a file in any format that the commands read."""
    return (entry.item for entry in readers.read_comments(fspath(file), warn=_warn))


def read_threads(file: str | PathLike[str]) -> Iterator[Thread]:
    """Stream the threads of a file in any format that the commands read."""
    return (entry.item for entry in readers.read_threads(fspath(file), warn=_warn))


def fetch_thread(url: str) -> Thread:
    """Read an issue, pull request or discussion from GitHub, with GITHUB_TOKEN if it is set."""
    from comity.github.threads import thread_at

    return thread_at(url)


@lru_cache(maxsize=4)
def _analysts(models: ModelChoice) -> Analysts:
    return load_analysts(models, _warn)


def _builtin(models: ModelChoice) -> BuiltinModel:
    return _analysts(replace(_BUILT_IN, model=models.model)).builtin


def _warn(message: str) -> None:
    warnings.warn(message, stacklevel=2)
