"""`comity replay`: what Comity would have done, so that thresholds can be chosen beforehand."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, field
from functools import partial
from itertools import groupby
from typing import Any

import click
from pydantic import ValidationError

from comity.analysis.analysts import ModelChoice
from comity.analysis.contribution.builtin import BuiltinJudge
from comity.analysis.derailment.forecast import level_of
from comity.cli import output
from comity.cli.inputs import reading_options
from comity.cli.options import Decorator, json_option, model_options
from comity.cli.sources import config_option, gathered, sources_argument
from comity.history.evidence import Evidence, Texts
from comity.history.replay import Replayed, replay
from comity.history.simulation import ReplayedEffect
from comity.models.builtin import BuiltinModel
from comity.policy.config import Config, Mode, Thresholds
from comity.policy.effects import Alert, React
from comity.readers.entry import ReadOptions
from comity.report.rounding import fixed

_STEPS = tuple(tenth / 10 for tenth in range(1, 10))
_MARGIN = 22
_LONGEST_QUOTE = 300

_Behind = Callable[[ReplayedEffect], Evidence | None]


def _threshold_option(name: str) -> Decorator:
    return click.option(f"--{name}", type=float, metavar="P", help=f"Override thresholds.{name}.")


@click.command("replay")
@sources_argument
@config_option
@click.option(
    "--mode",
    type=click.Choice(("advise", "assist", "enforce"), case_sensitive=False),
    help="Override the config's mode.",
)
@_threshold_option("tense")
@_threshold_option("hot")
@_threshold_option("breach")
@_threshold_option("enforce")
@_threshold_option("thanks")
@click.option("--totals", "only_totals", is_flag=True, help="Leave out the threads.")
@json_option
@reading_options
@model_options
def command(
    sources: tuple[str, ...],
    config: Config,
    mode: Mode | None,
    only_totals: bool,
    as_json: bool,
    options: ReadOptions,
    choice: ModelChoice,
    **thresholds: float | None,
) -> None:
    """Show what Comity would have done after each comment. Nothing is written.

    A SOURCE is a state folder, a ledger, a downloaded artifact or a file of threads, and by default
    the folder that `comity scan` filled. A ledger is replayed without scoring anything again.
    Each alert comes with its score and, from a file of threads, the sentence behind it.

    \b
    Examples:
      comity replay examples/threads.jsonl
      comity replay --config .github/comity.yml
      comity replay --tense 0.5 --mode enforce --totals
    """
    config = _overridden(config, mode, thresholds)
    totals = _Totals()
    model = BuiltinModel(choice.model)
    texts = Texts(BuiltinJudge(model))
    with gathered(sources, choice, options, None if only_totals else texts.keep) as ledger:
        behind = partial(texts.behind, ledger=ledger)
        for replayed in replay(ledger, config, model, output.warn):
            totals.add(replayed)
            if as_json and not only_totals:
                output.print_json(_as_json(replayed, behind))
            elif replayed.acts and not only_totals:
                click.echo("\n".join(_view(replayed, behind, config.thresholds)) + "\n")
        if as_json:
            output.print_json(totals.to_json(config))
        else:
            click.echo("\n".join(totals.view(config)))


def _overridden(config: Config, mode: Mode | None, given: dict[str, float | None]) -> Config:
    changes = {name: value for name, value in given.items() if value is not None}
    try:
        thresholds = Thresholds(**config.thresholds.model_dump() | changes)
    except ValidationError as error:
        fault = error.errors()[0]
        place = "".join(f"--{name}: " for name in fault["loc"])
        raise click.UsageError(place + fault["msg"].removeprefix("Value error, ")) from None
    if config.mode == "observe" and not mode:
        output.warn("in observe mode Comity does nothing, so this shows assist mode")
        mode = "assist"
    return config.model_copy(update={"thresholds": thresholds, "mode": mode or config.mode})


@dataclass
class _Totals:
    threads: int = 0
    comments: int = 0
    touched: int = 0
    """Threads with more than a reaction."""
    effects: Counter[str] = field(default_factory=Counter)
    descriptions: Counter[str] = field(default_factory=Counter)
    threads_with: Counter[str] = field(default_factory=Counter)
    reaching: Counter[float] = field(default_factory=Counter)

    def add(self, replayed: Replayed) -> None:
        effects = [act.effect for act in replayed.acts]
        self.threads += 1
        self.comments += len(replayed.thread.comments)
        self.touched += any(not isinstance(effect, React) for effect in effects)
        self.effects.update(effect.name for effect in effects)
        self.descriptions.update(effect.describe() for effect in effects)
        self.threads_with.update({effect.describe() for effect in effects})
        self.reaching.update(step for step in _STEPS if (replayed.peak or 0) >= step)

    def to_json(self, config: Config) -> dict[str, Any]:
        return {
            "record": "total",
            "mode": config.mode,
            "thresholds": config.thresholds.model_dump(),
            "threads": self.threads,
            "comments": self.comments,
            "touched": self.touched,
            "effects": dict(self.effects),
            "reaching": {str(step): self.reaching[step] for step in _STEPS},
        }

    def view(self, config: Config) -> Iterator[str]:
        if not self.threads:
            yield "There is no thread to replay."
            return
        size = (
            f"{output.counted(self.threads, 'thread')}, {output.counted(self.comments, 'comment')}"
        )
        settings = ", ".join(f"{name} {value:g}" for name, value in config.thresholds)
        yield click.style(f"{size}, in {config.mode} mode", bold=True)
        yield f"Thresholds: {settings}\n"
        if self.descriptions:
            yield click.style(f"{'times':>7}{'threads':>9}  Comity would", dim=True)
        for description, times in self.descriptions.most_common():
            yield f"{times:7,}{self.threads_with[description]:9,}  {output.safe(description)}"
        touched = f"{output.counted(self.touched, 'thread')} ({self.touched / self.threads:.1%})"
        yield (
            f"\nMore than a reaction in {touched}."
            if self.descriptions
            else "Comity would do nothing."
        )
        yield click.style("\nforecast" + "".join(f"{step:7}" for step in _STEPS), dim=True)
        yield "reach it" + "".join(f"{self.reaching[step]:7,}" for step in _STEPS)


def _as_json(replayed: Replayed, behind: _Behind) -> dict[str, Any]:
    def entry(act: ReplayedEffect) -> dict[str, Any]:
        at = act.cause.created_at.isoformat() if act.cause.created_at else None
        cause = {"after": act.number, "at": at, "probability": act.probability}
        evidence = behind(act)
        return {**act.effect.to_json(), **cause, **(asdict(evidence) if evidence else {})}

    thread = replayed.thread
    return {
        "record": "thread",
        "id": thread.id,
        "url": thread.url,
        "comments": len(thread.comments),
        "peak": replayed.peak,
        "effects": [entry(act) for act in replayed.acts],
    }


def _view(replayed: Replayed, behind: _Behind, thresholds: Thresholds) -> Iterator[str]:
    thread = replayed.thread
    yield click.style(output.titled(thread.id, thread.title, output.width()), bold=True)
    if thread.url:
        yield click.style(f"  {output.safe(thread.url)}", dim=True)
    level = partial(level_of, tense=thresholds.tense, hot=thresholds.hot)
    for (number, chance), group in groupby(replayed.acts, lambda a: (a.number, a.probability)):
        acts = list(group)
        label = f"  comment {number}" + ("" if chance is None else f" ({fixed(chance, level)})")
        yield output.wrapped("; ".join(map(_describe, acts)), _MARGIN, label)
        for act in acts:
            if (evidence := behind(act)) and evidence.score is not None:
                of_a_breach = isinstance(act.effect, Alert) and act.effect.verdict
                name = "breach score" if of_a_breach else "forecast"
                yield output.wrapped(_grounds(name, evidence), _MARGIN)


def _grounds(name: str, evidence: Evidence) -> str:
    quote = evidence.sentence and f': "{output.shortened(evidence.sentence, _LONGEST_QUOTE)}"'
    return f"{name} {evidence.score:.3f}{quote or ''}"


def _describe(act: ReplayedEffect) -> str:
    verdict = act.effect.verdict if isinstance(act.effect, Alert) else None
    return act.effect.describe() + (f" ({', '.join(verdict.flags)})" if verdict else "")
