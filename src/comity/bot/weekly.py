"""Once a week, sends the digest to the private channels and the dashboard to the desk."""

from __future__ import annotations

from datetime import UTC, datetime

from comity.bot.alerting import Alerter
from comity.bot.context import RunContext
from comity.desk.cases import Desk
from comity.desk.notice import AlertError, Notice, alert_key
from comity.ledger.records import Cursor
from comity.policy.markers import Marker

_DIGEST, _DASHBOARD = "digest", "dashboard"
_WEEK_IN_DAYS = 7
_NO_FINDINGS = "Without COMITY_STATE_KEY, advise mode keeps no findings to count."


def deliver(run: RunContext, alerter: Alerter) -> None:
    """The first digest follows the first sweep by a week, so lost state never repeats one."""
    now = datetime.now(UTC)
    if run.settings.dry_run or run.config.mode == "observe" or not alerter.reaches_anyone:
        return
    desk = run.desk if alerter.clerk and not alerter.clerk.failure else None
    has_findings = not run.outcome.concealed or bool(run.settings.state_key)
    if desk and has_findings and _days_since(run, _DASHBOARD, now) not in range(_WEEK_IN_DAYS):
        _put_dashboard(run, desk, now)
    if not run.config.digest:
        return
    days = _days_since(run, _DIGEST, now)
    if days is None or (days >= _WEEK_IN_DAYS and _send(run, alerter, desk, has_findings, now)):
        _mark(run, _DIGEST, now)


def _days_since(run: RunContext, job: str, now: datetime) -> int | None:
    last = run.ledger.latest(Cursor, run.event.repository, subject=job)
    return (now.date() - datetime.fromisoformat(last.value).date()).days if last else None


def _mark(run: RunContext, job: str, now: datetime) -> None:
    run.ledger.note(Cursor(thread=run.event.repository, subject=job, value=now.isoformat()))


def _page_path(run: RunContext) -> str:
    return f"dashboards/{run.event.repository}.html"


def _put_dashboard(run: RunContext, desk: Desk, now: datetime) -> None:
    from comity.report import audit, dashboard
    from comity.report.overview import overview_of

    run.ledger.purge()
    page = dashboard.render(overview_of(run.ledger, run.config, now), audit.trail(run.ledger))
    try:
        content = page.encode(errors="replace")
        desk.repository.put_file(_page_path(run), content, "Update the dashboard")
    except AlertError as error:
        run.outcome.warn(f"The dashboard is not delivered to the desk: {error}")
    else:
        _mark(run, _DASHBOARD, now)


def _send(
    run: RunContext, alerter: Alerter, desk: Desk | None, has_findings: bool, now: datetime
) -> bool:
    from comity.report import weekly
    from comity.report.overview import overview_of

    project, lines = run.event.repository, [_NO_FINDINGS]
    if has_findings:
        lines = list(weekly.of_threads(run.ledger, overview_of(run.ledger, run.config, now), now))
    if desk:
        lines += ["", *weekly.of_cases(desk.of_project(project), now)]
        if _days_since(run, _DASHBOARD, now) is not None:
            lines += ["", f"The dashboard is on the desk, in {_page_path(run)}."]
    key = alert_key(project, _DIGEST, now.date().isoformat())
    notice = Notice(f"Comity's weekly digest for {project}", "\n".join(lines), "", key)
    is_told = alerter.tell(notice)
    return (desk is not None and _post(run, desk, notice)) or is_told


def _post(run: RunContext, desk: Desk, notice: Notice) -> bool:
    """Every week's is a comment in one issue, so that the desk's other issues are its cases."""
    marker = Marker(_DIGEST, run.event.repository)
    try:
        if issue := next((each for each in desk.issues if each.marker == marker), None):
            desk.repository.comment(issue, notice.body)
        else:
            desk.repository.open(notice.subject, marker.on(notice.body))
    except AlertError as error:
        run.outcome.error(f"The weekly digest was not delivered: {error}")
        return False
    return True
