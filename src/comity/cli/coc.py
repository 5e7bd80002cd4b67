"""`comity coc`: check a code of conduct, or write one."""

from __future__ import annotations

import sys
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, BinaryIO

import click

from comity.cli import output
from comity.cli.coc_text import describe
from comity.cli.options import FOUND, json_option
from comity.conduct import remedy
from comity.conduct.discovery import Found
from comity.conduct.folder import LocalFolder
from comity.conduct.inspection import Inspection, inspect, status_of
from comity.conduct.local import LocalInspector
from comity.conduct.pointers import PointerOutcome
from comity.conduct.repository import MOST_BYTES
from comity.conduct.rewrite import Rewrite, contact_of, rewrite
from comity.conduct.settings import PROPOSABLE_VERSIONS, ConductSettings
from comity.conduct.summary import summarise
from comity.conduct.values import Remedy, Reporting, Status
from comity.conduct.versions import ENGLISH, VERSIONS
from comity.core.decoding import decode
from comity.core.errors import ComityError, InputError

_FINDINGS = (
    "missing",
    "pointer",
    "outdated",
    "incomplete",
    "dead-pointer",
    "placeholder",
    "no-reporting",
)

_oldest_version = click.option(
    "--oldest-version",
    type=click.Choice(VERSIONS),
    default=ConductSettings.oldest_version,
    show_default=True,
    help="The oldest Contributor Covenant that is not outdated.",
)


@click.group()
def command() -> None:
    """Check a code of conduct, or write one.

    \b
    Examples:
      comity coc check .
      comity coc init --contact conduct@example.org
    """


def _findings_asked(
    _context: click.Context, _option: click.Parameter, values: tuple[str, ...]
) -> set[str]:
    asked = {name.strip() for value in values for name in value.split(",")}
    if unknown := asked.difference(_FINDINGS):
        raise click.BadParameter(f"{min(unknown)!r} is not one of {', '.join(_FINDINGS)}")
    return asked


@command.command()
@click.argument("paths", metavar="PATH...", nargs=-1)
@json_option
@click.option(
    "--fail-on",
    metavar="FINDING,...",
    multiple=True,
    callback=_findings_asked,
    help=f"Exit with status {FOUND} on any of: {', '.join(_FINDINGS)}.",
)
@_oldest_version
def check(paths: tuple[str, ...], as_json: bool, fail_on: set[str], oldest_version: str) -> None:
    """Analyse files or repository folders, without the network.

    PATH is a file, a folder or - for standard input. The default is the current folder.

    \b
    Examples:
      comity coc check
      comity coc check CODE_OF_CONDUCT.md --json
      comity coc check repositories/* --fail-on missing,outdated
    """
    settings = ConductSettings(max(ConductSettings.version, oldest_version), oldest_version)
    inspector = LocalInspector()
    failed = found = False
    for path in paths or (".",):
        try:
            record = {"path": path, **_summary(inspector, path, settings)}
        except ComityError as error:
            output.error(str(error))
            failed = True
            continue
        found |= not fail_on.isdisjoint(_findings(record))
        if as_json:
            output.print_json(record)
        else:
            click.echo(describe(record))
    if failed or found:
        raise click.exceptions.Exit(1 if failed else FOUND)


