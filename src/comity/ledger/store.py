"""The ledger's file. A record's id is the hash of its content, so a merge is a plain union."""

from __future__ import annotations

import hashlib
import json
import sqlite3
from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import closing, contextmanager, suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Any, Self, TypeVar

from comity.core.errors import ComityError
from comity.ledger.records import KINDS, Forgotten, Record

FORMAT = 1
EVERYTHING = "1"
"""The condition that every record meets."""
_APPLICATION_ID = int.from_bytes(b"Cmty")
_TICK = timedelta(microseconds=1)

_COLUMNS = "id, kind, thread, comment, subject, at, lasting, confidential, body"
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS records (
    kind TEXT NOT NULL, thread TEXT NOT NULL, comment TEXT NOT NULL, subject TEXT NOT NULL,
    at TEXT NOT NULL, id BLOB NOT NULL,
    lasting INTEGER NOT NULL, confidential INTEGER NOT NULL, body TEXT NOT NULL,
    PRIMARY KEY (kind, thread, comment, subject, at, id)
) WITHOUT ROWID;
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {FORMAT};
COMMIT;
"""
_KEY = "kind, thread, comment, subject, at, id"
_HAS_CONTEXT = "SELECT 1 FROM other.sqlite_master WHERE name = 'context' AND type = 'table'"
_IN_CONTEXT = f"({_KEY}) IN (SELECT {_KEY} FROM other.context)"
_HAS_FORGOTTEN = f"SELECT 1 FROM records WHERE kind = '{Forgotten.kind}' LIMIT 1"
_PURGE = f"""
DELETE FROM records WHERE kind != '{Forgotten.kind}' AND (
    (comment != '' AND (thread, comment) IN
        (SELECT thread, comment FROM records WHERE kind = '{Forgotten.kind}'))
    OR (kind = 'reading' AND subject IN
        (SELECT subject FROM records WHERE kind = '{Forgotten.kind}'))
)"""

IS_NEWEST = """NOT EXISTS (
    SELECT 1 FROM records AS later
    WHERE (later.kind, later.thread, later.comment, later.subject)
        = (records.kind, records.thread, records.comment, records.subject)
    AND (later.at, later.id) > (records.at, records.id))"""
"""A condition on a row of `records`: it is its fact's newest version."""
_DISK_FAILURES = (
    "SQLITE_FULL",
    "SQLITE_IOERR",
    "SQLITE_CANTOPEN",
    "SQLITE_READONLY",
    "SQLITE_BUSY",
)

R = TypeVar("R", bound=Record)


class LedgerError(ComityError):
    """A ledger is damaged, is not a ledger, or cannot be opened by this Comity or this key."""


class DiskError(LedgerError):
    """The fault is this machine's, such as a full disk, and not the ledger's."""


