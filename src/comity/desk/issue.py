"""Alerts as issues in a private repository."""

from __future__ import annotations

import re
from dataclasses import dataclass, field
from functools import cached_property

from comity.core.errors import InputError
from comity.desk.notice import AlertError, Notice, fenced
from comity.github.client import GitHub, GitHubError
from comity.github.payloads import text
from comity.github.references import REPOSITORY
from comity.policy.markers import Marker


@dataclass(frozen=True)
class PrivateIssue:
    github: GitHub
    """The run's client. Only its server is used, with `token`."""
    token: str | None = field(repr=False)
    repository: str

    def send(self, notice: Notice) -> None:
        if not re.fullmatch(REPOSITORY, self.repository, re.ASCII):
            raise AlertError("COMITY_ALERT_REPOSITORY should be OWNER/REPO")
        try:
            self._open(notice)
        except InputError as error:
            raise AlertError(f"COMITY_ALERT_TOKEN: {error}") from None
        except GitHubError as error:
            # The error's own text would put the private repository's name in a public log.
            advice = "COMITY_ALERT_TOKEN must be able to write its issues"
            raise AlertError(f"COMITY_ALERT_REPOSITORY: {error.brief}; {advice}") from None

    def is_private(self) -> bool:
        return self._client.get(f"/repos/{self.repository}").get("private") is True

    @cached_property
    def _client(self) -> GitHub:
        return self.github.with_token(self.token)

    def _open(self, notice: Notice) -> None:
        if not self.is_private():
            raise AlertError("COMITY_ALERT_REPOSITORY is public, so no alert is filed there")
        marker = Marker("alert", notice.key)
        path = f"/repos/{self.repository}/issues"
        recent, _ = self._client.page(path, state="all")
        if all(Marker.of(text(issue, "body") or "") != marker for issue in recent):
            body = marker.on(f"{notice.url}\n\n{fenced(notice.body)}")
            issue = {"title": notice.subject, "body": body}
            self._client.send("POST", path, issue, repeatable=False)
