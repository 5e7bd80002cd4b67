"""`comity incivility --tune`: joins judged pairs to their threads, and prints the best weights."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence

import click

from comity.analysis.incivility.judgements import Judgement
from comity.analysis.incivility.metric import Components
from comity.analysis.incivility.tuning import Pair, Tuning
from comity.cli import output
from comity.core.errors import InputError
from comity.core.thread import Thread
from comity.readers.entry import Entry, id_text


def judged_pairs(
    judgements: Sequence[Judgement],
    entries: Iterable[Entry[Thread]],
    components_of: Callable[[Thread], Components],
) -> list[Pair]:
    """Only the threads that a judgement names are measured."""
    wanted = {id: each.place for each in reversed(judgements) for id in (each.worse, each.better)}
    found: dict[str, Components] = {}
    for entry in entries:
        id = id_text(entry.id)
        if id in found:
            raise InputError(f"{entry.place}: a second thread has the id {id[:40]!r}")
        if id in wanted:
            found[id] = components_of(entry.item)
    for id, place in wanted.items():
        if id not in found:
            raise InputError(f"{place}: no thread has the id {id[:40]!r}")
    return [(found[each.worse], found[each.better]) for each in judgements]


def print_tuning(tuning: Tuning, model: str, as_json: bool) -> None:
    alpha, beta = tuning.metric.alpha, tuning.metric.beta
    if as_json:
        figures = {name: value for name, value in vars(tuning).items() if name != "metric"}
        output.print_json({"alpha": alpha, "beta": beta, **figures, "model": model})
        return
    click.echo(
        f"Best for your {output.counted(tuning.pairs, 'pair')}: --alpha {alpha:g} --beta {beta:g}\n"
        "\nAgreement with you, as Cohen's kappa:\n"
        f"  {tuning.untuned_kappa:5.2f}  before tuning\n"
        f"  {tuning.kappa:5.2f}  tuned, on the pairs that chose the weights\n"
        f"  {tuning.held_out_kappa:5.2f}  tuned, on each pair when it is left out"
    )
    if tuning.held_out_kappa <= tuning.untuned_kappa:
        click.echo("\nTuning gains nothing on pairs that it has not seen, so keep your weights.")
