"""The result of `comity coc check`, for a person to read."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from typing import Any

import click

from comity.cli import output
from comity.conduct.pointers import PointerOutcome
from comity.conduct.values import Reporting, Status
from comity.core.flags import Flag

_OUTCOMES = {
    PointerOutcome.FOLLOWED: "Leads to {file}.",
    PointerOutcome.WELL_KNOWN: "Adopts a well-known code of conduct.",
    PointerOutcome.NOT_FOLLOWED: "The link was not followed, so the code behind it is unchecked.",
    PointerOutcome.DEAD: "Leads to no code of conduct.",
}


def describe(record: Mapping[str, Any]) -> str:
    return "\n  ".join(_lines(record))


def _lines(record: Mapping[str, Any]) -> Iterator[str]:
    status = "not read" if record["readable"] is False else record["status"]
    yield output.safe(f"{record['path']}: {status}")
    if record["status"] is Status.MISSING:
        yield "No code of conduct was found. `comity coc init` adds one."
        return
    version, family = record["covenant_version"], record["family"]
    origin = f"Contributor Covenant {version}" if version else family and f"{family} family"
    facts = (record["file"], output.counted(record["lines"], "line"), origin, record["language"])
    yield output.safe(", ".join(filter(None, facts)))
    yield from map(output.safe, _remarks(record))
    for flag in Flag:
        if shown := record["evidence"].get(flag):
            evidence = f"line {shown['line']}: {output.shortened(shown['text'], 60)}"
            yield f"{flag:<4}{flag.label:<34}{evidence}"
        elif flag in record["missing_flags"]:
            yield f"{flag:<4}{flag.label:<34}{click.style('not found', fg='yellow')}"


def _remarks(record: Mapping[str, Any]) -> Iterator[str]:
    if pointer := record["pointer"]:
        if pointer["link"]:
            yield f"Points to {pointer['link']}"
        yield _OUTCOMES[pointer["outcome"]].format(file=pointer["file"])
    if record["readable"] is False:
        yield "Comity cannot read this language, so the flags are unchecked."
    if record["declared_version"] and record["covenant_version"] not in (
        None,
        record["declared_version"],
    ):
        yield f"Its attribution says {record['declared_version']}, but its wording does not."
    if record["reporting"] is Reporting.PLACEHOLDER:
        yield f"The contact on line {record['placeholder_line']} is an unfilled placeholder."
    if record["reporting"] is Reporting.MISSING:
        yield "It names no way to report a breach."
    if record["freshness"] is not None:
        yield f"Freshness {record['freshness']:.2f} (0 is the latest commit, 1 the first)."
