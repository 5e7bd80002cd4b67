"""Measures a chat model beside the built-in tier, and blends of the two, with `comity evaluate`.

python -m scripts.measure_chat DATA MODEL FOLDER

FOLDER keeps the chat model's answers. So a run resumes, and new built-in weights cost no question.
"""

from __future__ import annotations

import hashlib
import json
import math
import subprocess
import sys
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict
from functools import cache
from pathlib import Path
from typing import Any

import click
import numpy as np
from sklearn.metrics import average_precision_score

from comity.analysis.contribution.builtin import BuiltinJudge
from comity.analysis.contribution.chat import ChatJudge, ask_opinion
from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.analysis.derailment.chat import ChatForecaster
from comity.cli.output import warn
from comity.core.thread import Comment, Thread
from comity.evaluation.exam import Exam, Progress
from comity.evaluation.journal import Journal
from comity.evaluation.metrics import RESAMPLES
from comity.models.builtin import BuiltinModel
from comity.models.chat.form import Form, OneOf
from comity.models.chat.likelihood import option_shares
from comity.models.chat.model import ChatModel, Completion, Deadline, Prompt, Step
from comity.models.chat.session import Chat
from scripts.chat_cases import choose

_BLEND = "mean of log odds"


class Recording:
    """A chat model that is asked each question once, and is not loaded before it must be."""

    def __init__(self, name: str, open: Callable[[], ChatModel], path: Path) -> None:
        self._name, self._open, self._path = name, cache(open), path
        self.last = Completion("")

    def fits(self, prompt: Prompt, form: Form) -> bool:
        """The cases are far shorter than any context."""
        return True

    def complete(self, prompt: Prompt, form: Form, deadline: Deadline) -> Completion:
        key = hashlib.sha256(ascii((self._name, prompt, form.grammar)).encode()).hexdigest()
        journal = Journal(self._path)
        if (saved := journal.get(key)) is None:
            saved = asdict(self._open().complete(prompt, form, deadline))
            journal.add(key, {"model": self._name, "id": key, **saved})
        self.last = Completion(saved["text"], [Step(**step) for step in saved["steps"]])
        return self.last


class RecordedChat(Chat):
    def __init__(self, model: str, path: Path) -> None:
        super().__init__(model, math.inf, warn)
        self.recording = Recording(self.name, super().open, path)

    def open(self) -> ChatModel:
        return self.recording


def comment_answers(
    comment: Comment, builtin: BuiltinModel, chat: RecordedChat
) -> dict[str, float]:
    """The chat model's score is the likelihood that it gives to `negative`."""
    judge = BuiltinJudge(builtin)
    [first] = judge.judge([comment])
    if chat.attempt(lambda: ask_opinion(chat, comment, explained=())) is None:
        return {}
    field, said = OneOf(("positive", "negative", "neutral")), chat.recording.last
    written = Form({"classification": field}).read(said.text)["classification"]
    shares = option_shares("classification", field, written, said.steps)
    [trusted] = ChatJudge(judge, chat, explains="none").judge([comment])
    is_breach = trusted.classification == "negative"
    return _runs(first.scores["breach"], shares.get("negative", 0.0), float(is_breach))


def thread_answers(thread: Thread, builtin: BuiltinModel, chat: RecordedChat) -> dict[str, float]:
    forecaster = ChatForecaster(BuiltinForecaster(builtin), chat)
    first = forecaster.builtin.forecast(thread)
    if (second := chat.attempt(lambda: forecaster.ask(thread, first))) is None:
        return {}
    return _runs(first.probability, second.probability, forecaster.forecast(thread).probability)


def _runs(builtin: float, chat: float, trusted: float) -> dict[str, float]:
    yes, no = math.sqrt(builtin * chat), math.sqrt((1 - builtin) * (1 - chat))
    return {
        "built-in": builtin,
        "chat": chat,
        "mean": (builtin + chat) / 2,
        _BLEND: yes / (yes + no) if yes + no else 0.5,
        "`auto`, trusted": trusted,
    }


