"""The command line: parse, call, print. Each command is the `command` of a module here."""

from __future__ import annotations

import io
import os
import sys
from importlib import import_module
from typing import Any

import click

from comity.cli import output
from comity.core.errors import ComityError

COMMANDS = {
    "classify": "Judge each comment: positive, neutral or negative.",
    "forecast": "Forecast whether each thread will turn toxic.",
    "incivility": "Score how uncivil each thread is: low, medium or high.",
    "coach": "Try a reply before you post it.",
    "coc": "Check a code of conduct, or write one.",
    "run": "Handle the event of a GitHub workflow run.",
    "scan": "Read a community's history into the ledger.",
    "replay": "Show what Comity would have done.",
    "report": "Write a dashboard, or its rows as CSV or JSON.",
    "ledger": "Merge ledgers, forget a user or export dismissals.",
    "evaluate": "Score a model against your own labels.",
    "init": "Write the workflow and a short config.",
    "doctor": "Check the model, config, token and alert channels.",
}
"""With their lines in `comity --help`, which therefore imports none of them."""

_INTERRUPTED = 130
"""The status that a shell gives a command which Ctrl-C ended."""


class _Commands(click.Group):
    """Imports only the command that is asked for, because start-up is most of a run's time."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        command: click.Command = import_module(f"comity.cli.{cmd_name}").command
        return command

    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        with formatter.section("Commands"):
            formatter.write_dl(list(COMMANDS.items()))

    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except ComityError as error:
            raise click.ClickException(output.safe_lines(str(error))) from error
        except KeyboardInterrupt:
            click.echo("Interrupted.", err=True)
            ctx.exit(_INTERRUPTED)
        except BrokenPipeError:
            # The reader, such as `head`, has what it wanted.
            _discard_output()
            ctx.exit(0)
        except OSError as error:
            place = f"{error.filename}: " if error.filename else ""
            raise click.ClickException(output.safe(f"{place}{error.strerror or error}")) from error


def _discard_output() -> None:
    """Python flushes standard output as it exits, and would complain of the same pipe."""
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(package_name="comity")
@click.pass_context
def main(ctx: click.Context) -> None:
    """Keep GitHub conversations civil, with a model that runs on your own machine.

    \b
    Examples:
      comity forecast https://github.com/OWNER/REPO/issues/123
      comity classify comments.csv
      comity coc check .
      comity init

    Each command has its own --help.
    """
    from comity.core.environment import Environment

    if Environment.read().NO_COLOR:
        ctx.color = False
    if isinstance(sys.stdout, io.TextIOWrapper):
        # An emoji in a comment must not end the run on a terminal that lacks it.
        sys.stdout.reconfigure(errors="replace")
