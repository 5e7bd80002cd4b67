"""Adds the digest and the dashboard to a scheduled run's outcome."""

from __future__ import annotations

from datetime import UTC, datetime

from comity.bot.context import RunContext
from comity.core.errors import ComityError


def publish_digest(run: RunContext) -> None:
    if run.outcome.concealed:
        return
    from comity.report import digest

    folder = None if run.settings.dry_run else run.settings.state
    try:
        made = digest.publish(
            run.ledger, run.config, datetime.now(UTC), folder, private=run.is_private
        )
    except ComityError as error:
        run.outcome.warn(f"Going on without the digest: {error}")
    else:
        run.outcome.digest, run.outcome.page = made.markdown, made.page
