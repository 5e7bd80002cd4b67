"""Lists Comity's public names, one a line.

At a release, `python -m tests.released.surface > tests/released/names.txt` adds the new ones.
"""

import inspect
import json
import re
from pathlib import Path
from tempfile import TemporaryDirectory

import click
import yaml
from click.testing import CliRunner

import comity
from comity.cli import main
from comity.policy.config_file import keys
from tests import samples, tools

HERE = Path(__file__).parent
_THREAD = tools.ROOT / "examples/thread.jsonl"
_VARIABLE = re.compile(r"\b(?:COMITY|GITHUB|GH|RUNNER)_[A-Z_]*[A-Z]\b|\bNO_COLOR\b")
_KEYED_BY_DATA = ("effects", "reaching", "covers", "details", "counts")
"""JSON objects whose keys depend on the input, and so are not fields."""


def exports():
    """Each export, its parameters with their positions, and a class's attributes."""
    for name in comity.__all__:
        export = getattr(comity, name)
        yield name
        if inspect.isfunction(export) or hasattr(export, "__dataclass_fields__"):
            yield from _parameters(name, export)
        if inspect.isclass(export):
            members = {*vars(export), *getattr(export, "__members__", ())}
            yield from (f"{name}.{each}" for each in members if not each.startswith("_"))


def _parameters(name, export):
    for place, each in enumerate(inspect.signature(export).parameters.values(), 1):
        yield f"{name}({each.name})"
        if each.kind is each.POSITIONAL_OR_KEYWORD:
            yield f"{name}({each.name}) at {place}"
        if each.default is not each.empty:
            yield f"{name}({each.name}) optional"


def _commands(command=main, path="comity"):
    yield path, command
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from _commands(command.get_command(context, name), f"{path} {name}")


def commands():
    """Each command, its flags, and the choices and the variable of each flag."""
    for path, command in _commands():
        yield path
        for option in (each for each in command.params if isinstance(each, click.Option)):
            for flag in (*option.opts, *option.secondary_opts):
                yield f"{path} {flag}"
                yield from (f"{path} {flag}={each}" for each in getattr(option.type, "choices", ()))
                if option.envvar:
                    yield f"{path} {flag} from {option.envvar}"


def variables():
    sources = [*Path(comity.__file__).parent.rglob("*.py"), tools.ROOT / "scripts/action/main.sh"]
    return {name for path in sources for name in _VARIABLE.findall(path.read_text("utf-8"))}


def actions():
    for path in tools.ACTIONS:
        action = yaml.safe_load(path.read_text("utf-8"))
        place = path.relative_to(tools.ROOT).as_posix()
        for part in ("inputs", "outputs"):
            yield from (f"{place} {part}.{name}" for name in action[part])


def json_fields():
    with TemporaryDirectory() as folder:
        ledger, hostile = HERE / "private.sqlite", Path(folder, "hostile.json")
        posts = [{"author": "ana", "body": samples.PLAIN}, {"author": "bo", "body": samples.INSULT}]
        hostile.write_text(json.dumps({"id": 1, "comments": posts}))
        invocations = {
            "classify": [_THREAD],
            "forecast": [_THREAD],
            "incivility": [_THREAD],
            "coach": [hostile, "--reply", "Sorry for the wait."],
            "coc check": [folder],
            "doctor": [folder],
            "scan": [_THREAD, "--state", Path(folder, "state")],
            "replay": [ledger],
            "report": [ledger],
            "report --rows threads": [ledger],
            "report --rows periods": [ledger],
        }
        for command, arguments in invocations.items():
            words = [*command.split(), *map(str, arguments), "--json"]
            unset = dict.fromkeys(tools.inherited())
            run = CliRunner().invoke(main, words, env=unset, catch_exceptions=False)
            for line in run.stdout.splitlines():
                yield from (f"{command}: {field}" for field in _fields(json.loads(line)))


def _fields(record, prefix=""):
    for name, value in record.items():
        yield prefix + name
        if isinstance(value, dict) and name not in _KEYED_BY_DATA:
            yield from _fields(value, f"{prefix}{name}.")


GROUPS = {
    "python": exports,
    "command": commands,
    "variable": variables,
    "action": actions,
    "config": keys,
    "json": json_fields,
}


def names(group):
    return {f"{group} {name}" for name in GROUPS[group]()}


if __name__ == "__main__":
    print("\n".join(name for group in GROUPS for name in sorted(names(group))))
