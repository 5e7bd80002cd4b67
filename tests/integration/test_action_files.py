"""The actions and templates, held against the linters, the code, the docs and each other."""

import re
import tomllib
from typing import get_args

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from comity.bot import step_summary
from comity.bot.outcome import Outcome
from comity.bot.settings import ROLES
from comity.setup.templates import FILES, Template
from tests import tools
from tests.tools import ACTIONS, ROOT, TEMPLATES

WORKFLOWS = [*TEMPLATES, *ROOT.glob(".github/workflows/*.yml")]
SCRIPTS = ROOT / "scripts/action"
DOCS = ROOT / "docs/actions.md"

each_action = pytest.mark.parametrize("path", ACTIONS, ids=lambda path: path.parent.name)


def load(path):
    return yaml.load(path.read_text(encoding="utf-8"), yaml.BaseLoader)


def role_of(path):
    return "root" if path.parent == ROOT else path.parent.name


def documented(heading):
    """The rows of the table under a heading, by their first cell."""
    section = DOCS.read_text(encoding="utf-8").partition(f"## {heading}\n")[2].partition("\n#")[0]
    rows = [line.strip("|").split("|") for line in section.splitlines() if line.startswith("| `")]
    return {row[0].strip("` "): [cell.strip() for cell in row[1:]] for row in rows}


def test_actionlint(tmp_path):
    """It checks an action, and what a workflow gives it, only where that is used by its path."""
    tools.git(tmp_path, "init")
    for action in ACTIONS:
        copy = tmp_path / action.relative_to(ROOT)
        copy.parent.mkdir(parents=True, exist_ok=True)
        copy.write_bytes(action.read_bytes())
    (folder := tmp_path / ".github/workflows").mkdir(parents=True)
    for workflow in WORKFLOWS:
        text = re.sub(r"OWNER/comity/?(\S*)@main", r"./\1", workflow.read_text(encoding="utf-8"))
        (folder / workflow.name).write_text(text, encoding="utf-8")
    assert tools.run("actionlint", cwd=tmp_path).stdout == ""
    assert tools.run("actionlint", *WORKFLOWS, cwd=ROOT).stdout == ""


def test_zizmor():
    done = tools.run("zizmor", "--offline", "--strict-collection", *ACTIONS, *WORKFLOWS, cwd=ROOT)
    assert "No findings" in done.stdout


@pytest.mark.parametrize(("schema", "files"), [("actions", ACTIONS), ("workflows", WORKFLOWS)])
def test_the_schema(schema, files):
    done = tools.run("check-jsonschema", "--builtin-schema", f"vendor.github-{schema}", *files)
    assert done.stdout.startswith("ok")


def test_shellcheck():
    scripts = (ROOT / ".ci/run", *ROOT.glob("scripts/**/*.sh"))
    assert tools.run("shellcheck", *scripts).stdout == ""


def test_each_role_has_an_action_and_each_template_a_name():
    assert {role_of(path) for path in ACTIONS} == {"root", *ROLES}
    assert FILES.keys() == set(get_args(Template)) == {*documented("Templates")}
    assert {path.stem for path in TEMPLATES} == {
        n for each in FILES.values() for n in each.values()
    }


@each_action
def test_every_input_is_handed_on_as_a_variable_that_comity_reads(path):
    """act hands inputs on by itself, so it would hide a missing line."""
    action = load(path)
    [step] = [step for step in action["runs"]["steps"] if step.get("id") == "comity"]
    names = action["inputs"].keys() - {"github-token", "retention-days"}
    variables = {name.upper().replace("-", "_"): f"${{{{ inputs.{name} }}}}" for name in names}
    expected = {f"INPUT_{name}": value for name, value in variables.items()}
    assert step["env"] == {"GITHUB_TOKEN": "${{ inputs.github-token }}", **expected}
    assert step["run"].endswith(" run" if path.parent == ROOT else f" --only {role_of(path)}")

    known = tools.run("comity", "run", "--help").stdout + "".join(
        file.read_text(encoding="utf-8") for file in ROOT.glob("src/comity/**/*.py")
    )
    assert [name for name in variables if not re.search(rf"COMITY_{name}\b", known)] == []