def evaluated(
    folder: Path,
    kind: str,
    labels: Iterable[Mapping[str, object]],
    answers: Mapping[str, Mapping[str, float]],
) -> list[dict[str, Any]]:
    """Writes the files for `comity evaluate`, and gives what it prints."""
    labelled, answered = folder / f"{kind}.jsonl", folder / f"{kind}-answers.jsonl"
    lines = (
        {"id": id, "model": run, "probability": round(probability, 6)}
        for id, runs in answers.items()
        for run, probability in runs.items()
    )
    for path, records in ((labelled, labels), (answered, lines)):
        path.write_text("".join(f"{json.dumps(record)}\n" for record in records))
    command = ["comity", "evaluate", kind, str(labelled), "--answers", str(answered), "--json"]
    printed = subprocess.check_output([sys.executable, "-m", *command])
    return [json.loads(line) for line in printed.splitlines()]


def table(records: Sequence[Mapping[str, Any]]) -> Iterator[str]:
    """In Markdown, at the threshold where `comity evaluate` compares runs."""
    runs = [record for record in records if record["kind"] == "run"]
    threshold, first = records[-1]["threshold"], runs[0]
    cases, positives = first["cases"], first["positives"]
    yield f"\n{cases} of {first['labelled']} answered, {positives} labelled {first['target']}\n"
    yield f"| | AUC | average precision | at {threshold}: precision | recall | F1 |"
    yield "| --- " * 6 + "|"
    for run in runs:
        at = next(each for each in run["thresholds"] if each["threshold"] == threshold)
        figures = (run["auc"], run["average_precision"], at["precision"], at["recall"], at["f1"])
        yield f"| {run['model']} | {' | '.join(map(_shown, figures))} |"


def gains(outcomes: Mapping[str, bool], answers: Mapping[str, Mapping[str, float]]) -> str:
    """By how much the blend's average precision exceeds each tier's, in a paired bootstrap."""
    ids = [id for id, runs in answers.items() if runs]
    truth = np.array([outcomes[id] for id in ids])
    samples = np.random.default_rng(0).integers(len(ids), size=(RESAMPLES, len(ids)))

    def precisions(run: str) -> list[float]:
        scores = np.array([answers[id][run] for id in ids])
        return [average_precision_score(truth[each], scores[each]) for each in samples]

    blend, lines = precisions(_BLEND), []
    for tier in ("built-in", "chat"):
        low, high = np.percentile(np.subtract(blend, precisions(tier)), (2.5, 97.5))
        lines.append(f"Average precision, {_BLEND} less {tier}: {low:+.2f} to {high:+.2f}")
    return "\n".join(lines)


def _shown(estimate: Mapping[str, float | None]) -> str:
    return (
        "-"
        if None in estimate.values()
        else "{value:.2f} ({low:.2f}–{high:.2f})".format_map(estimate)
    )


@click.command()
@click.argument("data", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.argument("model")
@click.argument("folder", type=click.Path(file_okay=False, path_type=Path))
def main(data: Path, model: str, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    builtin = BuiltinModel(readings={}, warn=warn)
    chat = RecordedChat(model, folder / "completions.jsonl")
    comments, threads = choose(data)
    click.echo(f"{chat.name} beside {builtin.full_name}")

    answers = {case.id: thread_answers(case.item, builtin, chat) for case in threads}
    labels = [
        {
            "id": case.id,
            "derailed": case.outcome,
            "comments": [{"author": each.author, "body": each.body} for each in case.item.comments],
        }
        for case in threads
    ]
    click.echo("\n".join(table(evaluated(folder, "threads", labels, answers))))
    click.echo(gains({case.id: case.outcome for case in threads}, answers))

    answers = {case.id: comment_answers(case.item, builtin, chat) for case in comments}
    labels = [{"id": case.id, "breach": case.outcome, "body": case.item.body} for case in comments]
    click.echo("\n".join(table(evaluated(folder, "comments", labels, answers))))
    click.echo(gains({case.id: case.outcome for case in comments}, answers))

    click.echo(f"{chat.name} {Exam(chat, builtin).sit(Progress(), lambda _progress: None)}.")


if __name__ == "__main__":
    main()
