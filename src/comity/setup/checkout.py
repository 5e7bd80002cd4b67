"""A Git checkout on this machine, and the GitHub repository that it came from."""

from __future__ import annotations

import re
import subprocess
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlsplit

from comity.github.references import REPOSITORY

_GIT_TIMEOUT = 30
_SCP_ADDRESS = re.compile(r"^([^/]+):(?!//)/?")
_PATH = re.compile(rf"/({REPOSITORY})(/.*)?", re.ASCII)


@dataclass(frozen=True)
class Address:
    """A place on GitHub. It keeps nothing of a URL that could be a credential."""

    repository: str
    below: str
    """The rest of the path, such as `/archive/v1.zip`."""

    @classmethod
    def of(cls, url: str) -> Address | None:
        """Reads https, ssh and `git@host:path` addresses. None if the host is not a GitHub."""
        try:
            parts = urlsplit(_SCP_ADDRESS.sub(r"ssh://\1/", url))
        except ValueError:
            return None
        host, found = parts.hostname or "", _PATH.fullmatch(parts.path)
        if not found or not ("github" in host or host.endswith(".ghe.com")):
            return None
        return cls(found[1].removesuffix(".git"), found[2] or "")


@dataclass(frozen=True)
class Checkout:
    root: Path

    @classmethod
    def around(cls, folder: Path) -> Checkout:
        """The checkout that a folder is in or, failing Git, the folder itself."""
        folder = folder.resolve()
        roots = (each for each in (folder, *folder.parents) if (each / ".git").exists())
        return cls(next(roots, folder))

    @property
    def has_git(self) -> bool:
        return (self.root / ".git").exists()

    def repository(self) -> str | None:
        """OWNER/REPO, if the remote is on GitHub."""
        url = self._git("remote", "get-url", "--", self._remote())
        address = Address.of(url) if url else None
        return address.repository if address else None

    def default_branch(self) -> str | None:
        prefix = f"refs/remotes/{self._remote()}/"
        return self._git("symbolic-ref", f"{prefix}HEAD").removeprefix(prefix) or None

    def pushed_commit(self, commit: str = "HEAD") -> str | None:
        """The newest of a commit and its ancestors that the remote is known to have."""
        refs = f"refs/remotes/{self._remote()}/"
        tips = self._git("for-each-ref", "--format=%(objectname)", "--", refs).split()
        return self._git("merge-base", "--", commit, *dict.fromkeys(tips)) or None

    def _remote(self) -> str:
        names = self._git("remote").split()
        return "origin" if "origin" in names or not names else names[0]

    def _git(self, *arguments: str) -> str:
        """What Git prints, or nothing if it fails. Its errors can quote a remote's password."""
        if not self.has_git:
            return ""
        try:
            done = subprocess.run(
                ["git", *arguments],
                cwd=self.root,
                capture_output=True,
                timeout=_GIT_TIMEOUT,
                check=True,
            )
        except (OSError, subprocess.SubprocessError):
            return ""
        return done.stdout.decode(errors="replace").strip()
