"""Finds the lists of comments inside a record, and says which of them cannot be read."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from comity.core.thread import CommentKind
from comity.readers import record as keys
from comity.readers.entry import field_key
from comity.readers.record import InputRecord, listed

REPLIES = "replies"

_LISTS: dict[str, CommentKind] = {
    "comments": "comment",
    REPLIES: "comment",
    "reviews": "review",
    "latestreviews": "review",
    "latestopinionatedreviews": "review",
    "reviewcomments": "review_comment",
    "reviewthreads": "review_comment",
}
_TEXT = frozenset((*keys.BODY, "text", "comment", "comments"))
_OF_THE_THREAD = (*keys.THREAD_ID, *keys.REPOSITORY, "issueurl", "pullrequesturl")


def lists_in(record: InputRecord) -> dict[str, list[Any]]:
    """The lists that are read, by key. Only `comments` counts when empty or malformed."""
    found = ((key, record.items(key)) for key in _LISTS)
    return {
        key: items
        for key, items in found
        if items is not None and (key == "comments" or _are_objects(items))
    }


def members(
    holder: InputRecord, key: str, kind: CommentKind | None = None
) -> Iterator[tuple[InputRecord, CommentKind]]:
    """Each post of a list, followed by the posts inside it."""
    kind = kind or _LISTS[key]
    for number, value in enumerate(holder.items(key) or (), 1):
        noun = "reply" if key == REPLIES else kind.replace("_", " ")
        record = InputRecord.of(value, f"{holder.place}, {noun} {number}")
        # A review may be only a vote, and a review thread only holds comments.
        if record.has(*keys.BODY) or key in ("comments", REPLIES):
            yield record, kind
        for inner in lists_in(record):
            yield from members(record, inner, "review_comment" if kind == "review" else kind)


def replies_as_rows(row: InputRecord, number: int) -> Iterator[InputRecord]:
    """The replies to a comment that is a row, as further rows of its thread."""
    shared = {key: row.fields[key] for key in (*_OF_THE_THREAD, *keys.URL) if key in row.fields}
    for count, value in enumerate(lists_in(row).get(REPLIES, ()), 1):
        reply = InputRecord.of(value, f"{row.place}, reply {count}")
        id = {} if reply.has(*keys.ID) else {"id": f"{row.text(*keys.ID) or number}-{count}"}
        reply = replace(reply, fields={**shared, **id, **reply.fields})
        yield reply
        yield from replies_as_rows(reply, number)


def has_posts(items: Sequence[Any]) -> bool:
    return any(isinstance(each, dict) and _TEXT & set(map(field_key, each)) for each in items)


def gaps(record: InputRecord, is_read: bool = True) -> Iterator[str]:
    """What a user should know of comments that the record has or counts, but that go unread."""
    read = lists_in(record) if is_read else {}
    if "latestreviews" in read and "reviews" not in read:
        yield '"latestReviews" has only the last review of each person; "reviews" has them all'
    for key, value in record.fields.items():
        items = listed(value)
        if items is None and not isinstance(value, dict):
            continue
        if key in _LISTS and _is_cut_short(value, len(items or ())):
            yield f'only some of the "{key}" are in the file; fetch every page to judge them all'
        if key not in read and items and (key in _LISTS or has_posts(items)):
            yield f'the list "{key[:40]}" is not read; put its comments under "comments"'
            continue
        for member in [value] if items is None else items:
            if isinstance(member, dict):
                yield from gaps(InputRecord.of(member, record.place), key in read)


def _are_objects(items: Sequence[Any]) -> bool:
    return bool(items) and all(isinstance(each, dict) for each in items)


def _is_cut_short(connection: object, length: int) -> bool:
    if not isinstance(connection, dict):
        return False
    record = InputRecord.of(connection, "")
    page = record.child("pageinfo")
    has_more = page is not None and (page.is_set("hasnextpage") or page.is_set("haspreviouspage"))
    return has_more or (record.number("totalcount") or 0) > length
