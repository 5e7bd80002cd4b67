"""Checks the token, and the repository's settings on GitHub. It only reads."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from urllib.parse import quote

from comity.github.client import GitHub, GitHubError, NotFound, RateLimited
from comity.setup.cost import check_cost
from comity.setup.result import ALLOW_PULL_REQUESTS, CheckResult
from comity.setup.workflows import Workflow

_GIVE_TOKEN = "Run `GITHUB_TOKEN=$(gh auth token) comity doctor`."


def check_github(
    github: GitHub, repository: str | None, workflows: Sequence[Workflow], mode: str
) -> Iterator[CheckResult]:
    unread = "so the repository's settings were not read."
    if not github.token:
        yield CheckResult("token", "skipped", f"GITHUB_TOKEN is not set, {unread}", _GIVE_TOKEN)
        return
    if not repository:
        remedy = "Give --repository OWNER/REPO."
        yield CheckResult("token", "skipped", f"There is no remote on GitHub, {unread}", remedy)
        return
    api = f"/repos/{repository}"
    try:
        details = github.get(api)
    except GitHubError as error:
        yield CheckResult("token", "problem", str(error), _remedy(error, repository))
        return
    yield CheckResult("token", "ok", f"It can read {repository}.")
    yield from check_cost(github, repository, private=details.get("private") is True)
    for workflow in workflows:
        yield _switched_on(github, api, workflow)
    if any(workflow.writes_as("coc-initializer", mode) for workflow in workflows):
        yield _pull_requests(github, api)
    opens_issues = any(workflow.writes_as("issue-manager", mode) for workflow in workflows)
    if opens_issues and details.get("has_issues") is False:
        message = "Issues are off, so Comity cannot say what the code of conduct lacks."
        yield CheckResult(
            "permissions", "warning", message, "Tick Issues under Settings > General."
        )


def _remedy(error: GitHubError, repository: str) -> str:
    if isinstance(error, RateLimited) or not 400 <= error.status < 500:
        return "Check the network and GITHUB_API_URL, or try again later."
    if error.status == 401:
        return f"The token is wrong or has expired. {_GIVE_TOKEN}"
    return f"Check the name {repository}, and give the token access to it."


def _switched_on(github: GitHub, api: str, workflow: Workflow) -> CheckResult:
    name = workflow.name
    try:
        state = github.get(f"{api}/actions/workflows/{quote(name.rpartition('/')[2])}").get("state")
    except NotFound:
        state = "deleted"
    except GitHubError as error:
        return CheckResult("workflow", "skipped", str(error), "Use a token that can read Actions.")
    if state == "active":
        return CheckResult("workflow", "ok", f"{name} is switched on.")
    if state == "deleted":
        remedy = "Commit it, and push it to the default branch."
        return CheckResult("workflow", "warning", f"GitHub does not have {name}.", remedy)
    message = f"{name} is switched off ({state})."
    return CheckResult("workflow", "problem", message, "Enable it in the repository's Actions tab.")


def _pull_requests(github: GitHub, api: str) -> CheckResult:
    try:
        settings = github.get(f"{api}/actions/permissions/workflow")
    except GitHubError as error:
        message = f"Only an administrator can see if Actions may open pull requests. {error}"
        return CheckResult("permissions", "skipped", message, ALLOW_PULL_REQUESTS)
    if settings.get("can_approve_pull_request_reviews"):
        return CheckResult("permissions", "ok", "Actions may open pull requests.")
    message = "Actions may not open pull requests."
    return CheckResult("permissions", "warning", message, ALLOW_PULL_REQUESTS)