class Ledger:
    """Reads stream from the file, so memory does not grow with the ledger."""

    def __init__(self, path: Path | None = None) -> None:
        """Open or create the file. With no path, the ledger is temporary."""
        self.path = path
        self.conceals = False
        """While it is set, each record that could show a finding is added as confidential."""
        with _explained(path):
            self._db = sqlite3.connect(
                path.resolve().as_uri() if path else "", uri=True, timeout=60
            )
            try:
                self._prepare()
            except BaseException:
                self._db.close()
                raise

    def _prepare(self) -> None:
        self._db.executescript(
            "PRAGMA trusted_schema = OFF; PRAGMA secure_delete = ON; PRAGMA synchronous = NORMAL;"
        )
        if self._db.execute("SELECT 1 FROM sqlite_master").fetchone():
            self._check("main", self.path)
        else:
            self._db.executescript(_SCHEMA)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._db.close()

    def add(self, *records: Record) -> None:
        """Add the records in one transaction."""
        with _explained(self.path), self._db:
            self._insert(records)

    def note(self, *records: Record) -> None:
        """Add each record as its fact's newest version, unless that version says the same."""
        with _explained(self.path), self._db:
            for record in records:
                last = self.latest(type(record), record.thread, record.comment, record.subject)
                if last and _content(last) == _content(record):
                    continue
                # Runners' clocks differ, and a later version must still sort later.
                at = max(record.at, last.at + _TICK) if last else record.at
                self._insert([record.model_copy(update={"at": at})])

    def latest(
        self, kind: type[R], thread: str = "", comment: str = "", subject: str = ""
    ) -> R | None:
        """The newest version of one fact."""
        where = "thread = ? AND comment = ? AND subject = ? ORDER BY at DESC, id DESC LIMIT 1"
        return next(self._select(kind, where, thread, comment, subject), None)

    def versions(self, kind: type[R], thread: str | None = None) -> Iterator[R]:
        """Every record of a kind, fact by fact, and each fact's versions from the oldest."""
        where, values = ("1", ()) if thread is None else ("thread = ?", (thread,))
        return self._select(kind, f"{where} ORDER BY thread, comment, subject, at, id", *values)

    def current(self, kind: type[R], thread: str | None = None, **fields: object) -> Iterator[R]:
        """The newest version of each fact of a kind, if it has these values in these fields."""
        where = ["1" if thread is None else "thread = ?"]
        values: list[object] = [] if thread is None else [thread]
        for name, value in fields.items():
            where.append("CASE WHEN json_valid(body) THEN json_extract(body, ?) END = ?")
            values += [f"$.{name}", value]
        return self._select(kind, " AND ".join([*where, IS_NEWEST]), *values)

    def everything(
        self, wanted: Callable[[type[Record]], bool] = lambda _kind: True
    ) -> Iterator[Record]:
        """In the order of time, every record of a wanted kind that this Comity knows."""
        kinds = [name for name, kind in KINDS.items() if wanted(kind)]
        query = (
            "SELECT kind, thread, comment, subject, at, body FROM records "
            f"WHERE kind IN ({_marks(kinds)}) ORDER BY at, id"
        )
        with _explained(self.path):
            for kind, *row in self._db.execute(query, kinds):
                if record := _parse(KINDS[kind], *row):
                    yield record

    def threads(self, *kinds: type[Record]) -> list[str]:
        """The threads that have a record of one of these kinds, with #9 before #10."""
        query = (
            f"SELECT DISTINCT thread FROM records WHERE kind IN ({_marks(kinds)}) "
            "ORDER BY rtrim(thread, '0123456789'), length(thread), thread"
        )
        with _explained(self.path):
            return [thread for (thread,) in self._db.execute(query, [k.kind for k in kinds])]

    def last_noted(self, thread: str, *kinds: type[Record]) -> datetime | None:
        """When the newest record of one of these kinds was made of this thread."""
        query = f"SELECT max(at) FROM records WHERE kind IN ({_marks(kinds)}) AND thread = ?"
        with _explained(self.path):
            [(at,)] = self._db.execute(query, [*(kind.kind for kind in kinds), thread])
        return datetime.fromisoformat(at) if at else None

    def execute(self, statement: str, /, **values: object) -> list[Any]:
        """One statement in one transaction, for this package's other modules."""
        with _explained(self.path), self._db:
            return self._db.execute(statement, values).fetchall()

    def merge(
        self, other: Path, then: Callable[[str], None] = lambda _: None, *, whole: bool = True
    ) -> None:
        """Add another ledger file's records, all or none.

        Unless `whole`, a file that names a context gives only those records. `then` gets the
        condition that chose them, and can read the file as `other`.
        """
        with _explained(other), self._attached(other, "ro"):
            whole = whole or not self._db.execute(_HAS_CONTEXT).fetchall()
            self._check("other", other, every_page=whole)
            where = EVERYTHING if whole else _IN_CONTEXT
            with self._db:
                self._copy("other", "main", where)
                if self._db.execute(_HAS_FORGOTTEN).fetchall():
                    self._db.execute(_PURGE)
            then(where)

    def purge(self) -> None:
        """Drop the records that a `Forgotten` record names."""
        with _explained(self.path), self._db:
            self._db.execute(_PURGE)

    def copy_to(
        self,
        path: Path,
        *,
        confidential: bool,
        where: str = EVERYTHING,
        manifest: str = "",
        context: str = "",
    ) -> None:
        """Write a new file. So a public one holds no trace of the confidential records.

        `context` is the condition for those of its records that a reader may take alone.
        """
        self.purge()
        Ledger(path).close()
        with _explained(path), self._attached(path, "rw"), self._db:
            self._copy("main", "other", where if confidential else f"{where} AND NOT confidential")
            if manifest:
                self._db.execute("CREATE TABLE other.manifest AS SELECT ? AS body", (manifest,))
            if context:
                keys = f"SELECT {_KEY} FROM other.records WHERE {context}"
                self._db.execute(f"CREATE TABLE other.context AS {keys}")

    def _copy(self, source: str, target: str, where: str) -> None:
        self._db.execute(
            f"INSERT OR IGNORE INTO {target}.records ({_COLUMNS}) "
            f"SELECT {_COLUMNS} FROM {source}.records WHERE {where}"
        )

    @contextmanager
    def _attached(self, path: Path, mode: str) -> Iterator[None]:
        self._db.execute("ATTACH ? AS other", (f"{path.resolve().as_uri()}?mode={mode}",))
        try:
            yield
        finally:
            with suppress(sqlite3.Error):
                self._db.execute("DETACH other")

    def _check(self, schema: str, path: Path | None, *, every_page: bool = True) -> None:
        def ask(query: str) -> Any:
            with closing(self._db.execute(query)) as rows:
                return (rows.fetchone() or (None,))[0]

        if ask(f"PRAGMA {schema}.application_id") != _APPLICATION_ID:
            raise LedgerError(f"{path}: this is not a Comity ledger")
        if (version := ask(f"PRAGMA {schema}.user_version")) > FORMAT:
            raise LedgerError(
                f"{path}: the ledger has format {version}, which needs a newer Comity"
            )
        is_table = ask(f"SELECT type FROM {schema}.sqlite_master WHERE name = 'records'") == "table"
        if not is_table or (every_page and ask(f"PRAGMA {schema}.quick_check(1)") != "ok"):
            raise LedgerError(f"{path}: the ledger is damaged")

    def _insert(self, records: Iterable[Record]) -> None:
        statement = f"INSERT OR IGNORE INTO records ({_COLUMNS}) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)"
        self._db.executemany(statement, (_row(record, self.conceals) for record in records))

    def _select(self, kind: type[R], where: str, *values: object) -> Iterator[R]:
        query = f"SELECT thread, comment, subject, at, body FROM records WHERE kind = ? AND {where}"
        with _explained(self.path):
            for row in self._db.execute(query, (kind.kind, *values)):
                if record := _parse(kind, *row):
                    yield record


