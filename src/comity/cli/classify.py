"""`comity classify`: judge each comment against the code of conduct."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

import click

from comity.analysis.analysts import ModelChoice, load_analysts
from comity.analysis.contribution.verdict import Classification, Verdict
from comity.cli import output
from comity.cli.inputs import Input, input_argument
from comity.cli.options import FOUND, examples_option, fail_on_option, json_option, model_options
from comity.cli.preview import preview
from comity.cli.unproven import warn_if_unproven
from comity.core.languages import ENGLISH, listed
from comity.core.thread import Comment
from comity.readers.entry import Entry

_BATCH = 128
_COLOURS: dict[Classification, str | None] = {
    "positive": "green",
    "neutral": None,
    "negative": "red",
}
_MARGIN = 10


@click.command("classify")
@input_argument
@json_option
@fail_on_option(
    "negative",
    "uncivil",
    help="Exit with status 3 if a comment is negative or, for uncivil, has an uncivil tone too.",
)
@model_options
@examples_option
def command(source: Input, as_json: bool, fail_on: str | None, choice: ModelChoice) -> None:
    """Judge each comment: positive, neutral or negative.

    FILE holds comments or threads as JSON Lines, JSON, CSV, TSV or plain text. It may be - for
    standard input, or the URL of a thread on GitHub. Negative means a breach of the code of
    conduct. A comment can be uncivil, such as impatient, and still be neutral.

    \b
    Examples:
      comity classify comments.csv
      comity classify https://github.com/OWNER/REPO/pull/123
      gh api repos/OWNER/REPO/issues/comments | comity classify - --json
      comity classify reply.md --fail-on negative
    """
    analysts = load_analysts(choice, output.warn)
    warn_if_unproven(choice, analysts)
    judge = analysts.judge
    counts: Counter[Classification] = Counter()
    found = False
    # A chat model takes seconds a comment, so each of its verdicts is printed as it comes.
    for batch in source.comment_batches(1 if choice.chat else _BATCH):
        for entry, verdict in zip(batch, judge.judge([each.item for each in batch]), strict=True):
            (_print_json if as_json else _print_view)(entry, verdict)
            counts[verdict.classification] += 1
            found = found or _meets(verdict, fail_on)
    if not as_json and counts.total() > 1:
        click.echo(output.tally(counts, _COLOURS, "comment"))
    if found and not source.errors:
        raise click.exceptions.Exit(FOUND)


def _meets(verdict: Verdict, fail_on: str | None) -> bool:
    if verdict.classification == "negative":
        return fail_on is not None
    return fail_on == "uncivil" and bool(verdict.tones)


def _print_json(entry: Entry[Comment], verdict: Verdict) -> None:
    thread = {} if entry.thread_id is None else {"thread_id": entry.thread_id}
    output.print_json({**verdict.to_json(), "id": entry.id, **thread})


def _print_view(entry: Entry[Comment], verdict: Verdict) -> None:
    glimpse = preview(entry.item, output.width() - _MARGIN)
    lines = [_heading(entry.item, verdict), " " * _MARGIN + click.style(glimpse, dim=True)]
    lines += [output.wrapped(text, _MARGIN, f"  {label}") for label, text in _details(verdict)]
    click.echo("\n".join(lines) + "\n")


def _heading(comment: Comment, verdict: Verdict) -> str:
    names = () if verdict.skipped else ("uncivil", "toxic")
    scores = "".join(f"  {name} {verdict.scores[name]:.2f}" for name in names)
    who = f"{comment.id} by {comment.author}" if comment.author else comment.id
    kind = verdict.classification
    return (
        click.style(kind.ljust(_MARGIN), fg=_COLOURS[kind], bold=True)
        + output.padded(who, output.width() - _MARGIN - len(scores))
        + scores
    ).rstrip()


def _details(verdict: Verdict) -> Iterator[tuple[str, str]]:
    """Labelled lines. A label stands only beside the first line of its kind."""
    tones = ", ".join(verdict.tones).replace("_", " ")
    sections = {
        "flags": [f"{flag} {flag.label}" for flag in verdict.flags],
        "tones": [tones] if tones else [],
        "in": [] if set(verdict.languages) <= {ENGLISH} else [listed(verdict.languages)],
        "why": _reasons(verdict),
    }
    for label, lines in sections.items():
        for index, line in enumerate(lines):
            yield ("" if index else label), line


def _reasons(verdict: Verdict) -> list[str]:
    """The built-in tier's explanations only name the flag or tone, so each sentence shows once."""
    if verdict.skipped or verdict.tier == "chat":
        return [str(reason) for reason in verdict.reasons]
    causes: dict[str, list[str]] = {}
    for reason in verdict.reasons:
        if reason.sentence:
            causes.setdefault(reason.sentence, []).append(reason.about.replace("_", " "))
    quoted = [f'"{sentence}" ({", ".join(about)})' for sentence, about in causes.items()]
    return [
        *quoted,
        *(str(reason) for reason in verdict.reasons if reason.about in ("example", "language")),
    ]
