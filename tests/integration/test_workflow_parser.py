"""The actions, the templates and the README's workflows, read by GitHub's own parser."""

import json
import re

import pytest

from tests import tools
from tests.tools import ACTIONS, ROOT, TEMPLATES


def errors_in(*files):
    if not (ROOT / "node_modules/@actions/workflow-parser").exists():
        pytest.skip("GitHub's workflow parser is not installed: run `npm install`")
    done = tools.run("node", "--no-warnings", ROOT / "tests/workflow_parser.mjs", *files)
    return json.loads(done.stdout)


def test_github_accepts_every_file(tmp_path):
    shown = re.findall(r"```yaml\n(name: .*?)```", (ROOT / "README.md").read_text(), re.DOTALL)
    for number, text in enumerate(shown):
        (tmp_path / f"readme-{number}.yml").write_text(text)
    files = [*ACTIONS, *TEMPLATES, *ROOT.glob(".github/workflows/*.yml"), *tmp_path.iterdir()]
    assert shown and errors_in(*files) == {str(file): [] for file in files}


def test_the_parser_can_object(tmp_path):
    workflow, action = tmp_path / "forks.yml", tmp_path / "action.yml"
    relay = (ROOT / "workflows-templates/forks.yml").read_text()
    workflow.write_text(relay.replace("startsWith(", "beginsWith("))
    action.write_text(ACTIONS[0].read_text().replace("inputs.chat", "secrets.chat"))
    found = errors_in(workflow, action)
    assert "beginsWith" in str(found[str(workflow)]) and "secrets" in str(found[str(action)])
