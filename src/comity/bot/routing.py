"""Chooses the work that an event and the settings ask for."""

from __future__ import annotations

from functools import partial

from comity.bot import weekly
from comity.bot.assembly import moderator_for
from comity.bot.context import RunContext
from comity.bot.desk.round import Round
from comity.bot.digest import publish_digest
from comity.bot.moderator import Moderator
from comity.bot.relay import relay
from comity.bot.sweep import OVERLAP, Sweeper
from comity.bot.upkeep.keeper import Keeper
from comity.bot.visit import Visit
from comity.core.errors import InputError
from comity.desk import forgetting
from comity.desk.notice import AlertError
from comity.github import lookups
from comity.github.threads import locate
from comity.ledger import people
from comity.ledger.threads import record_deletions

_DESK = "desk"
"""Given as the thread, it makes a run follow the committee's decisions and do nothing else."""


def route(run: RunContext) -> None:
    settings, event = run.settings, run.event
    if settings.forget:
        _forget(run, settings.forget)
    elif not settings.thread and event.route not in ("thread", "relay"):
        _on_repository(run)
    elif not settings.reads_threads:
        run.outcome.remark("No role of this step reads threads.")
    elif (settings.thread or "").strip().lower() == _DESK:
        if not run.desk:
            raise InputError("there is no desk to read: set COMITY_ALERT_REPOSITORY")
        _go_round_the_desk(run, moderator_for(run))
    elif settings.thread:
        moderator_for(run).visit(Visit(locate(run.github, event.repository, settings.thread)))
    elif event.route == "relay":
        relay(Sweeper(moderator_for(run), event.repository))
    else:
        _on_thread(run, Visit.of(event))


def _on_repository(run: RunContext) -> None:
    """The code of conduct comes first, because the sweep hides only what its flags cover."""
    if run.settings.keeps_conduct:
        Keeper(run).work()
    if run.settings.reads_threads and run.event.route != "push":
        moderator = moderator_for(run)
        _sweep(run, moderator)
        if run.event.route == "schedule":
            publish_digest(run)
            weekly.deliver(run, moderator.executor.alerter)
        if probation := moderator.executor.probation:
            probation.examine()


def _on_thread(run: RunContext, visit: Visit) -> None:
    if visit.deleted and visit.comment and visit.comment.kind == "opening":
        record_deletions(run.ledger, visit.reference.id)
    else:
        moderator_for(run).visit(visit)


def _sweep(run: RunContext, moderator: Moderator) -> None:
    """The committee's decisions come first, because they teach the judge."""
    sweep, alerter = Sweeper(moderator, run.event.repository), moderator.executor.alerter
    last_sweep = sweep.start_of(sweep.name) + OVERLAP
    _go_round_the_desk(run, moderator)
    if not sweep.must_yield():
        sweep.queue_changes()
        if run.event.route == "dispatch":
            sweep.queue_everything()
        sweep.work()
    if alerter.channels and not run.settings.dry_run:
        for situation in run.outcome.situations if moderator.marks_handled else ():
            alerter.hold_again(situation, last_sweep)
        alerter.send_held()


def _go_round_the_desk(run: RunContext, moderator: Moderator) -> None:
    alerter = moderator.executor.alerter
    if alerter.clerk and moderator.judges and not run.settings.dry_run:
        Round(alerter.clerk, moderator.visit, alerter.tell).work()


def _forget(run: RunContext, login: str) -> None:
    count = people.forget(run.ledger, login, partial(lookups.posts, run.github))
    run.outcome.remark(f"Contributions forgotten: {count}.")
    if run.desk and not run.settings.dry_run:
        try:
            forgetting.forget(run.desk, login)
        except AlertError as error:
            run.outcome.error(f"The desk has not forgotten them, so run this again: {error}")
    run.outcome.remark(forgetting.LEFT_TO_PEOPLE)
