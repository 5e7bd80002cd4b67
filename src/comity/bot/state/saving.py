"""Chooses what a run uploads, which is a snapshot, a fold or a delta, and writes it."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta

from comity.bot.context import RunContext
from comity.bot.state.manifest import Manifest, Scope
from comity.bot.state.restoring import Restorer, Source
from comity.github.artifacts import Artifact
from comity.ledger import retention, state
from comity.ledger.store import EVERYTHING, LedgerError

SNAPSHOT_EVERY = timedelta(days=10)

_SMALL = 2000
"""A ledger of no more records is not worth splitting."""
_FOLD_EVERY = timedelta(hours=36)
"""When no sweep has folded for this long, an event's run does."""
_ACTIVE = timedelta(days=3)
_DEEDS = {"effect", "command", "forgotten"}


def is_fold_due(restored: Restorer) -> bool:
    bases = [source.artifact for source in restored.of_scope("snapshot", "fold")]
    since = max(bases, key=_age_order) if bases else next(reversed(restored.listed), None)
    return since is not None and _is_older(since, _FOLD_EVERY)


def save(run: RunContext, restored: Restorer, *, least: Scope) -> None:
    """Write the file that the workflow uploads. It is `least` or more, if that was restored."""
    settings, ledger, parts = run.settings, run.ledger, restored.parts
    if settings.dry_run or settings.state is None:
        return
    now = datetime.now(UTC)
    try:
        is_blind = restored.was_cut_off and not restored.sources
        # Where findings are concealed, an upload must not show that there was an alert.
        if is_blind and not run.outcome.concealed and not parts.added_kinds() & _DEEDS:
            # The sweep will find all this again, and such uploads would bury the history.
            return
        scope, base = _choose(restored, least)
        name = str(base.artifact.id) if base else None
        if scope == "delta":
            selection = parts.delta(name, [each.thread.id for each in run.outcome.situations])
        else:
            retention.compact(ledger)
            retention.prune(ledger, now - timedelta(days=run.config.state.keep_days))
            selection = parts.fold(name, now - _ACTIVE) if name else EVERYTHING
        context = ""
        if scope == "snapshot":
            retention.drop_settled_backlog(ledger)
            context = parts.context(now - _ACTIVE) if parts.size() > _SMALL else ""
        if restored.has_everything:
            parts.keep_sources({str(number) for number in restored.sources})
        manifest: Manifest = restored.coverage(whole=scope != "delta").model_copy(
            update={"scope": scope, "base": base.artifact if base else None}
        )
        run.outcome.state = state.publish(
            ledger,
            settings.state,
            settings.state_key,
            private=run.is_private,
            selection=selection,
            manifest=manifest.model_dump_json(),
            context=context,
        )
        run.outcome.state_part = scope
    except LedgerError as error:
        run.outcome.error(str(error))


def _choose(restored: Restorer, least: Scope) -> tuple[Scope, Source | None]:
    snapshot = max(restored.of_scope("snapshot"), key=lambda each: each.size, default=None)
    is_whole = all(each.is_whole for each in restored.sources.values())
    if (
        least != "delta"
        and restored.has_context
        and is_whole
        and (snapshot or not restored.was_cut_off)
    ):
        is_due = not snapshot or _is_older(snapshot.artifact, SNAPSHOT_EVERY)
        if is_due or least == "snapshot" or restored.parts.size() <= _SMALL:
            return "snapshot", None
        return "fold", snapshot
    if snapshot and snapshot.size > _SMALL:
        # So that only this event's run has had to download the snapshot.
        return "fold", snapshot
    bases = restored.of_scope("snapshot", "fold")
    return "delta", max(bases, key=lambda each: _age_order(each.artifact), default=None)


def _age_order(artifact: Artifact) -> tuple[datetime, int]:
    return artifact.created_at, artifact.id


def _is_older(artifact: Artifact, age: timedelta) -> bool:
    """Or past a third of its retention, so that it is replaced well before it expires."""
    return datetime.now(UTC) - artifact.created_at >= min(age, artifact.retention / 3)
