"""`comity coach`: how a draft reads, and what it would do to a thread."""

from __future__ import annotations

from collections.abc import Iterator

import click

from comity.analysis.analysts import ModelChoice, load_analysts
from comity.analysis.derailment.forecast import level_of
from comity.analysis.incivility.coach import Advice, advise
from comity.analysis.incivility.draft import Passage, Tone
from comity.analysis.incivility.effect import Effect, ranks
from comity.analysis.incivility.follow_up import FollowUp
from comity.cli import output
from comity.cli.inputs import Input, input_argument
from comity.cli.options import json_option, model_options
from comity.core.errors import InputError
from comity.core.thread import Thread
from comity.readers.record import cleaned

_COLOURS: dict[Tone, str] = {"negative": "red", "uncivil": "yellow", "positive": "green"}
_EFFECTS: dict[Effect, str] = {
    "helps": "It is likely to help: it is kind, or owns a mistake.",
    "neutral": "It shows neither sharpness nor warmth.",
    "harms": "It is likely to harm: it is sharp, mocks or blames.",
    "unclear": "The coach cannot tell: it could be read as sharp or sarcastic.",
}
_MARGIN = 13


def _drafts(_ctx: click.Context, _param: click.Parameter, texts: tuple[str, ...]) -> list[str]:
    drafts = [cleaned(text) for text in texts]
    if not all(map(str.strip, drafts)):
        raise click.BadParameter("the draft is empty")
    return drafts


@click.command("coach")
@input_argument
@click.option(
    "--reply",
    "drafts",
    metavar="TEXT",
    required=True,
    multiple=True,
    callback=_drafts,
    help="The draft, in Markdown. Give several to compare them.",
)
@json_option
@model_options
def command(source: Input, drafts: list[str], as_json: bool, choice: ModelChoice) -> None:
    """Try a reply before you post it.

    Shows the draft's tone, the sentences that carry it and its likely effect, and ranks several
    drafts. FILE is a thread as `comity forecast` reads it, or its URL on GitHub. With --chat, a
    sharp draft is given to that model to rewrite. Otherwise the draft stays on your machine.

    \b
    Examples:
      comity coach examples/thread.jsonl --reply "Sorry about that. What broke?"
      comity coach https://github.com/OWNER/REPO/issues/123 --reply "$(cat draft.md)"
    """
    analysts = load_analysts(choice, output.warn, {})
    for entry in source.threads():
        try:
            pieces = [
                advise(entry.item, draft, analysts.builtin, analysts.chat) for draft in drafts
            ]
        except InputError as error:
            source.reject(InputError(f"{entry.place}: {error}"))
            continue
        if as_json:
            for advice, rank in zip(pieces, ranks([each.effect for each in pieces]), strict=True):
                output.print_json({"id": entry.id, **advice.to_json(), "rank": rank})
        else:
            click.echo("\n".join(_view(entry.item, pieces)))


def _view(thread: Thread, pieces: list[Advice]) -> Iterator[str]:
    yield (
        click.style(output.titled(f"Thread {thread.id}", thread.title, output.width()), bold=True)
        + "\n"
    )
    for number, advice in enumerate(pieces, 1):
        label = f"Draft {number}" if len(pieces) > 1 else "Draft"
        yield _row(label, output.shortened(advice.draft.text, output.width() - _MARGIN))
        if not advice.skipped:
            yield from _findings(advice)
        if advice.note:
            yield _row("Note", advice.note)
        yield ""
    if len(pieces) > 1:
        yield _row("Ranking", _ranking(ranks([advice.effect for advice in pieces]))) + "\n"


def _ranking(places: list[int | None]) -> str:
    def drafts(rank: int | None) -> str:
        *others, last = (str(number) for number, each in enumerate(places, 1) if each == rank)
        return f"drafts {', '.join(others)} and {last}" if others else f"draft {last}"

    groups = [
        drafts(rank) + (", which it cannot tell apart" if places.count(rank) > 1 else "")
        for rank in sorted({rank for rank in places if rank})
    ]
    sentences = [f"Best first: {'; then '.join(groups)}."] if groups else []
    if None in places:
        sentences.append(f"It cannot place {drafts(None)}.")
    return " ".join(sentences)


def _findings(advice: Advice) -> Iterator[str]:
    yield click.style(_row("Tone", _tone(advice.draft)), fg=_COLOURS.get(advice.draft.tone))
    for index, sentence in enumerate(advice.sentences):
        yield _row("" if index else "Sentences", f'"{sentence.text}" ({_tone(sentence)})')
    yield _row("Effect", _EFFECTS[advice.effect])
    if advice.rewrite:
        yield _row("Rewrite", advice.rewrite)
    before, after = (f"{each:.2f} ({level_of(each)})" for each in (advice.before, advice.after))
    move = f"stays at {after}" if before == after else f"goes from {before} to {after}"
    caution = "Do not choose a draft by this figure."
    yield _row("Derailment", f"The probability that the thread turns toxic {move}. {caution}")
    if advice.follow_up:
        yield _row("Follow-up", _outlook(advice.follow_up))


def _row(label: str, text: str) -> str:
    return output.wrapped(text, _MARGIN, f"  {label}" if label else "")


def _tone(passage: Passage) -> str:
    flags = (f"{flag} {flag.label}" for flag in passage.flags)
    details = "; ".join([*flags, *(tone.replace("_", " ") for tone in passage.tones)])
    return f"{passage.tone}: {details}" if details else passage.tone


def _outlook(follow_up: FollowUp) -> str:
    chances = ", ".join(f"{level} {share:.2f}" for level, share in follow_up.probabilities.items())
    return (
        f"Incivility after it is likeliest to be {follow_up.level} ({chances}). "
        f"For the average reply to a hostile post, high is {follow_up.usual['high']:.2f}."
    )
