"""Checks the config and the workflows in a checkout."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from comity.core.errors import InputError
from comity.policy.config import Config
from comity.policy.config_file import DEFAULT_PATH, LARGEST, USUAL_PATHS, ConfigError, parse_config
from comity.setup.origin import PLACEHOLDER
from comity.setup.result import CheckResult
from comity.setup.workflows import FOLDER, Job, Workflow, read_workflow, workflow_files

_CONVERSATION_EVENTS = ("issue", "pull_request", "discussion")


def config_path(root: Path) -> str | None:
    """The config that a run would find."""
    return next((path for path in USUAL_PATHS if (root / path).exists()), None)


def check_config(root: Path, given: str | None) -> tuple[Config, list[CheckResult]]:
    if not (path := given or config_path(root)):
        message = f"There is no {DEFAULT_PATH}, so the defaults apply."
        return Config(), [CheckResult("config", "ok", message)]
    try:
        with (root / path).open("rb") as file:
            config = parse_config(file.read(LARGEST + 1), path)
    except OSError as error:
        remedy = "Give the path of a readable file, from the repository's root."
        return Config(), [CheckResult("config", "problem", f"{path}: {error.strerror}", remedy)]
    except ConfigError as error:
        remedy = "Mend that line: docs/configuration.md lists the keys."
        return Config(), [CheckResult("config", "problem", each, remedy) for each in error.problems]
    return config, [CheckResult("config", "ok", f"{path} is valid, and its mode is {config.mode}.")]


def check_workflows(root: Path, mode: str) -> tuple[list[Workflow], list[CheckResult]]:
    """`mode` is the config's."""
    workflows: list[Workflow] = []
    findings: list[CheckResult] = []
    for path in workflow_files(root):
        try:
            workflows += filter(None, [read_workflow(path)])
        except InputError as error:
            remedy = "Mend it, or write it anew with `comity init --force`."
            findings.append(CheckResult("workflow", "problem", str(error), remedy))
    if not workflows and not findings:
        message = f"No workflow in {FOLDER} uses Comity."
        findings.append(CheckResult("workflow", "warning", message, "Run `comity init`."))
    events = {event for workflow in workflows for event in workflow.events}
    for workflow in workflows:
        fine = CheckResult("workflow", "ok", f"{workflow.name} uses Comity.")
        findings += list(_mistakes(workflow, events)) or [fine]
        fine = CheckResult("permissions", "ok", f"{workflow.name} grants what its steps need.")
        findings += list(_missing_permissions(workflow, mode)) or [fine]
    return workflows, findings


def _mistakes(workflow: Workflow, events: set[str]) -> Iterator[CheckResult]:
    """`events` are those of all the workflows."""
    if any(step.repository == PLACEHOLDER.repository for step in workflow.steps):
        yield CheckResult(
            "workflow",
            "problem",
            f"{workflow.name} still holds the placeholder {PLACEHOLDER.repository}.",
            "Replace it with the repository that holds Comity on GitHub.",
        )
    hears_people = any(event.startswith(_CONVERSATION_EVENTS) for event in workflow.events)
    if hears_people and "schedule" not in events:
        yield CheckResult(
            "workflow",
            "warning",
            f"{workflow.name} has no schedule, so nothing finds lost events or warms the cache.",
            "Add comity-schedule.yml, which `comity init` writes.",
        )
    if hears_people and "schedule" in workflow.events:
        yield CheckResult(
            "workflow",
            "warning",
            f"{workflow.name} holds the schedule, so after 60 days without activity in a public "
            "repository GitHub disables all of it.",
            "Move the schedule to a file of its own, as `comity init --force` does.",
        )


def _missing_permissions(workflow: Workflow, mode: str) -> Iterator[CheckResult]:
    for job in workflow.jobs:
        lacking = job.lacks(mode)
        if workflow.events == {"workflow_run"}:
            lacking.pop("discussions", None)
        if lacking:
            yield _lack(workflow, job, lacking)
    can_commit = any(job.allows("contents", "write") for job in workflow.jobs)
    keeps_conduct = not workflow.events.isdisjoint(("push", "schedule", "workflow_dispatch"))
    if keeps_conduct and workflow.writes_as("coc-initializer", mode) and not can_commit:
        yield CheckResult(
            "permissions",
            "warning",
            f"{workflow.name}: no job is granted what a pull request for a code of conduct needs.",
            "Add `contents: write` to the job that runs on a push and on the schedule.",
        )


def _lack(workflow: Workflow, job: Job, lacking: dict[str, str]) -> CheckResult:
    """Not every repository has discussions, and its own default may be to grant everything."""
    place = f"{workflow.name}: the job `{job.name}`"
    lines = ", ".join(f"`{scope}: {level}`" for scope, level in lacking.items())
    remedy = f"Add to its `permissions`: {lines}."
    if job.permissions is None:
        return CheckResult("permissions", "warning", f"{place} states no permissions.", remedy)
    message = f"{place} lacks access to {', '.join(lacking)}."
    is_minor = lacking.keys() == {"discussions"}
    return CheckResult("permissions", "warning" if is_minor else "problem", message, remedy)
