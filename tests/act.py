"""Runs a workflow with act on this machine, against the fake GitHub."""

import json
import re
import shutil
import sys
from dataclasses import dataclass
from itertools import count
from pathlib import Path

import yaml

from comity.setup.origin import PLACEHOLDER
from tests import tools
from tests.fake_github.workflow import permissions_for, zipped

_STUBS = {
    "actions/cache": (("key", "path"), 'echo "$KEY $FILE" >>"$STUB_RECORD/caches"'),
    "actions/upload-artifact": (
        ("name", "path", "retention-days", "overwrite"),
        'test ! -e "$STUB_RECORD/artifacts/$NAME" || test "$OVERWRITE" = true\n'
        'mkdir -p "$STUB_RECORD/artifacts/$NAME" && cp -r "$FILE" "$_"\n'
        'echo "$NAME is kept for $DAYS days"',
    ),
}
_OFFLINE = (
    *("--platform", "ubuntu-latest=-self-hosted", "--container-daemon-socket", "-"),
    *("--action-offline-mode", "--no-cache-server"),
    *("--cache-server-addr", "127.0.0.1", "--artifact-server-addr", "127.0.0.1"),
)


def publish(folder):
    """Lay out Comity and a stand-in for each outside action. Returns each one's folder."""
    comity = folder / "comity"
    for name in ("actions", "scripts/action", "src", "prompts"):
        shutil.copytree(tools.ROOT / name, comity / name, ignore=shutil.ignore_patterns("*.pyc"))
    shutil.copy(tools.ROOT / "action.yml", comity)
    repositories = {str(PLACEHOLDER): comity}
    for uses in set(re.findall(r"uses: (\S+)", (comity / "action.yml").read_text())):
        name = uses.partition("@")[0]
        repositories[uses] = _stub(folder / name, *_STUBS[name])
    return repositories


def _stub(folder, inputs, script):
    variables = {"KEY": "key", "NAME": "name", "FILE": "path", "OVERWRITE": "overwrite"}
    variables["DAYS"] = "retention-days"
    env = {name: f"${{{{ inputs.{key} }}}}" for name, key in variables.items() if key in inputs}
    action = {
        "name": folder.name,
        "description": "A stand-in.",
        "inputs": {name: {"description": name} for name in inputs},
        "runs": {"using": "composite", "steps": [{"run": script, "shell": "bash", "env": env}]},
    }
    folder.mkdir(parents=True)
    (folder / "action.yml").write_text(yaml.safe_dump(action))
    return folder


@dataclass
class Result:
    status: int
    log: str
    record: Path

    @property
    def artifacts(self):
        return {path.parent.name: path for path in self.record.glob("artifacts/*/*")}

    @property
    def caches(self):
        """The path of each key."""
        file = self.record / "caches"
        return dict(line.split() for line in file.read_text().splitlines()) if file.exists() else {}


class Act:
    def __init__(self, github, repositories, folder):
        self._github = github
        self._repositories = repositories
        self._folders = (folder / f"act-{number}" for number in count(1))

    def run(self, workflow, event, *, check=True, secrets=None, **variables):
        """`workflow` is a template's name or a workflow's text. Its uploads reach the fake."""
        github, folder = self._github, next(self._folders)
        if "\n" not in workflow:
            workflow = (tools.ROOT / "workflows-templates" / f"{workflow}.yml").read_text()
        (workspace := folder / "workspace").mkdir(parents=True)
        (workspace / "workflow.yml").write_text(workflow)
        (folder / "event.json").write_text(json.dumps(event.payload))
        variables = {
            "GITHUB_API_URL": github.url,
            "GITHUB_GRAPHQL_URL": f"{github.url}/graphql",
            "GITHUB_REPOSITORY": github.repository,
            "COMITY_PYTHON": sys.executable,
            "STUB_RECORD": folder,
            **variables,
        }
        github.granted = permissions_for(workflow, event.name)
        done = tools.run(
            *("act", event.name, "--workflows", "workflow.yml", *_OFFLINE),
            *("--eventpath", folder / "event.json", "--action-cache-path", folder / "cache"),
            *_options("--local-repository", self._repositories),
            *_options("--secret", {"GITHUB_TOKEN": github.token, **(secrets or {})}),
            *_options("--env", variables),
            cwd=workspace,
            check=check,
            ACT_DISABLE_VERSION_CHECK=1,
            XDG_CACHE_HOME=folder,
            XDG_CONFIG_HOME=folder,
        )
        shutil.rmtree(folder / "cache", ignore_errors=True)
        result = Result(done.returncode, done.stdout, folder)
        for name, path in result.artifacts.items():
            github.upload(zipped(path.name, path.read_bytes()), name=name)
        return result


def _options(option, values):
    return [f"{option}={name}={value}" for name, value in values.items()]
