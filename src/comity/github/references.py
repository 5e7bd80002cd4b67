"""Names a thread, and reads that name from a URL."""

from __future__ import annotations

import re
from dataclasses import dataclass
from urllib.parse import urlsplit

from comity.core.errors import InputError
from comity.core.thread import Thread, ThreadKind

REPOSITORY = r"[A-Za-z0-9_][\w.-]*/(?!\.\.?(?:/|$))[\w.-]+"

_KINDS: dict[str, ThreadKind] = {
    "issues": "issue",
    "pull": "pull_request",
    "discussions": "discussion",
    "commit": "commit",
}
_PATH = re.compile(
    rf"/({REPOSITORY})/(?:(issues|pull|discussions)/(\d{{1,10}})|(commit)/([0-9a-f]{{7,64}}))(?:/.*)?",
    re.ASCII,
)


@dataclass(frozen=True)
class Reference:
    """Where a thread is."""

    repository: str
    kind: ThreadKind
    key: str
    """Its number, or a commit's hash."""

    @classmethod
    def of(cls, thread: Thread) -> Reference:
        return cls.from_id(thread.id, thread.kind)

    @classmethod
    def from_id(cls, thread_id: str, kind: ThreadKind) -> Reference:
        repository, _, key = thread_id.rpartition("@" if kind == "commit" else "#")
        return cls(repository, kind, key)

    @classmethod
    def from_url(cls, url: str) -> Reference:
        try:
            found = _PATH.fullmatch(urlsplit(url.strip()).path)
        except ValueError:
            found = None
        if not found:
            raise InputError(
                f"{url!r} is not the address of an issue, a pull request or a discussion, "
                "such as https://github.com/OWNER/REPO/issues/12"
            )
        return cls(found[1], _KINDS[found[2] or found[4]], found[3] or found[5])

    @property
    def id(self) -> str:
        """`owner/name#12`, or `owner/name@hash`. Issues, pulls and discussions share numbers."""
        return f"{self.repository}{'@' if self.kind == 'commit' else '#'}{self.key}"

    @property
    def api(self) -> str:
        """The REST path of the repository."""
        return f"/repos/{self.repository}"

    @property
    def issue_api(self) -> str:
        """The REST path of an issue, or of a pull request's conversation."""
        return f"{self.api}/issues/{self.key}"
