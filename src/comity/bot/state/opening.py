"""Opens a run's ledger, and goes on with a temporary one where the disk fails."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from comity.bot.outcome import Outcome
from comity.bot.settings import RunSettings
from comity.bot.state.restoring import Restorer
from comity.github.client import GitHub
from comity.ledger import retention, state
from comity.ledger.store import DiskError, Ledger, LedgerError


@contextmanager
def restored_state(
    settings: RunSettings, github: GitHub, repository: str, outcome: Outcome, *, thorough: bool
) -> Iterator[Restorer]:
    with _working_ledger(settings.state, outcome, dry_run=settings.dry_run) as ledger:
        try:
            restored = Restorer(ledger, github, repository, settings.state_key, outcome)
            restored.restore_context()
            if thorough:
                restored.restore_everything()
                retention.compact(ledger)
        except DiskError as error:
            outcome.warn(f"{error}. This run goes on without the saved state.")
        else:
            yield restored
            return
    with Ledger() as ledger:
        yield Restorer(ledger, github, repository, settings.state_key, outcome)


def _working_ledger(folder: Path | None, outcome: Outcome, *, dry_run: bool) -> Ledger:
    """The folder's ledger, or a temporary one if that is unusable or this is a dry run."""
    if folder and not dry_run:
        try:
            return state.open_ledger(folder)
        except LedgerError as error:
            outcome.warn(f"{error}. It is left as it is, and this run goes on without it.")
    ledger = Ledger()
    if folder and dry_run and (folder / state.LEDGER).exists():
        try:
            state.absorb(ledger, folder)
        except LedgerError as error:
            outcome.warn(f"{error}. This run goes on without it.")
    return ledger