@command.command()
@click.argument(
    "folder", default=".", type=click.Path(exists=True, file_okay=False, path_type=Path)
)
@click.option("--contact", help="Where to report a breach, such as an e-mail address.")
@click.option(
    "--covenant",
    type=click.Choice(PROPOSABLE_VERSIONS),
    default=ConductSettings.version,
    show_default=True,
    help="The version of the Contributor Covenant to write.",
)
@click.option("--language", help="The language of the Covenant, such as es or zh-cn.")
@click.option(
    "--template",
    type=click.File("rb"),
    metavar="FILE",
    help="Markdown to write in place of the Covenant. Nothing is then downloaded.",
)
@_oldest_version
@click.option("--force", is_flag=True, help="Replace the code of conduct that is there.")
@click.option("--dry-run", is_flag=True, help="Print the new file, and write nothing.")
def init(
    folder: Path,
    contact: str | None,
    covenant: str,
    language: str | None,
    template: BinaryIO | None,
    oldest_version: str,
    force: bool,
    dry_run: bool,
) -> None:
    """Add a code of conduct to a folder, or update an outdated one.

    \b
    Examples:
      comity coc init --contact conduct@example.org
      comity coc init --template our-code.md --dry-run
    """
    text = decode(template.read(), getattr(template, "name", "-")) if template else None
    settings = ConductSettings(covenant, oldest_version, contact=contact, template=text)
    repository = LocalFolder(folder)
    inspection = inspect(repository)
    found = _in_the_way(inspection, settings)
    if found and not (force or dry_run):
        _leave_alone(found, inspection, settings)
        return
    found = None if found and found.is_mention else found
    path = found.path if found else remedy.DEFAULT_PATH
    new = _rewritten(path, found, settings, language)
    if dry_run:
        click.echo(output.safe_lines(new.content))
    else:
        repository.write(path, new.content)
        click.echo(f"Wrote {output.safe(folder / path)}")
    for sentence in new.dropped:
        output.warn(f"not in the new text: {sentence}")
    if new.needs_contact:
        output.warn(f"{path} needs a contact: replace the placeholder in square brackets")


def _summary(inspector: LocalInspector, path: str, settings: ConductSettings) -> dict[str, Any]:
    if path == "-":
        if sys.stdin is None:
            raise InputError("standard input: it is closed")
        data = sys.stdin.buffer.read(MOST_BYTES + 1)
        return summarise(inspector.piped(data), settings)
    inspection, freshness = inspector.path(path)
    return summarise(inspection, settings, freshness)


def _findings(record: Mapping[str, Any]) -> Iterator[str]:
    yield record["status"]
    if record["pointer"] and record["pointer"]["outcome"] is PointerOutcome.DEAD:
        yield "dead-pointer"
    if record["reporting"] is Reporting.PLACEHOLDER:
        yield "placeholder"
    if record["reporting"] is Reporting.MISSING:
        yield "no-reporting"


def _in_the_way(inspection: Inspection, settings: ConductSettings) -> Found | None:
    """What a new code would replace. A guide's mention that leads nowhere is left to stand."""
    found = inspection.found
    leads_nowhere = remedy.choose(inspection, settings) is Remedy.REPAIR_POINTER
    return None if found and found.in_section and leads_nowhere else found


def _leave_alone(found: Found, inspection: Inspection, settings: ConductSettings) -> None:
    """Refuse if the file needs replacing, and otherwise say what an issue would."""
    needed = remedy.choose(inspection, settings)
    status = status_of(found.analysis, settings)
    if needed and needed.changes_a_file and status is not Status.INCOMPLETE:
        state = "empty" if needed is Remedy.ADD else status
        raise InputError(
            f"{output.safe(found.path)} exists, and is {state}: "
            "give --force to replace it, or --dry-run to see the new text"
        )
    said = "already refers to a code of conduct" if found.is_mention else f"exists ({status})"
    click.echo(output.safe(f"{found.path} {said}, and was left as it is."))
    if needed or status is Status.INCOMPLETE:
        click.echo("`comity coc check` shows what it lacks, and --force replaces it.")


def _rewritten(
    path: str, found: Found | None, settings: ConductSettings, language: str | None
) -> Rewrite:
    old = found.text() if found else ""
    in_section = bool(found and found.in_section)
    spoken = found and found.analysis.language
    template = remedy.template_for(settings, language.lower() if language else spoken or ENGLISH)
    contact = settings.contact or contact_of(old, path, in_section)
    return rewrite(template, contact, path, old, in_section)
