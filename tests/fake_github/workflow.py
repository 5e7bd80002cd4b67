"""Runs `comity run` as a workflow would: on a new machine each time, uploading its state after."""

import io
import json
import os
import re
import zipfile
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import count
from pathlib import Path

import yaml
from click.testing import CliRunner

from comity.bot.collaborators import Collaborators
from comity.cli import main
from tests.tools import ROOT

FOLD_DAYS = 10
"""How long the actions keep a fold."""


@dataclass
class Run:
    status: int
    stdout: str
    stderr: str
    folder: Path
    requests: list

    @property
    def effects(self):
        return [json.loads(line) for line in self.stdout.splitlines()]

    @property
    def names(self):
        return [effect["effect"] for effect in self.effects]

    @property
    def state(self):
        return self.folder / "comity-state"

    @property
    def summary(self):
        return (self.folder / "summary.md").read_text(encoding="utf-8")

    @property
    def outputs(self):
        lines = (self.folder / "outputs").read_text(encoding="utf-8").splitlines()
        return dict(re.fullmatch(r"([a-z-]+)=(.*)", line).groups() for line in lines)


def zipped(name, content):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, content)
    return buffer.getvalue()


def permissions_for(text, event):
    """Those of the job that this event starts in a workflow. None if it states none."""
    workflow = yaml.load(text, yaml.BaseLoader)
    jobs = workflow["jobs"]
    name = "repository" if event in ("push", "schedule", "workflow_dispatch") else "thread"
    job = jobs.get(name) or next(iter(jobs.values()))
    return job.get("permissions", workflow.get("permissions"))


@cache
def _usual_permissions(event):
    name = {"schedule": "schedule", "workflow_run": "forks"}.get(event, "all-in-one")
    return permissions_for((ROOT / f"workflows-templates/{name}.yml").read_text(), event)


class Workflow:
    def __init__(self, github, folder, **collaborators):
        """The fake also stands in for the Covenant's upstream, where it has no text to give."""
        self.github = github
        self.environment = {}
        """Added to every run's."""
        self.waits = []
        """The seconds that runs would have slept."""
        self.collaborators = Collaborators(
            sleep=self.waits.append, covenant_upstream=f"{github.url}/upstream", **collaborators
        )
        self._folders = (folder / f"run-{number}" for number in count(1))

    def prepare(self, event):
        """A new runner's variables."""
        folder = next(self._folders)
        folder.mkdir()
        (folder / "event.json").write_text(json.dumps(event.payload))
        return {
            "GITHUB_TOKEN": self.github.token,
            "GITHUB_API_URL": self.github.url,
            "GITHUB_REPOSITORY": self.github.repository,
            "GITHUB_EVENT_NAME": event.name,
            "GITHUB_EVENT_PATH": str(folder / "event.json"),
            "GITHUB_OUTPUT": str(folder / "outputs"),
            "GITHUB_STEP_SUMMARY": str(folder / "summary.md"),
            "RUNNER_TEMP": str(folder),
            **self.environment,
        }

    @contextmanager
    def job(self, event):
        """Meanwhile the token has only the permissions that the templates give for this event."""
        outer, self.github.granted = self.github.granted, _usual_permissions(event.name)
        try:
            yield
        finally:
            self.github.granted = outer

    def run(self, event, *arguments, upload=True, as_json=True, **variables):
        """A variable that is None is unset. So are those of a real runner that runs the tests."""
        inherited = [
            name for name in os.environ if re.match("GITHUB_|GH_|RUNNER_|COMITY_(?!THREADS)", name)
        ]
        environment = self.prepare(event)
        start = len(self.github.requests)
        with self.job(event):
            result = CliRunner().invoke(
                main,
                ["run", *(["--json"] if as_json else []), *arguments],
                env={**dict.fromkeys(inherited), **environment, **variables},
                catch_exceptions=False,
                obj=self.collaborators,
            )
        folder, requests = Path(environment["RUNNER_TEMP"]), self.github.requests[start:]
        run = Run(result.exit_code, result.stdout, result.stderr, folder, requests)
        if upload and (folder / "outputs").exists() and run.outputs["state-path"]:
            days = FOLD_DAYS if run.outputs["state-part"] == "fold" else 30
            self.upload(Path(run.outputs["state-path"]), retention_days=days)
        return run

    def sweep(self, *arguments, **variables):
        return self.run(self.github.event("schedule"), *arguments, **variables)

    def upload(self, path, **fields):
        return self.github.upload(zipped(path.name, path.read_bytes()), **fields)
