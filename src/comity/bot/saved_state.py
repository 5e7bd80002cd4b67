"""Restores and saves a run's ledger. Nothing that goes wrong here stops moderation."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta
from itertools import islice
from pathlib import Path
from tempfile import TemporaryDirectory

from comity.bot.context import RunContext
from comity.bot.outcome import Outcome
from comity.github import artifacts
from comity.github.client import GitHub
from comity.ledger import state
from comity.ledger.records import ArtifactRecord
from comity.ledger.store import Ledger, LedgerError


def working_ledger(folder: Path | None, outcome: Outcome, *, dry_run: bool) -> Ledger:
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


def restore(
    ledger: Ledger,
    github: GitHub,
    repository: str,
    key: str | None,
    outcome: Outcome,
    *,
    thorough: bool,
) -> None:
    """Merge each artifact that the ledger does not yet include.

    The newest names those that it includes, so one download is usual. Overlapping runs leave
    several. A thorough run looks further back, and tries the unusable ones again.
    """
    listed, downloads = (1000, 100) if thorough else (100, 10)

    def is_due(artifact: str) -> bool:
        seen = ledger.latest(ArtifactRecord, subject=artifact)
        return seen is None or (thorough and seen.outcome == "unusable")

    found = []
    with outcome.optional("saved state (the workflow needs `actions: read`)"):
        found = artifacts.saved_states(github, repository, listed)
    # The filter is lazy, so each merge can spare the downloads that would follow it.
    for artifact in islice(filter(is_due, found), downloads):
        with outcome.optional(f"artifact {artifact}"):
            try:
                _merge(ledger, github, repository, artifact, key)
            except LedgerError as error:
                outcome.warn(f"{error}. It is left as it is, and this run goes on without it.")
                ledger.note(ArtifactRecord(subject=artifact, outcome="unusable"))
            else:
                ledger.note(ArtifactRecord(subject=artifact, outcome="merged"))


def save(run: RunContext) -> None:
    """Drop old records, and write the copy that the workflow uploads."""
    settings = run.settings
    if settings.dry_run or settings.state is None:
        return
    try:
        run.ledger.prune(datetime.now(UTC) - timedelta(days=run.config.state.keep_days))
        run.outcome.state = state.publish(
            run.ledger, settings.state, settings.state_key, private=run.is_private
        )
    except LedgerError as error:
        run.outcome.error(str(error))


def _merge(ledger: Ledger, github: GitHub, repository: str, artifact: str, key: str | None) -> None:
    name = f"Artifact {artifact}"
    with TemporaryDirectory(prefix="comity-") as scratch:
        if not artifacts.download(github, repository, artifact, archive := Path(scratch, "zip")):
            raise LedgerError(f"{name}: larger than the limit of {artifacts.LARGEST >> 20} MiB")
        state.absorb(ledger, archive, key, name)
