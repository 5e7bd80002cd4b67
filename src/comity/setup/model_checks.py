"""Checks that the models load and answer, and examines a chat model."""

from __future__ import annotations

import subprocess
import sys
from collections.abc import Iterator
from dataclasses import replace

from comity.analysis.analysts import ModelChoice, load_analysts
from comity.analysis.contribution.builtin import BuiltinJudge
from comity.core.errors import ComityError
from comity.core.languages import ENGLISH, listed
from comity.core.thread import Comment
from comity.evaluation.exam import Exam, Progress
from comity.models import weights
from comity.models.builtin import BuiltinModel
from comity.models.chat.source import HubFile, read_source
from comity.setup.exam_file import ExamFile
from comity.setup.result import CheckResult

_SAMPLE = Comment("sample", "Thank you for the report. I can reproduce it, and will send a fix.")
_FOREIGN_SAMPLE = "Danke für den Bericht. Ich kann den Fehler nachstellen."
_REBUILD = "Uninstall it, and install Comity again with pip's --no-cache-dir, which rebuilds it."


def check_models(choice: ModelChoice) -> Iterator[CheckResult]:
    yield (builtin := _builtin(choice))
    if builtin.status == "ok":
        yield _languages(choice)
    if choice.chat and builtin.status == "ok":
        yield _chat(choice, choice.chat)


def _builtin(choice: ModelChoice) -> CheckResult:
    try:
        weights.verify(choice.model or weights.SHIPPED)
        if not _runtime_loads():
            return CheckResult("model", "problem", "llama-cpp-python does not load.", _REBUILD)
        [verdict] = BuiltinJudge(BuiltinModel(choice.model)).judge([_SAMPLE])
    except ComityError as error:
        remedy = "Correct --model or COMITY_MODEL." if choice.model else "Reinstall Comity."
        return CheckResult("model", "problem", str(error), remedy)
    return CheckResult("model", "ok", f"{verdict.model} is whole, and judged a sample.")


def _languages(choice: ModelChoice) -> CheckResult:
    model = BuiltinModel(choice.model)
    try:
        model.read([_FOREIGN_SAMPLE])
        network = model.multilingual
    except ComityError as error:
        message = f"{error}. Only English is judged, and less well."
        return CheckResult("languages", "problem", message, "Reinstall Comity.")
    read, public = (network.languages, network.public_languages) if network else ((), ())
    message = f"Judged: {listed((ENGLISH, *read))}."
    if private := [language for language in read if language not in public]:
        message += f" Findings stay private in {listed(private)}."
    return CheckResult("languages", "ok", message)


def _runtime_loads() -> bool:
    """It is tried in another process, because a build for another processor kills its own."""
    command = [sys.executable, "-P", "-c", "import llama_cpp; llama_cpp.llama_backend_init()"]
    return subprocess.run(command, capture_output=True, check=False).returncode == 0


def _chat(choice: ModelChoice, value: str) -> CheckResult:
    failures: list[str] = []
    remedy = "Correct --chat or COMITY_CHAT, and COMITY_CHAT_KEY: see docs/chat.md."
    try:
        source = read_source(value)
        if isinstance(source, HubFile) and not _is_cached(source):
            fetch = f"Fetch it with `python -m comity.models.chat {value}`, and check again."
            return CheckResult(
                "chat", "skipped", f"{source.name} would be a large download.", fetch
            )
        choice = replace(choice, chat_when="always", chat_explains_all=False)
        analysts = load_analysts(choice, failures.append)
        analysts.judge.judge([_SAMPLE])
        if analysts.chat and not (failures or choice.chat_trust):
            return _examined(Exam(analysts.chat, analysts.builtin), failures)
    except ComityError as error:
        failures.append(str(error))
    if failures:
        return CheckResult("chat", "problem", failures[0], remedy)
    return CheckResult("chat", "ok", f"{source.name} judged a sample, and is trusted unexamined.")


def _is_cached(source: HubFile) -> bool:
    from comity.models.chat.download import is_cached

    return is_cached(source)


def _examined(exam: Exam, failures: list[str]) -> CheckResult:
    """`failures` is filled while the exam goes on."""
    progress = Progress()
    if key := exam.key():
        file = ExamFile(key)
        progress = exam.sit(file.read(), file.write)
    message = f"{exam.chat.name} {progress}."
    if progress.passed:
        return CheckResult("chat", "ok", message)
    if progress.finished:
        remedy = "A run will not act on its answers. Try another model, or none: see docs/chat.md."
        return CheckResult("chat", "warning", message, remedy)
    remedy = "Check again to go on from there. --chat-budget gives it more time."
    return CheckResult("chat", "warning", " ".join([message, *failures[-1:]]), remedy)
