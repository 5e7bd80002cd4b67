"""What the readers are told about a file, and what they give back."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Generic, Literal, TypeVar

Item = TypeVar("Item")
GivenId = str | int | float
Format = Literal["json", "csv", "text", "lines"]
Fields = Mapping[str, Any]
"""A record's values under their `field_key`. Those of a table are all text."""


@lru_cache(maxsize=1024)
def field_key(name: str) -> str:
    """`created_at`, `createdAt` and `Created At` are one key: `createdat`."""
    return re.sub(r"[\W_]+", "", name).casefold()


def id_text(id: object) -> str:
    """One file's `12` is another's `"12"`, and pandas' `12.0`."""
    return re.sub(r"^(\d+)\.0$", r"\1", str(id).strip())


@dataclass(frozen=True)
class ReadOptions:
    """Settles what a file leaves open. What is None is worked out from the file."""

    format: Format | None = None
    encoding: str | None = None
    day_first: bool | None = None
    """Whether 01/02/2024 is in February."""


@dataclass(frozen=True)
class Entry(Generic[Item]):
    """A comment or a thread, with what else its file says of it."""

    item: Item
    id: GivenId
    """The id as it was given, for the output: a JSON number is still a number."""
    place: str
    """Where it stands, for messages: `comments.csv, line 3`."""
    fields: Fields = field(default_factory=dict)
    """All of its record. A thread that was put together from rows has its first row's."""
    comment_fields: tuple[Fields, ...] = ()
    """For a thread from a file, the record of each of its comments."""
    thread_id: GivenId | None = None
    """For a comment, the thread that it belongs to, if the file says."""

    def get(self, name: str) -> Any:
        """The value of a field or column, however its name is spelt, or None."""
        return self.fields.get(field_key(name))
