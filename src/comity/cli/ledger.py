"""`comity ledger`: fetches and merges ledgers, forgets a user and exports dismissals."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from pathlib import Path

import click

from comity.cli import output
from comity.cli.options import state_key
from comity.core.environment import Environment
from comity.core.errors import InputError
from comity.core.thread import Comment
from comity.ledger import people, retention, state
from comity.ledger.store import Ledger, LedgerError

_SOURCE = click.Path(exists=True, path_type=Path)


@click.group()
def command() -> None:
    """Look after the ledger. COMITY_STATE_KEY opens an encrypted one.

    A SOURCE is a state folder, a ledger file or a downloaded artifact, and is only read.

    \b
    Examples:
      comity ledger fetch OWNER/REPO --into state
      comity ledger merge comity-state.zip shard-*/ --into state
      comity ledger forget octocat --state state
      comity ledger dismissals state > examples.jsonl
    """


@command.command()
@click.argument("sources", metavar="SOURCE...", nargs=-1, required=True, type=_SOURCE)
@click.option(
    "--into",
    "folder",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The state folder to add them to. It is made if it is missing.",
)
def merge(sources: tuple[Path, ...], folder: Path) -> None:
    """Add every record of each SOURCE to a state folder's ledger."""
    merged = 0
    with state.open_ledger(folder) as ledger:
        for source in sources:
            try:
                if source.resolve() not in (folder.resolve(), (folder / state.LEDGER).resolve()):
                    state.absorb(ledger, source, state_key())
                merged += 1
            except LedgerError as error:
                output.error(str(error))
    click.echo(f"Merged {output.counted(merged, 'ledger')} into {output.safe(folder)}.")
    if merged < len(sources):
        raise click.exceptions.Exit(1)


@command.command()
@click.argument("repository", metavar="OWNER/REPO")
@click.option(
    "--into",
    "folder",
    required=True,
    type=click.Path(file_okay=False, path_type=Path),
    help="The state folder to add it to. It is made if it is missing.",
)
def fetch(repository: str, folder: Path) -> None:
    """Download all the state that a repository's workflow runs have saved."""
    from comity.bot.outcome import Outcome
    from comity.bot.state.restoring import Restorer
    from comity.github.client import GitHub
    from comity.github.references import REPOSITORY

    if not re.fullmatch(REPOSITORY, repository, re.ASCII):
        raise click.BadParameter("it should be OWNER/REPO")
    github = GitHub.from_environment(Environment.read())
    if not github.token:
        raise InputError("GitHub gives artifacts only to those with a token: set GITHUB_TOKEN")
    outcome = Outcome(on_warning=output.warn)
    with state.open_ledger(folder) as ledger:
        restored = Restorer(ledger, github, repository, state_key(), outcome)
        restored.restore_context()
        restored.restore_everything()
        retention.compact(ledger)
    merged = output.counted(len(restored.sources), "artifact")
    click.echo(f"Merged {merged} into {output.safe(folder)}.")
    if outcome.warnings:
        raise click.exceptions.Exit(1)


@command.command()
@click.argument("login")
@click.option(
    "--state",
    "folder",
    required=True,
    envvar="COMITY_STATE",
    show_envvar=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="The state folder.",
)
def forget(login: str, folder: Path) -> None:
    """Drop every record of LOGIN's contributions, here and wherever this ledger is merged."""
    if not (folder / state.LEDGER).exists():
        raise InputError(f"{folder}: there is no ledger here; `comity ledger merge` makes one")
    with state.open_ledger(folder) as ledger:
        count = people.forget(ledger, login, _look_up)
        if (folder / state.UPLOAD).exists():
            state.publish(ledger, folder, state_key(), private=False)
    click.echo(f"Forgot {output.counted(count, 'contribution')}.")
    _forget_on_desk(login)


@command.command()
@click.argument("source", type=_SOURCE)
def dismissals(source: Path) -> None:
    """Print each dismissed finding in SOURCE as a labelled example, in JSON Lines."""
    with Ledger() as ledger:
        state.absorb(ledger, source, state_key())
        for example in people.examples(ledger, _look_up):
            if example["body"] is None:
                output.warn(f"{example['id']} is left out: it has since been edited or deleted")
            else:
                output.print_json(example)


def _forget_on_desk(login: str) -> None:
    from comity.desk import forgetting
    from comity.desk.channels import desk_from
    from comity.github.client import GitHub

    environment = Environment.read()
    if desk := desk_from(environment, GitHub.from_environment(environment)):
        click.echo(
            f"Cleaned {output.counted(forgetting.forget(desk, login), 'issue')} on the desk."
        )
    else:
        click.echo("No desk was cleaned, as COMITY_ALERT_REPOSITORY is not set.")
    click.echo(output.wrapped(forgetting.LEFT_TO_PEOPLE))


def _look_up(node_ids: Sequence[str]) -> Mapping[str, Comment]:
    from comity.github.client import GitHub
    from comity.github.lookups import posts

    github = GitHub.from_environment(Environment.read())
    if not github.token:
        raise InputError(
            "a public ledger holds no words or logins, so GitHub must be asked: set GITHUB_TOKEN"
        )
    return posts(github, node_ids)
