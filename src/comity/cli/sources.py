"""What `scan`, `replay` and `report` share: ledgers and files of threads, a config, a bar."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from comity.analysis.analysts import Analysts, ModelChoice, load_analysts
from comity.cli import output
from comity.cli.inputs import Input
from comity.cli.options import state_key
from comity.cli.unproven import warn_if_unproven
from comity.core.environment import Environment
from comity.core.errors import InputError
from comity.core.thread import Thread
from comity.history.naming import Namer
from comity.history.recording import record_analyses
from comity.ledger import state
from comity.ledger.readings import Readings
from comity.ledger.store import Ledger
from comity.policy.config import Config
from comity.policy.config_file import LARGEST, parse_config
from comity.readers.entry import ReadOptions

if TYPE_CHECKING:
    from tqdm import tqdm

DEFAULT_STATE = "comity-state"

_SIGNATURES = (b"SQLite format 3\0", b"PK\3\4", b"comity-sealed-")
_SUFFIXES = (".sqlite", ".sealed", ".zip")

sources_argument = click.argument("sources", metavar="[SOURCE]...", nargs=-1)
"""Hands the command `sources: tuple[str, ...]`."""


def _config(_ctx: click.Context, _param: click.Parameter, path: Path | None) -> Config:
    if path is None:
        return Config()
    with path.open("rb") as file:
        return parse_config(file.read(LARGEST + 1), str(path))


config_option = click.option(
    "--config",
    metavar="FILE",
    type=click.Path(exists=True, dir_okay=False, path_type=Path),
    callback=_config,
    help="A comity.yml to go by, in place of the defaults.",
)
"""Hands the command `config: Config`."""


def progress_bar(description: str) -> tqdm[Any]:
    """On standard error, and only if that is a terminal."""
    from tqdm import tqdm

    return tqdm(desc=output.safe(description), unit=" threads", disable=None, leave=False)


class Importer:
    """Analyses files of threads into a ledger. A bad record is reported and skipped."""

    def __init__(
        self,
        ledger: Ledger,
        analysts: Analysts,
        options: ReadOptions,
        keep: Callable[[Thread], None] | None = None,
    ) -> None:
        self._ledger = ledger
        self._analysts = analysts
        self._options = options
        self._keep = keep
        self._namer = Namer(output.warn)
        self.threads = 0
        self.errors = 0

    def add(self, file: str) -> None:
        source = Input(file, self._options)
        with progress_bar(file) as bar:
            for entry in source.threads():
                thread = self._namer.thread(entry)
                record_analyses(self._ledger, thread, self._analysts)
                if self._keep:
                    self._keep(thread)
                self.threads += 1
                bar.update()
        self.errors += source.errors


@contextmanager
def gathered(
    sources: Sequence[str],
    choice: ModelChoice,
    options: ReadOptions,
    keep: Callable[[Thread], None] | None = None,
) -> Iterator[Ledger]:
    """The union of the sources, in a temporary ledger. A bad record fails the command last.

    `keep` is given each thread of a file, whose text the ledger does not hold.
    """
    with Ledger() as ledger:
        choice = replace(choice, chat_explains_all=False)
        analysts = load_analysts(choice, output.warn, Readings(ledger))
        warn_if_unproven(choice, analysts)
        importer = Importer(ledger, analysts, options, keep)
        for source in sources or [_usual_state()]:
            if is_ledger(Path(source)):
                state.absorb(ledger, Path(source), state_key())
            else:
                importer.add(source)
        ledger.purge()
        yield ledger
    if importer.errors:
        raise click.exceptions.Exit(1)


def _usual_state() -> str:
    folder = Environment.read().COMITY_STATE or DEFAULT_STATE
    if not Path(folder).exists():
        raise InputError(
            f"{folder}: there is no ledger here. Run `comity scan OWNER/REPO` first, "
            "or name a ledger or a file of threads"
        )
    return folder


def is_ledger(path: Path) -> bool:
    """A pipe is not opened, because what was read of it would be lost."""
    if not path.is_file():
        return path.is_dir()
    with path.open("rb") as file:
        return path.suffix in _SUFFIXES or file.read(16).startswith(_SIGNATURES)
