"""Lets an event's run say that sweeps have stopped, which GitHub does in a quiet repository."""

from __future__ import annotations

from datetime import UTC, datetime, timedelta

from comity.bot.context import RunContext
from comity.bot.state.restoring import Restorer
from comity.bot.sweep import SWEEP
from comity.ledger.records import Cursor

_FIRST_RUN = "first-run"
_SHORTEST_SILENCE = timedelta(hours=48)
_ADVICE = (
    "so lost events are not made up for. GitHub disables a scheduled workflow after 60 days "
    "without activity: enable it in the Actions tab, or add one with `comity init`."
)


def watch_sweeps(run: RunContext, restored: Restorer) -> None:
    if not restored.has_context or not run.settings.reads_threads:
        return
    repository, now = run.event.repository, datetime.now(UTC)
    cursors = list(run.ledger.current(Cursor, repository))
    swept = [cursor.at for cursor in cursors if cursor.subject.startswith(SWEEP)]
    first = [cursor.at for cursor in cursors if cursor.subject == _FIRST_RUN]
    silence = max(_SHORTEST_SILENCE, timedelta(hours=run.config.sweep.look_back_hours))
    if since := max(swept or first, default=None):
        if now - since > silence:
            run.outcome.warn(f"No sweep has run since {since:%Y-%m-%d}, {_ADVICE}")
        return
    run.ledger.note(Cursor(thread=repository, subject=_FIRST_RUN, value=""))
    if restored.has_seen_expired:
        run.outcome.warn(f"The saved state has expired and no sweep is on record, {_ADVICE}")