def _marks(values: Sized) -> str:
    return ", ".join("?" * len(values))


def _content(record: Record) -> str:
    content = record.model_dump(mode="json", exclude={"thread", "comment", "subject", "at"})
    return json.dumps(content, sort_keys=True, separators=(",", ":"))


def _row(record: Record, conceal: bool) -> tuple[object, ...]:
    key = (record.kind, record.thread, record.comment, record.subject, stamp(record.at))
    body = _content(record)
    identity = hashlib.sha256(json.dumps([*key, body]).encode()).digest()[:12]
    confidential = record.confidential or (conceal and not record.impartial)
    return (identity, *key, record.lasting, confidential, body)


def _parse(kind: type[R], thread: str, comment: str, subject: str, at: str, body: str) -> R | None:
    """None for a record that this Comity cannot read. It stays in the file for one that can."""
    try:
        key = {"thread": thread, "comment": comment, "subject": subject, "at": at}
        return kind.model_validate({**json.loads(body), **key})
    except (TypeError, ValueError):
        return None


def stamp(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(timespec="microseconds").replace("+00:00", "Z")


@contextmanager
def _explained(path: Path | None) -> Iterator[None]:
    try:
        yield
    except (sqlite3.Error, UnicodeDecodeError) as error:
        of_the_disk = getattr(error, "sqlite_errorname", "").startswith(_DISK_FAILURES)
        kind = DiskError if of_the_disk else LedgerError
        raise kind(f"{path or 'the ledger'}: cannot use the ledger: {error}") from error
