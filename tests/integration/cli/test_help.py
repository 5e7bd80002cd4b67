import pytest
from click.testing import CliRunner

from comity.cli import COMMANDS, main

SUBCOMMANDS = ["coc check", "coc init", "evaluate threads", "evaluate comments"]


@pytest.mark.parametrize("name", [*COMMANDS, *SUBCOMMANDS])
def test_each_commands_help_has_examples_of_it(name):
    run = CliRunner().invoke(main, [*name.split(), "--help"], catch_exceptions=False)
    assert f"comity {name}" in run.stdout.partition("Examples:")[2]


def test_the_main_help_lists_every_command():
    listed = CliRunner().invoke(main, ["--help"]).stdout.partition("Commands:\n")[2]
    assert [line.split()[0] for line in listed.splitlines()] == list(COMMANDS)
