"""`comity init`: writes a repository's workflow and config."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path
from typing import get_args

import click

from comity.cli import output
from comity.core.errors import InputError
from comity.policy.config import Mode
from comity.policy.config_file import DEFAULT_PATH
from comity.setup import cost, templates
from comity.setup.alert_checks import ADVISE_NEEDS_A_KEY
from comity.setup.checkout import Checkout
from comity.setup.file_checks import config_path
from comity.setup.origin import PLACEHOLDER, Origin, installed_origin
from comity.setup.result import ALLOW_PULL_REQUESTS
from comity.setup.templates import Template


@click.command()
@click.argument(
    "folder", default=".", type=click.Path(exists=True, file_okay=False, path_type=Path)
)
@click.option(
    "--template",
    type=click.Choice(get_args(Template), case_sensitive=False),
    default="all-in-one",
    show_default=True,
    help="The workflow to write.",
)
@click.option(
    "--mode",
    type=click.Choice(get_args(Mode), case_sensitive=False),
    help="The mode in a new config, in place of the template's: assist, or observe.",
)
@click.option(
    "--action",
    metavar="OWNER/REPO@REF",
    help="Where the workflow finds Comity, in place of where this copy was installed from.",
)
@click.option("--force", is_flag=True, help="Replace the workflows. A config is always kept.")
def command(
    folder: Path, template: Template, mode: Mode | None, action: str | None, force: bool
) -> None:
    """Write the workflows and a short config for the repository that FOLDER is in.

    \b
    Examples:
      comity init
      comity init --mode advise
      comity init --template observe-only
      comity init --action my-org/comity@v1 --force
    """
    if mode == "advise" and template in ("observe-only", "code-of-conduct"):
        raise click.UsageError(f"the template {template} sends no alerts, so it cannot advise")
    checkout = Checkout.around(folder)
    root = checkout.root
    origin = Origin.parse(action) if action else installed_origin() or PLACEHOLDER
    if not checkout.has_git:
        output.warn(f"{root} is not in a Git repository.")

    workflows = templates.workflow_texts(template, origin, checkout.default_branch())
    config = config_path(root)
    for name in workflows if config else (*workflows, DEFAULT_PATH):
        if not (root / name).resolve().is_relative_to(root):
            raise InputError(f"{name}: a link leads out of the repository, so nothing was written")
    _write_workflows(root, workflows, origin, force)
    for name in sorted(templates.leftovers(template)):
        if (root / name).exists():
            output.warn(f"{name} does not go with this template: delete it.")
    if config:
        click.echo(f"Kept {config} as it is." + (f" Set `mode: {mode}` in it." if mode else ""))
    else:
        mode = mode or ("observe" if template == "observe-only" else "assist")
        _write(root / DEFAULT_PATH, templates.config_text(mode, origin))
        click.echo(f"Wrote {DEFAULT_PATH}.")

    click.echo("\nNext:")
    for number, step in enumerate(_next_steps(template, mode, origin), 1):
        click.echo(output.wrapped(step, 5, f"  {number}."))


def _write_workflows(root: Path, workflows: dict[str, str], origin: Origin, force: bool) -> None:
    stale = [name for name, text in workflows.items() if not _holds(root / name, text)]
    if not force and (taken := [name for name in stale if (root / name).exists()]):
        raise InputError(f"{taken[0]} exists, so nothing was written: --force replaces it")
    for name, text in workflows.items():
        if name in stale:
            _write(root / name, text)
            click.echo(f"Wrote {name}, which uses {origin}.")
        else:
            click.echo(f"{name} is up to date.")


def _holds(path: Path, text: str) -> bool:
    """Git may have changed the line endings."""
    return path.is_file() and path.read_bytes().splitlines() == text.encode().splitlines()


def _write(path: Path, text: str) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(text.encode())


def _next_steps(template: Template, mode: Mode | None, origin: Origin) -> Iterator[str]:
    if origin == PLACEHOLDER:
        yield (
            f"This copy of Comity did not come from GitHub, so {PLACEHOLDER} is a placeholder. "
            "Replace it, or run this again with --force and --action OWNER/REPO@REF."
        )
    yield "Commit these files, and push them to the default branch."
    if template != "observe-only" and mode != "advise":
        yield ALLOW_PULL_REQUESTS
    yield (
        "If actions are restricted under Settings > Actions > General, allow "
        f"{origin.repository}, actions/cache and actions/upload-artifact."
    )
    if mode == "advise":
        yield (
            "Advise mode needs an alert channel, or nobody will be told anything. Add a secret "
            "such as COMITY_SLACK_WEBHOOK under Settings > Secrets and variables > Actions. "
            "The workflow lists the others."
        )
        yield ADVISE_NEEDS_A_KEY
    elif template not in ("observe-only", "code-of-conduct"):
        yield (
            "For private alerts, add a secret under Settings > Secrets and variables > Actions, "
            "such as COMITY_SLACK_WEBHOOK. The workflow lists the others."
        )
    if template not in ("code-of-conduct", "manual"):
        yield f"Only a private repository pays for runs. {cost.Estimate(50)} {cost.CHEAPER}"
    yield "Run `comity doctor` to check it all, and to estimate the cost from your own history."
