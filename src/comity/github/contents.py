"""A repository's files through the REST contents API, as the code of conduct's check reads them."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from urllib.parse import quote

from comity.conduct.repository import EntryType, FolderEntry, file_name
from comity.github.client import GitHub, GitHubError, Json, NotFound
from comity.github.payloads import content, moment, part, text
from comity.github.references import REPOSITORY

_MOST_LISTED = 1000
"""The contents API cuts a folder's listing off here."""
_TYPES = {"file": EntryType.FILE, "dir": EntryType.FOLDER, "symlink": EntryType.SYMLINK}
_MODES = {
    "100644": EntryType.FILE,
    "100755": EntryType.FILE,
    "040000": EntryType.FOLDER,
    "120000": EntryType.SYMLINK,
}


@dataclass(frozen=True)
class Listed:
    path: str
    type: EntryType
    size: int
    content_hash: str


@dataclass(frozen=True)
class Contents:
    """A `comity.conduct.repository.Repository`. Each folder is listed once."""

    github: GitHub
    name: str
    about: Json
    """The repository, as GitHub describes it."""
    ref: str | None = None
    _folders: dict[str, list[Listed]] = field(default_factory=dict, compare=False)

    @property
    def owner(self) -> str:
        return self.name.partition("/")[0]

    @property
    def api(self) -> str:
        return f"/repos/{self.name}"

    @property
    def default_branch(self) -> str:
        return text(self.about, "default_branch") or "main"

    def entries(self, folder: str) -> Sequence[Listed]:
        if folder not in self._folders:
            self._folders[folder] = self._list(folder)
        return self._folders[folder]

    def read(self, entry: FolderEntry) -> bytes:
        if entry.type is EntryType.SYMLINK:
            # The contents API would follow the link.
            with suppress(NotFound):
                blob = self.github.get(f"{self.api}/git/blobs/{entry.content_hash}")
                return content(blob, entry.path)
        found = self.github.get(f"{self.api}/contents/{quote(entry.path)}", **self._at_ref)
        if entry.type is EntryType.SYMLINK and (target := text(found, "target")):
            return target.encode()
        return content(found, entry.path)

    def open_repository(self, owner: str, name: str, ref: str | None = None) -> Contents | None:
        if not re.fullmatch(REPOSITORY, wanted := f"{owner}/{name}", re.ASCII):
            return None
        try:
            about = self.github.get(f"/repos/{wanted}")
            other = Contents(self.github, text(about, "full_name") or wanted, about, ref)
            if ref:
                other._folders[""] = other._by_contents("")
        except NotFound:
            return None
        return other

    def head_of(self, branch: str) -> str | None:
        """A branch's latest commit. None if there is no such branch, as in an empty repository."""
        try:
            found = self.github.get(f"{self.api}/git/ref/heads/{quote(branch)}")
        except GitHubError as error:
            if error.status in (404, 409):
                return None
            raise
        return text(part(found, "object"), "sha")

    def changed_at(self, path: str | None = None) -> datetime | None:
        """The time of the default branch's latest commit, or of its latest to one file."""
        query = {"path": path} if path else {}
        commits, _ = self.github.page(f"{self.api}/commits", per_page=1, **query)
        return moment(part(commits[0], "commit", "committer"), "date") if commits else None

    @property
    def _at_ref(self) -> Json:
        return {"ref": self.ref} if self.ref else {}

    def _list(self, folder: str) -> list[Listed]:
        """A 404 alone never shows that a folder is empty, as GitHub also gives one in passing."""
        try:
            return self._by_contents(folder)
        except NotFound as error:
            if not folder and ("is empty" in str(error) or not self.head_of(self.default_branch)):
                return []
        return self._by_tree(folder)

    def _by_contents(self, folder: str) -> list[Listed]:
        items = self.github.listing(f"{self.api}/contents/{quote(folder)}", **self._at_ref)
        if len(items) >= _MOST_LISTED:
            return self._by_tree(folder)
        return _listed(items, folder, "type", _TYPES)

    def _by_tree(self, folder: str) -> list[Listed]:
        tree = (self.ref or self.default_branch) + (f":{folder}" if folder else "")
        items = self.github.listing(f"{self.api}/git/trees/{quote(tree, safe='')}", "tree")
        return _listed(items, folder, "mode", _MODES)


def _listed(items: list[Json], folder: str, key: str, types: dict[str, EntryType]) -> list[Listed]:
    """An entry that cannot be made out is an error: to skip it could hide the code of conduct."""
    entries = []
    for item in items:
        name, kind = text(item, "path") or text(item, "name"), text(item, key)
        if not name or not kind:
            raise GitHubError(f"{folder}/: GitHub listed an entry without its `path` or `{key}`")
        if kind in types:
            path = posixpath.join(folder, file_name(name))
            entries.append(Listed(path, types[kind], item.get("size") or 0, item.get("sha") or ""))
    return entries