@each_action
def test_no_expression_reaches_a_shell_and_outside_actions_are_pinned_as_documented(path):
    pins = {f"{name}@{row[1].strip('`')}" for name, row in documented("Pins").items()}
    for step in load(path)["runs"]["steps"]:
        assert step["uses"] in pins if "uses" in step else "${{" not in step["run"]
        assert step.get("run", "exec ").startswith("exec "), "or a cancellation would not arrive"


@each_action
def test_the_actions_agree_with_the_root(path):
    root, action = load(ACTIONS[0]), load(path)
    for part in ("inputs", "outputs"):
        assert action[part] == {name: root[part][name] for name in action[part]}
    shared = [step for step in action["runs"]["steps"] if "uses" in step]
    assert all(step in root["runs"]["steps"] for step in shared)
    assert action["runs"]["steps"][-1]["if"].startswith("always() && ")


def test_the_root_passes_on_every_output_of_a_run():
    outputs = load(ACTIONS[0])["outputs"]
    assert step_summary.outputs(Outcome()).keys() - {"state-name", "state-part"} <= outputs.keys()
    for name, output in outputs.items():
        assert output["value"] == f"${{{{ steps.comity.outputs.{name} }}}}"


@pytest.mark.parametrize("part", ["inputs", "outputs"])
def test_the_docs_list_what_each_action_has(part):
    rows = documented(part.title())
    assert list(rows) == list(load(ACTIONS[0])[part])
    for name, row in rows.items():
        owners = {role_of(path) for path in ACTIONS if name in load(path)[part]}
        stated = {"root", *(ROLES if row[0] == "all" else re.findall("`(.+?)`", row[0]))}
        assert stated == owners, name
        if part == "inputs":
            assert row[1].strip("`") == load(ACTIONS[0])[part][name].get("default", ""), name


def test_only_a_run_that_no_outsider_starts_may_write_contents():
    readme = re.findall(r"```yaml\n(name: .*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    texts = [*readme, *(path.read_text() for path in TEMPLATES)]
    assert len(readme) == 2
    for workflow in (yaml.load(text, yaml.BaseLoader) for text in texts):
        by_outsiders = workflow["on"].keys() - {"push", "schedule", "workflow_dispatch"}
        assert "schedule" not in workflow["on"] or len(workflow["on"]) == 1
        for job in workflow["jobs"].values():
            if (
                by_outsiders
                and job.get("permissions", workflow["permissions"])["contents"] == "write"
            ):
                assert job["if"].startswith('contains(fromJSON(\'["push", "workflow_dispatch"]')


@pytest.mark.parametrize("name", FILES["observe-only"].values())
def test_observing_needs_no_right_to_write(name):
    workflow = load(ROOT / f"workflows-templates/{name}.yml")
    [job] = workflow["jobs"].values()
    assert workflow["permissions"] == {} and set(job["permissions"].values()) == {"read"}


def test_the_relay_follows_the_workflow_that_hears_pull_requests():
    for files in (files for files in FILES.values() if "comity-forks" in files):
        main, relay = (
            load(ROOT / f"workflows-templates/{files[name]}.yml")
            for name in ("comity", "comity-forks")
        )
        assert relay["on"]["workflow_run"]["workflows"] == [main["name"]] != [relay["name"]]
        assert [step["uses"] for step in relay["jobs"]["forks"]["steps"]] == ["OWNER/comity@main"]


def test_the_pins_satisfy_the_project_and_name_no_registry():
    text = (SCRIPTS / "requirements.txt").read_text() + (SCRIPTS / "llama-source.txt").read_text()
    entries = [line for line in text.replace("\\\n", "").splitlines() if not line.startswith("#")]
    assert all(re.match(r"[\w-]+==.*--hash=sha256:", entry) for entry in entries)
    assert "://" not in text
    pins = dict(entry.split()[0].split("==") for entry in entries)
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    for wanted in map(Requirement, project["dependencies"]):
        version = pins.get(canonicalize_name(wanted.name))
        assert version and version in wanted.specifier, "run `bash scripts/action/pin.sh`"

    wheels = (SCRIPTS / "llama-wheels.txt").read_text().splitlines()[1:]
    pinned = rf"\S+ https://\S+-{pins['llama-cpp-python']}-\S+\.whl#sha256=[0-9a-f]{{64}}"
    assert wheels and all(re.fullmatch(pinned, line) for line in wheels)
