"""Chooses the work that an event and the settings ask for."""

from __future__ import annotations

from functools import partial

from comity.bot.assembly import moderator_for
from comity.bot.context import RunContext
from comity.bot.digest import publish_digest
from comity.bot.relay import relay
from comity.bot.sweep import Sweeper
from comity.bot.upkeep.keeper import Keeper
from comity.bot.visit import Visit
from comity.github import lookups
from comity.github.threads import locate
from comity.ledger import people
from comity.ledger.threads import record_deletions


def route(run: RunContext) -> None:
    settings, event = run.settings, run.event
    if settings.forget:
        _forget(run, settings.forget)
    elif not settings.thread and event.route not in ("thread", "relay"):
        _on_repository(run)
    elif not settings.reads_threads:
        run.outcome.remark("No role of this step reads threads.")
    elif settings.thread:
        moderator_for(run).visit(Visit(locate(run.github, event.repository, settings.thread)))
    elif event.route == "relay":
        relay(Sweeper(moderator_for(run), event.repository))
    else:
        _on_thread(run, Visit.of(event))


def _on_repository(run: RunContext) -> None:
    """The code of conduct comes first, because the sweep judges against its flags."""
    if run.settings.keeps_conduct:
        Keeper(run).work()
    if run.settings.reads_threads and run.event.route != "push":
        _sweep(run, everything=run.event.route == "dispatch")
        if run.event.route == "schedule":
            publish_digest(run)


def _on_thread(run: RunContext, visit: Visit) -> None:
    if visit.deleted and visit.comment and visit.comment.kind == "opening":
        record_deletions(run.ledger, visit.reference.id)
    else:
        moderator_for(run).visit(visit)


def _sweep(run: RunContext, *, everything: bool) -> None:
    sweep = Sweeper(moderator_for(run), run.event.repository)
    if sweep.must_yield():
        return
    sweep.queue_changes()
    if everything:
        sweep.queue_everything()
    sweep.work()


def _forget(run: RunContext, login: str) -> None:
    count = people.forget(run.ledger, login, partial(lookups.posts, run.github))
    run.outcome.remark(f"Contributions forgotten: {count}.")
