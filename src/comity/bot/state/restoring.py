"""Merges earlier runs' artifacts: the few that an event needs, or all that are not yet folded."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory

from comity.bot.outcome import Outcome
from comity.bot.state.manifest import Manifest
from comity.github import artifacts
from comity.github.artifacts import Artifact, Page
from comity.github.client import GitHub, GitHubError, NotFound, RateLimited
from comity.ledger import state
from comity.ledger.parts import Parts
from comity.ledger.records import ArtifactRecord
from comity.ledger.store import FORMAT, DiskError, Ledger, LedgerError

_MOST_PAGES = 30
_FREE_DOWNLOADS = 5
"""A run makes this many downloads however little is left of the rate limit."""
_LISTING_LAG = timedelta(hours=1)
"""An upload can take minutes to appear in the list."""


@dataclass(frozen=True)
class _Effort:
    most_downloads: int
    most_unusable: int
    reserve: float
    """The share of the rate limit that is left for moderation."""
    whole: bool
    """Whether a snapshot is merged beyond its context."""


_FOR_AN_EVENT = _Effort(200, 10, 0.2, whole=False)
_FOR_A_FOLD = _Effort(2000, 100, 0.45, whole=True)


@dataclass(frozen=True)
class Source:
    artifact: Artifact
    manifest: Manifest
    size: int
    """Its number of records."""
    is_whole: bool
    """False if only its context was merged."""


class _OutOfCalls(Exception):
    pass


class Restorer:
    """Its methods raise only DiskError."""

    def __init__(
        self, ledger: Ledger, github: GitHub, repository: str, key: str | None, outcome: Outcome
    ) -> None:
        self.ledger = ledger
        self.parts = Parts(ledger)
        self.sources: dict[int, Source] = {}
        self.has_context = False
        """Whether all that an event needs was found."""
        self.has_everything = False
        self.was_cut_off = False
        """Whether the rate limit or an outage got in the way."""
        self._github = github
        self._repository = repository
        self._key = key
        self._outcome = outcome
        self._reader = f"format {FORMAT}{', with a key' if key else ''}"
        self._started_at = datetime.now(UTC)
        self._pages: list[Page] = []
        self._unusable: set[int] = set()
        self._gone: set[int] = set()
        self._downloads = 0

    def restore_context(self) -> None:
        """Usually the newest delta and its fold. Overlapping runs leave several deltas."""
        with self._warning_of_failure():
            for page in self._listing(_FOR_AN_EVENT):
                is_known = not page.usable and page.has_expired
                for artifact in self._until_too_many_fail(page, _FOR_AN_EVENT):
                    if not (is_known := self._is_heard(artifact)):
                        self._merge(artifact, _FOR_AN_EVENT)
                        self._merge_bases(("delta",), _FOR_AN_EVENT)
                if is_known:
                    break
            self.has_context = True

    def restore_everything(self) -> None:
        """Call it after `restore_context`. What one run cannot fetch is left for the next."""
        if not self.has_context:
            return
        with self._warning_of_failure():
            for source in self.of_scope("snapshot"):
                self._merge(source.artifact, _FOR_A_FOLD)
            self._merge_bases(("delta", "fold"), _FOR_A_FOLD)
            for page in self._listing(_FOR_A_FOLD):
                for artifact in self._until_too_many_fail(page, _FOR_A_FOLD):
                    if not self._is_held(artifact):
                        self._merge(artifact, _FOR_A_FOLD)
                        self._merge_bases(("delta", "fold"), _FOR_A_FOLD)
                through = self._through()
                is_older = page.usable and through and page.usable[-1].created_at <= through
                if is_older or (not page.usable and page.has_expired):
                    break
            self.has_everything = True

    def of_scope(self, *scopes: str) -> list[Source]:
        return [source for source in self.sources.values() if source.manifest.scope in scopes]

    @property
    def listed(self) -> list[Artifact]:
        return [artifact for page in self._pages for artifact in page.usable]

    @property
    def has_seen_expired(self) -> bool:
        return any(page.has_expired for page in self._pages)

    def coverage(self, *, whole: bool) -> Manifest:
        """What an upload may claim: with `whole`, one that leaves out only what its base has."""
        newest = self._pages[0].usable if self._pages else []
        inherited = any(source.manifest.skipped_by for source in self.sources.values())
        manifest = Manifest(
            heard=frozenset(artifact.id for artifact in newest if self._is_heard(artifact)),
            skipped_by=self._reader if self._unusable or inherited else "",
        )
        if not whole:
            return manifest
        through = self._through()
        holds = {*self.sources, *self._unusable}.union(*(m.holds for m in self._held_manifests()))
        if self.has_everything:
            through = self._started_at - _LISTING_LAG
            holds = {artifact.id for artifact in self.listed if artifact.created_at > through}
        return manifest.model_copy(update={"through": through, "holds": frozenset(holds)})

    def _listing(self, effort: _Effort) -> Iterator[Page]:
        for index in range(_MOST_PAGES):
            if index == len(self._pages):
                self._pages.append(
                    artifacts.saved_states(self._github, self._repository, index + 1)
                )
            yield self._pages[index]
            if self._pages[index].is_last or len(self._unusable) >= effort.most_unusable:
                return

    def _until_too_many_fail(self, page: Page, effort: _Effort) -> Iterator[Artifact]:
        """After a change of the key, every older artifact is unusable."""
        return (each for each in page.usable if len(self._unusable) < effort.most_unusable)

    def _was_tried(self, artifact: Artifact) -> bool:
        return any(artifact.id in ids for ids in (self.sources, self._unusable, self._gone))

    def _has_base(self, manifest: Manifest) -> bool:
        return manifest.base is None or manifest.base.id in self.sources

    def _is_heard(self, artifact: Artifact) -> bool:
        """A fold has an event's context in itself. A delta has it only with its base."""
        manifests = (source.manifest for source in self.sources.values())
        return self._was_tried(artifact) or any(
            (artifact.id in each.heard or each.covers(artifact))
            and (each.scope != "delta" or self._has_base(each))
            for each in manifests
        )

    def _is_held(self, artifact: Artifact) -> bool:
        return self._was_tried(artifact) or any(m.covers(artifact) for m in self._held_manifests())

    def _held_manifests(self) -> list[Manifest]:
        manifests = (source.manifest for source in self.of_scope("snapshot", "fold"))
        return list(filter(self._has_base, manifests))

    def _through(self) -> datetime | None:
        return max((m.through for m in self._held_manifests() if m.through), default=None)

    def _merge_bases(self, scopes: tuple[str, ...], effort: _Effort) -> None:
        for scope in scopes:
            for source in self.of_scope(scope):
                if (base := source.manifest.base) and not self._was_tried(base):
                    self._merge(base, effort)

    def _merge(self, artifact: Artifact, effort: _Effort) -> None:
        name = str(artifact.id)
        try:
            if not (merged := self.parts.source(name)) or (effort.whole and not merged[2]):
                self._download(artifact, effort)
            size, text, is_whole = self.parts.source(name) or (0, "", False)
            self.sources[artifact.id] = Source(artifact, self._manifest(text, name), size, is_whole)
        except NotFound:
            self._gone.add(artifact.id)
            self._outcome.warn(f"Artifact {name} has expired or was deleted, with its records.")
        except DiskError:
            raise
        except LedgerError as error:
            self._unusable.add(artifact.id)
            self._outcome.warn(f"{error}. It is left as it is, and this run goes on without it.")

    def _download(self, artifact: Artifact, effort: _Effort) -> None:
        is_short = self._downloads >= _FREE_DOWNLOADS and self._github.share_left < effort.reserve
        if is_short or self._downloads >= effort.most_downloads:
            raise _OutOfCalls
        self._downloads += 1
        name, note = f"Artifact {artifact.id}", partial(self.parts.note_origin, str(artifact.id))
        try:
            with TemporaryDirectory(prefix="comity-") as scratch:
                archive = Path(scratch, "zip")
                if not artifacts.download(self._github, self._repository, artifact.id, archive):
                    limit = artifacts.LARGEST >> 20
                    raise LedgerError(f"{name}: larger than the limit of {limit} MiB")
                state.absorb(self.ledger, archive, self._key, name, note, whole=effort.whole)
        except OSError as error:
            raise DiskError(f"{name}: cannot store it: {error.strerror}") from error

    def _manifest(self, text: str, name: str) -> Manifest:
        if not text:
            # The first release uploaded only snapshots, which list in records what they hold.
            merged = self.ledger.current(ArtifactRecord, outcome="merged")
            ids = sorted(int(record.subject) for record in merged if record.subject.isdecimal())
            return Manifest(holds=frozenset(ids[-100 * _MOST_PAGES :]))
        try:
            manifest = Manifest.model_validate_json(text)
        except ValueError:
            raise LedgerError(f"Artifact {name}: its manifest needs a newer Comity") from None
        if manifest.skipped_by in ("", self._reader):
            return manifest
        # What another key or format could not use may be of use now.
        return Manifest(scope=manifest.scope, base=manifest.base)

    @contextmanager
    def _warning_of_failure(self) -> Iterator[None]:
        without = "Going on without some of the saved state"
        try:
            yield
        except _OutOfCalls:
            self._outcome.warn(f"{without}, to spare the rate limit. A later sweep folds it.")
        except GitHubError as error:
            refused = 400 <= error.status < 500 and not isinstance(error, RateLimited)
            self.was_cut_off |= not refused
            advice = ". The workflow needs `actions: read`." if refused else ""
            self._outcome.warn(f"{without}: {error}{advice}")
