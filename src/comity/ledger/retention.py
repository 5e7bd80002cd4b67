"""What a ledger need not keep: records that are too old, and versions that say nothing."""

from __future__ import annotations

from datetime import datetime

from comity.ledger.store import IS_NEWEST, Ledger, stamp

_PRUNE = f"""
WITH
    active AS (SELECT DISTINCT thread FROM records WHERE thread != '' AND at >= :before),
    deleted AS (
        SELECT thread, comment FROM records
        WHERE kind = 'verdict' AND at < :before AND instr(body, '"deleted":true') AND {IS_NEWEST})
DELETE FROM records
WHERE at < :before AND NOT lasting AND kind NOT IN ('forgotten', 'reading')
    AND NOT (kind = 'backlog' AND instr(body, '"settled":false') AND {IS_NEWEST})
    AND NOT (
        thread IN active AND (thread, comment) NOT IN deleted AND (kind = 'effect' OR {IS_NEWEST}))
"""
_PRUNE_READINGS = """
DELETE FROM records WHERE kind = 'reading' AND at < :before AND subject NOT IN (
    SELECT coalesce(json_extract(body, '$.reading'), '') FROM records
    WHERE kind = 'verdict' AND json_valid(body))
"""
_DROP_REPLACED = f"""
DELETE FROM records WHERE kind IN ('backlog', 'cursor', 'outline', 'reading') AND NOT {IS_NEWEST}
"""
_DROP_REPEATED = """
DELETE FROM records WHERE kind IN ('authorship', 'thread', 'title', 'verdict') AND body = (
    SELECT body FROM records AS earlier
    WHERE (earlier.kind, earlier.thread, earlier.comment, earlier.subject)
        = (records.kind, records.thread, records.comment, records.subject)
    AND earlier.at < records.at ORDER BY earlier.at DESC LIMIT 1)
"""


def prune(ledger: Ledger, before: datetime) -> None:
    """Drop old records. A thread with a later record keeps its current facts and its effects."""
    ledger.execute(_PRUNE, before=stamp(before))
    ledger.execute(_PRUNE_READINGS, before=stamp(before))


def compact(ledger: Ledger) -> None:
    """Drop bookkeeping that was replaced, and what a run noted again for want of the history."""
    ledger.execute(_DROP_REPLACED)
    ledger.execute(_DROP_REPEATED)


def drop_settled_backlog(ledger: Ledger) -> None:
    """Only for a ledger that is saved whole, as an older part would bring the entries back."""
    compact(ledger)
    ledger.execute(
        """DELETE FROM records WHERE kind = 'backlog' AND instr(body, '"settled":true')"""
    )
