"""Knows which logins are Comity's own, and so whose markers can be trusted."""

from __future__ import annotations

from functools import cached_property

from comity.github import lookups
from comity.github.client import GitHub

WORKFLOW_ACCOUNT = "github-actions[bot]"


class Account:
    def __init__(self, github: GitHub, login: str | None = None) -> None:
        """`login` is needed only with an app's token, whose account REST does not name."""
        self._github = github
        self._login = login

    def is_comity(self, login: str) -> bool:
        """It may cost one call, the first time that it is asked about a person."""
        if login.lower() in (WORKFLOW_ACCOUNT, (self._login or "").lower()):
            return True
        return not self._login and login.lower() == self._token_owner

    @property
    def logins(self) -> tuple[str, ...]:
        """Each account under which Comity may have written."""
        other = self._login or self._token_owner
        return (
            (WORKFLOW_ACCOUNT, other)
            if other and other != WORKFLOW_ACCOUNT
            else (WORKFLOW_ACCOUNT,)
        )

    def advice_on(self, author: str | None) -> str | None:
        """A warning, if GitHub gave one of Comity's posts an author that Comity does not know."""
        if not author or self.is_comity(author):
            return None
        return f"Comity will not know this post for its own: set COMITY_ACCOUNT to {author}."

    @cached_property
    def _token_owner(self) -> str | None:
        owner = lookups.token_owner(self._github)
        return owner.lower() if owner else None
