"""Where this copy of Comity came from, which is where a workflow finds the actions."""

from __future__ import annotations

import json
import re
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path
from urllib.parse import urlsplit
from urllib.request import url2pathname

from comity.core.errors import InputError
from comity.github.references import REPOSITORY
from comity.setup.checkout import Address, Checkout

_REF = r"\w[\w./+-]*"
_ACTION = re.compile(rf"(?P<repository>{REPOSITORY})(?:@(?P<ref>{_REF}))?", re.ASCII)
_DOWNLOADS = (
    re.compile(rf"/archive/(?:refs/(?:tags|heads)/)?({_REF})\.(?:zip|tar\.gz)", re.ASCII),
    re.compile(rf"/releases/download/({_REF})/[^/]+", re.ASCII),
)


@dataclass(frozen=True)
class Origin:
    repository: str
    ref: str = "main"

    @classmethod
    def parse(cls, text: str) -> Origin:
        """Reads OWNER/REPO@REF. The error does not repeat it, as a pasted URL can hold a token."""
        if not (found := _ACTION.fullmatch(text.strip())):
            raise InputError("--action should be OWNER/REPO@REF, with a commit, a tag or a branch")
        return cls(found["repository"], found["ref"] or cls.ref)

    def __str__(self) -> str:
        return f"{self.repository}@{self.ref}"


PLACEHOLDER = Origin("OWNER/comity")
"""What the templates say."""


def installed_origin() -> Origin | None:
    """From the installer's record or, without one, from the checkout that this code runs in."""
    try:
        record = metadata.distribution("comity").read_text("direct_url.json")
    except metadata.PackageNotFoundError:
        record = None
    return recorded_origin(record) if record else _of_checkout(Path(__file__).parent)


def recorded_origin(direct_url: str) -> Origin | None:
    """Reads the text of a direct_url.json, as PEP 610 defines it."""
    try:
        record = json.loads(direct_url)
        url, commit = urlsplit(str(record["url"])), record.get("vcs_info", {}).get("commit_id")
        if commit and not re.fullmatch("[0-9a-f]{40,64}", commit):
            return None
    except (ValueError, KeyError, TypeError, AttributeError):
        return None
    if url.scheme == "file":
        return _of_checkout(Path(url2pathname(url.path)), commit or "HEAD")
    if not (address := Address.of(url.geturl())):
        return None
    refs = (found[1] for pattern in _DOWNLOADS if (found := pattern.fullmatch(address.below)))
    return Origin(address.repository, commit or next(refs, Origin.ref))


def _of_checkout(path: Path, commit: str = "HEAD") -> Origin | None:
    """A wheel or an environment can also lie in some other project's checkout."""
    checkout = Checkout.around(path)
    if not all((checkout.root / name).exists() for name in ("action.yml", "src/comity")):
        return None
    repository = checkout.repository()
    return Origin(repository, checkout.pushed_commit(commit) or Origin.ref) if repository else None
