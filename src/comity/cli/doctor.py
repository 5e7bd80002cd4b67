"""`comity doctor`: checks a set-up, and says how to mend it."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

import click

from comity.analysis.analysts import ModelChoice
from comity.cli import output
from comity.cli.options import json_option, model_options
from comity.core.environment import Environment
from comity.core.errors import InputError
from comity.github.client import GitHub
from comity.github.references import REPOSITORY
from comity.setup.alert_checks import check_alerts
from comity.setup.checkout import Checkout
from comity.setup.conduct_checks import check_conduct
from comity.setup.file_checks import check_config, check_workflows
from comity.setup.github_checks import check_github
from comity.setup.model_checks import check_models
from comity.setup.result import CheckResult

_COLOURS = {"ok": "green", "skipped": None, "warning": "yellow", "problem": "red"}
_MARGIN = 22


@click.command()
@click.argument(
    "folder", default=".", type=click.Path(exists=True, file_okay=False, path_type=Path)
)
@click.option(
    "--repository",
    metavar="OWNER/REPO",
    envvar="GITHUB_REPOSITORY",
    show_envvar=True,
    help="The repository on GitHub, in place of the checkout's remote.",
)
@click.option(
    "--config",
    metavar="PATH",
    envvar="COMITY_CONFIG",
    show_envvar=True,
    help="The config's path in the repository, in place of .github/comity.yml.",
)
@click.option("--send-alert", is_flag=True, help="Send a test alert through each channel.")
@json_option
@model_options
def command(
    folder: Path,
    repository: str | None,
    config: str | None,
    send_alert: bool,
    as_json: bool,
    choice: ModelChoice,
) -> None:
    """Check the model, config, code of conduct, workflows, token, permissions and alert channels.

    The exit status is 1 if there is a problem, and 0 if there are only warnings.

    \b
    Examples:
      comity doctor
      GITHUB_TOKEN=$(gh auth token) comity doctor
      COMITY_SLACK_WEBHOOK=... comity doctor --send-alert
    """
    if repository and not re.fullmatch(REPOSITORY, repository, re.ASCII):
        raise click.BadParameter("it should be OWNER/REPO", param_hint="--repository")
    counts: Counter[str] = Counter()
    for finding in _examine(Checkout.around(folder), repository, config, choice, send_alert):
        counts[finding.status] += 1
        if as_json:
            output.print_json(asdict(finding))
        else:
            _print(finding)
    if not as_json:
        problems, warnings = (output.counted(counts[s], s) for s in ("problem", "warning"))
        click.echo(f"\n{problems}, {warnings}, {counts['skipped']} skipped.")
    if counts["problem"]:
        raise SystemExit(1)


def _examine(
    checkout: Checkout, repository: str | None, path: str | None, choice: ModelChoice, send: bool
) -> Iterator[CheckResult]:
    yield from check_models(choice)
    config, findings = check_config(checkout.root, path)
    yield from findings
    yield from check_conduct(checkout.root)
    workflows, findings = check_workflows(checkout.root, config.mode)
    yield from findings
    try:
        environment = Environment.read()
        github = GitHub.from_environment(environment)
        repository = repository or checkout.repository()
        yield from check_github(github, repository, workflows, config.mode)
        modes = {step.mode or config.mode for workflow in workflows for step in workflow.steps}
        mode = "advise" if "advise" in modes else config.mode
        yield from check_alerts(environment, github, mode, send=send)
    except InputError as error:
        yield CheckResult("token", "problem", str(error), "Correct that variable, and check again.")


def _print(finding: CheckResult) -> None:
    lines = output.wrapped(finding.message, _MARGIN, f"{finding.status:<9}{finding.check}")
    status = click.style(finding.status, fg=_COLOURS[finding.status])
    click.echo(status + lines.removeprefix(finding.status))
    if finding.remedy:
        click.echo(output.wrapped(finding.remedy, _MARGIN))
