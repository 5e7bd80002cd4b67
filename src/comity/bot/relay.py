"""Visits the pull requests of forks, after a run that one of them started and that could not act.

The event only wakes Comity. Nothing in it is read, because the fork can shape it.
"""

from __future__ import annotations

from datetime import UTC, datetime
from itertools import islice

from comity.bot.sweep import OVERLAP, Sweeper
from comity.bot.visit import Visit
from comity.github.client import GitHubError, RateLimited
from comity.github.sweep import changed_forks
from comity.ledger.records import Cursor

_MOST_VISITS = 10
"""The most recently changed ones. The sweep takes any others."""


def relay(sweeper: Sweeper) -> None:
    moderator, repository, now = sweeper.moderator, sweeper.repository, datetime.now(UTC)
    name = f"relay:{sweeper.name}"
    since = sweeper.start_of(name, sweeper.name)
    try:
        changed = list(islice(changed_forks(moderator.github, repository, since), _MOST_VISITS))
        for reference in changed:
            try:
                moderator.visit(Visit(reference, since=since))
            except RateLimited:
                raise
            except GitHubError as error:
                moderator.outcome.error(f"{reference.id}: {error}")
    except RateLimited as error:
        moderator.outcome.warn(f"Forks wait for a later run: {error}")
    else:
        reached = (now - OVERLAP).isoformat()
        moderator.ledger.note(Cursor(thread=repository, subject=name, value=reached))
