"""Finds the jobs that use Comity in a repository's workflows, and what each must be allowed."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

from comity.bot.settings import ROLES
from comity.core.decoding import decode
from comity.core.errors import InputError

FOLDER = ".github/workflows"
THREAD_ROLES = frozenset({"contribution-analyzer", "derailment-forecaster"})

_LARGEST = 2**20
_USES = re.compile(r"(?P<repository>[^/@]+/[^/@]+)(?:/actions/(?P<role>[^/@]+))?@.+")
_RANKS = {"read": 1, "write": 2}
_READ_ONLY = ("observe", "advise")
_THREAD_SCOPES = ("issues", "pull-requests", "discussions")


@dataclass(frozen=True)
class WorkflowStep:
    repository: str
    roles: frozenset[str]
    mode: str
    """The mode that the workflow sets, or nothing."""

    def needs(self, config_mode: str) -> Iterator[tuple[str, str]]:
        """`contents: write` is left out, because only some runs open a pull request."""
        level = "read" if (self.mode or config_mode) in _READ_ONLY else "write"
        yield from (("actions", "read"), ("contents", "read"))
        if self.roles & THREAD_ROLES:
            yield from ((scope, level) for scope in _THREAD_SCOPES)
        if "coc-initializer" in self.roles:
            yield "pull-requests", level
        if "issue-manager" in self.roles:
            yield "issues", level


@dataclass(frozen=True)
class Job:
    name: str
    steps: tuple[WorkflowStep, ...]
    permissions: Mapping[str, Any] | str | None
    """None leaves them to the repository's settings."""

    def allows(self, scope: str, level: str) -> bool:
        given = self.permissions
        held = given.removesuffix("-all") if isinstance(given, str) else _text(given, scope)
        return _RANKS.get(held, 0) >= _RANKS[level]

    def lacks(self, config_mode: str) -> dict[str, str]:
        needs = sorted(need for step in self.steps for need in step.needs(config_mode))
        return {scope: level for scope, level in needs if not self.allows(scope, level)}


@dataclass(frozen=True)
class Workflow:
    name: str
    """Its path in the repository."""
    events: frozenset[str]
    jobs: tuple[Job, ...]
    """Only those that use Comity."""

    @classmethod
    def parse(cls, text: str, name: str) -> Workflow:
        try:
            # The base loader leaves `on` a word, where the others make it True.
            document = yaml.load(text, yaml.BaseLoader)
        except (yaml.YAMLError, RecursionError) as error:
            mark = getattr(error, "problem_mark", None)
            raise InputError(f"{name}:{mark.line + 1 if mark else 1}: not valid YAML") from None
        on = _part(document, "on")
        events = [on] if isinstance(on, str) else on or ()
        jobs = (_job(key, job, document) for key, job in _mapping(document, "jobs").items())
        return cls(
            name,
            frozenset(event for event in events if isinstance(event, str)),
            tuple(job for job in jobs if job.steps),
        )

    @property
    def steps(self) -> list[WorkflowStep]:
        return [step for job in self.jobs for step in job.steps]

    def writes_as(self, role: str, config_mode: str) -> bool:
        return any(
            role in step.roles and (step.mode or config_mode) not in _READ_ONLY
            for step in self.steps
        )


def workflow_files(root: Path) -> list[Path]:
    files = (root / FOLDER).glob("*")
    return sorted(file for file in files if file.suffix in (".yml", ".yaml") and file.is_file())


def read_workflow(path: Path) -> Workflow | None:
    """None if it has nothing to do with Comity."""
    name = f"{FOLDER}/{path.name}"
    with path.open("rb") as file:
        data = file.read(_LARGEST + 1)
    if b"comity" not in data.replace(b"\0", b"").lower():
        return None
    if len(data) > _LARGEST:
        raise InputError(f"{name}: the file is larger than the limit of {_LARGEST >> 20} MiB")
    workflow = Workflow.parse(decode(data, name), name)
    return workflow if workflow.jobs else None


def _job(name: str, job: object, document: object) -> Job:
    listed = _part(job, "steps")
    steps = (_step(step, job, document) for step in (listed if isinstance(listed, list) else ()))
    stated = (_part(job, "permissions"), _part(document, "permissions"))
    permissions = next((each for each in stated if isinstance(each, dict | str)), None)
    return Job(name, tuple(filter(None, steps)), permissions)


def _step(step: object, job: object, document: object) -> WorkflowStep | None:
    def setting(name: str) -> str:
        variables = (_part(scope, "env") for scope in (step, job, document))
        values = (_text(each, f"COMITY_{name.upper()}") for each in variables)
        return _text(_part(step, "with"), name) or next(filter(None, values), "")

    found = _USES.fullmatch(_text(step, "uses"))
    if not found:
        return None
    is_comity = found["role"] in ROLES if found["role"] else "comity" in found["repository"].lower()
    if not is_comity:
        return None
    chosen = found["role"] or setting("only").lower()
    roles = frozenset(role for role in ROLES if role in chosen) or frozenset(ROLES)
    return WorkflowStep(found["repository"], roles, setting("mode").strip().lower())


def _part(parent: object, key: str) -> Any:
    return parent.get(key) if isinstance(parent, dict) else None


def _mapping(parent: object, key: str) -> dict[str, Any]:
    return value if isinstance(value := _part(parent, key), dict) else {}


def _text(parent: object, key: str) -> str:
    return value if isinstance(value := _part(parent, key), str) else ""
