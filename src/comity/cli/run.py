"""`comity run`: handles the event of a workflow run."""

from __future__ import annotations

import re
from pathlib import Path
from typing import cast, get_args

import click

from comity.analysis.analysts import ModelChoice
from comity.bot import orchestrator, step_summary
from comity.bot.collaborators import Collaborators
from comity.bot.outcome import Outcome
from comity.bot.settings import ROLES, Role, RunSettings
from comity.bot.upkeep import summary as conduct_summary
from comity.cli import output
from comity.cli.options import json_option, model_options
from comity.core.environment import Environment
from comity.core.errors import ComityError
from comity.github import workflow
from comity.policy.config import Mode
from comity.policy.effects import Effect


def _roles(_: click.Context, __: click.Parameter, values: tuple[str, ...]) -> tuple[Role, ...]:
    names = re.findall(r"[^\s,]+", " ".join(values).lower())
    if unknown := [name for name in names if name not in ROLES]:
        raise click.BadParameter(f"{unknown[0]!r} is not one of {', '.join(ROLES)}")
    return cast(tuple[Role, ...], tuple(names)) or ROLES


@click.command()
@click.option(
    "--dry-run",
    is_flag=True,
    envvar="COMITY_DRY_RUN",
    show_envvar=True,
    help="Print the plan, and write nothing to GitHub or the ledger.",
)
@json_option
@click.option(
    "--verbose",
    "-v",
    is_flag=True,
    envvar="COMITY_VERBOSE",
    show_envvar=True,
    help="Say why each effect is or is not planned. A workflow's debug logging turns it on too.",
)
@click.option(
    "--mode",
    type=click.Choice(get_args(Mode), case_sensitive=False),
    envvar="COMITY_MODE",
    show_envvar=True,
    help="Override the config's mode.",
)
@click.option(
    "--config",
    metavar="PATH",
    envvar="COMITY_CONFIG",
    show_envvar=True,
    help="The config's path on the default branch, in place of .github/comity.yml.",
)
@click.option(
    "--state",
    type=click.Path(file_okay=False, path_type=Path),
    envvar="COMITY_STATE",
    show_envvar=True,
    help="The state folder. On a runner it is $RUNNER_TEMP/comity-state; elsewhere there is none.",
)
@click.option(
    "--thread",
    metavar="NUMBER|URL",
    envvar="COMITY_THREAD",
    show_envvar=True,
    help="Check this one thread whole, whatever the event.",
)
@click.option(
    "--only",
    "roles",
    metavar="ROLE",
    multiple=True,
    callback=_roles,
    envvar="COMITY_ONLY",
    show_envvar=True,
    help=f"Run only these roles: {', '.join(ROLES)}.",
)
@click.option(
    "--wait-minutes",
    type=click.IntRange(min=0),
    default=0,
    envvar="COMITY_WAIT_MINUTES",
    show_envvar=True,
    help="How long a scheduled run may wait for the rate limit to be renewed.",
)
@model_options
@click.make_pass_decorator(Collaborators, ensure=True)
def command(
    collaborators: Collaborators,
    dry_run: bool,
    as_json: bool,
    verbose: bool,
    mode: Mode | None,
    config: str | None,
    state: Path | None,
    thread: str | None,
    roles: tuple[Role, ...],
    wait_minutes: int,
    choice: ModelChoice,
) -> None:
    """Handle the event of a GitHub workflow run, as the GITHUB_* variables describe it.

    \b
    Examples:
      comity run
      comity run --dry-run --json
      comity run --only derailment-forecaster --thread 12
    """
    environment = Environment.read()
    if state is None and environment.RUNNER_TEMP:
        state = Path(environment.RUNNER_TEMP, "comity-state")
    template = environment.COMITY_COVENANT_TEMPLATE
    settings = RunSettings(
        mode=mode,
        config=config,
        dry_run=dry_run,
        state=state,
        state_key=environment.COMITY_STATE_KEY or None,
        thread=(thread or "").strip() or None,
        roles=roles,
        account=environment.COMITY_ACCOUNT or None,
        forget=environment.COMITY_FORGET or None,
        covenant_template=Path(template) if template else None,
        choice=choice,
        wait_minutes=wait_minutes,
    )
    outcome = Outcome(on_warning=output.warn, on_error=output.error)
    if as_json:
        outcome.on_effect = _print_json
    if verbose or environment.RUNNER_DEBUG == "1":
        outcome.on_explanation = output.debug
    try:
        orchestrator.run(settings, environment, collaborators, outcome)
    except ComityError as error:
        outcome.error(str(error))
    finally:
        outcome = outcome.shown()
        _tell_workflow(environment, outcome, dry_run)
    if not as_json:
        _print_for_a_person(outcome)
    for remark in outcome.remarks:
        click.echo(output.safe(remark), err=as_json)
    if outcome.errors:
        raise SystemExit(1)


def _print_json(effect: Effect) -> None:
    output.print_json(effect.to_json())


def _print_for_a_person(outcome: Outcome) -> None:
    if finding := outcome.conduct:
        click.echo(output.safe(f"{finding.path or 'Code of conduct'}: {finding.status}"))
    for situation in outcome.situations:
        thread, forecast = situation.thread.id, situation.forecast
        level = f": {situation.level} ({forecast.probability:.2f})" if forecast else ""
        click.echo(output.safe(f"{thread}{level}"))
        for comment, verdict in situation.judged():
            if comment.id in situation.fresh:
                found = " ".join((verdict.classification, *verdict.flags))
                click.echo(f"  {output.safe(comment.id)}: {found}")
    for effect, status in outcome.effects:
        click.echo(output.safe(f"{status}: {effect.describe()} in {effect.thread}"))
    if outcome.mode and not (outcome.effects or outcome.errors or outcome.concealed):
        click.echo(f"Nothing to do, in {outcome.mode} mode.")


def _tell_workflow(environment: Environment, outcome: Outcome, dry_run: bool) -> None:
    if path := environment.GITHUB_OUTPUT:
        outputs = step_summary.outputs(outcome) | conduct_summary.outputs(outcome.conduct)
        outputs["report-path"] = str(outcome.page.resolve()) if outcome.page else ""
        workflow.write_outputs(Path(path), outputs)
    if path := environment.GITHUB_STEP_SUMMARY:
        summary = step_summary.summary(outcome, dry_run=dry_run)
        workflow.append(
            Path(path), summary + conduct_summary.section(outcome.conduct) + outcome.digest
        )
