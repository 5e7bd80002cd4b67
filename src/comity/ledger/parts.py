"""Knows which source each record came from, and selects the parts of a ledger to upload.

A selection is a condition for `Ledger.copy_to`. It holds until the next one is made.
"""

from __future__ import annotations

from collections.abc import Collection
from datetime import datetime

from comity.ledger.store import EVERYTHING, IS_NEWEST, Ledger, stamp

_BULK = """('artifact', 'authorship', 'forecast', 'handled', 'incivility', 'outline', 'reading',
    'thread', 'title', 'verdict')"""
"""The kinds that grow with every comment. All others go wherever an event's run may need them."""
_MOST_ACTIVE_RECORDS = 6000

_TABLES = (
    "CREATE TABLE IF NOT EXISTS sources "
    "(name TEXT PRIMARY KEY, size INTEGER, manifest TEXT, whole INTEGER)",
    "CREATE TABLE IF NOT EXISTS origins (id BLOB, source TEXT, PRIMARY KEY (id, source)) "
    "WITHOUT ROWID",
    "CREATE TEMP TABLE IF NOT EXISTS active (thread TEXT PRIMARY KEY)",
    "CREATE TEMP TABLE IF NOT EXISTS chosen (id BLOB PRIMARY KEY) WITHOUT ROWID",
)
_CHOSEN = "id IN temp.chosen"
_IS_ADDED = "NOT EXISTS (SELECT 1 FROM main.origins WHERE origins.id = records.id)"
_IS_OUTSIDE_BASE = (
    "NOT EXISTS (SELECT 1 FROM main.origins WHERE origins.id = records.id AND source = :base)"
)
_CHOOSE_CONTEXT = f"""
WITH
    breaches AS (
        SELECT thread, comment FROM records
        WHERE kind = 'verdict' AND instr(body, '"classification":"negative"')),
    answered AS (SELECT thread, comment FROM records WHERE kind = 'effect'),
    context AS (
        SELECT id, kind, body FROM records
        WHERE kind NOT IN {_BULK}
            OR (kind IN ('authorship', 'verdict') AND (thread, comment) IN breaches)
            OR (kind = 'authorship' AND (thread, comment) IN answered)
            OR (thread IN active AND (instr(body, '"tier":"chat"') OR {IS_NEWEST})))
INSERT OR IGNORE INTO chosen
SELECT id FROM context
UNION ALL SELECT id FROM records WHERE kind = 'reading' AND subject IN (
    SELECT json_extract(body, '$.reading') FROM context WHERE kind = 'verdict' AND json_valid(body))
"""
_LATELY_ACTIVE = f"""
INSERT INTO active SELECT thread FROM (
    SELECT thread, sum(count(*)) OVER (ORDER BY max(at) DESC, thread) - count(*) AS ahead
    FROM records WHERE thread != '' AND kind IN {_BULK} GROUP BY thread HAVING max(at) >= :since
) WHERE ahead < {_MOST_ACTIVE_RECORDS}
"""


class Parts:
    """Its notes are in the working ledger's file, so the steps of one job share them."""

    def __init__(self, ledger: Ledger) -> None:
        self._ledger = ledger
        for statement in _TABLES:
            ledger.execute(statement)

    def note_origin(self, source: str, where: str) -> None:
        """For `Ledger.merge` to call while the source is attached."""
        run = self._ledger.execute
        merged = f"SELECT id, :s FROM other.records WHERE {where} ORDER BY id"
        run(f"INSERT OR IGNORE INTO origins {merged}", s=source)
        has_manifest = run("SELECT 1 FROM other.sqlite_master WHERE name = 'manifest'")
        manifest = "(SELECT body FROM other.manifest)" if has_manifest else "''"
        size = "(SELECT count(*) FROM other.records)"
        note = f"INSERT OR REPLACE INTO sources VALUES (:s, {size}, {manifest}, :whole)"
        run(note, s=source, whole=where == EVERYTHING)

    def source(self, name: str) -> tuple[int, str, bool] | None:
        """Its number of records, its manifest and whether all were merged. None if none were."""
        query = "SELECT size, manifest, whole FROM sources WHERE name = :s"
        for size, manifest, whole in self._ledger.execute(query, s=name):
            return size, str(manifest or ""), bool(whole)
        return None

    def keep_sources(self, names: Collection[str]) -> None:
        """Drop the notes on all others, which a state folder that lasts would pile up."""
        for (name,) in self._ledger.execute("SELECT name FROM sources"):
            if name not in names:
                self._ledger.execute("DELETE FROM sources WHERE name = :s", s=name)
                self._ledger.execute("DELETE FROM origins WHERE source = :s", s=name)

    def size(self) -> int:
        return int(self._ledger.execute("SELECT count(*) FROM records")[0][0])

    def added_kinds(self) -> set[str]:
        """Of the records that came from no source."""
        query = f"SELECT DISTINCT kind FROM records WHERE {_IS_ADDED}"
        return {kind for (kind,) in self._ledger.execute(query)}

    def context(self, active_since: datetime) -> str:
        """What an event's run needs: the shared records, and the threads that were active last."""
        self._clear()
        self._ledger.execute(_LATELY_ACTIVE, since=stamp(active_since))
        self._ledger.execute(_CHOOSE_CONTEXT)
        return _CHOSEN

    def fold(self, base: str, active_since: datetime) -> str:
        """The context, and all that the base lacks."""
        self.context(active_since)
        return self._choose(_IS_OUTSIDE_BASE, base=base)

    def delta(self, base: str | None, threads: Collection[str]) -> str:
        """What came from no source, and what the base lacks of the context of these threads."""
        self._clear()
        for thread in threads:
            self._ledger.execute("INSERT OR IGNORE INTO active VALUES (:thread)", thread=thread)
        self._ledger.execute(_CHOOSE_CONTEXT)
        # Where alerts cannot be recorded in public, this kind is what keeps them from repeating.
        self._choose("kind = 'handled'")
        self._ledger.execute(
            "DELETE FROM chosen WHERE id IN (SELECT id FROM origins WHERE source = :base)",
            base=base,
        )
        return self._choose(_IS_ADDED)

    def _clear(self) -> None:
        self._ledger.execute("DELETE FROM active")
        self._ledger.execute("DELETE FROM chosen")

    def _choose(self, where: str, **values: object) -> str:
        statement = f"INSERT OR IGNORE INTO chosen SELECT id FROM records WHERE {where}"
        self._ledger.execute(statement, **values)
        return _CHOSEN
