"""One JSON object or table row, and the names under which its values are found."""

from __future__ import annotations

import math
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any

from comity.core.decoding import without_halves
from comity.core.errors import InputError
from comity.readers.entry import Fields, GivenId, field_key

Spellings = Sequence[str]
"""The keys that one thing goes by, the surest first."""


def _spellings(names: str) -> Spellings:
    return tuple(field_key(name) for name in names.split())


BODY = _spellings("body comment_body body_text")
BODY_COLUMN = (*BODY, *_spellings("text comment_text comment content message comments"))
"""A program writes JSON, so another key there is a mistake. A person names a column."""
ID = _spellings("id comment_id comment_unique_id")
THREAD_ID = _spellings(
    "thread_id issue_id conversation_id discussion_id pull_request_id pr_id"
    " issue_number pr_number thread issue conversation"
)
TITLE = _spellings("title issue_title thread_title subject")
AUTHOR = _spellings("author user login author_login user_login username speaker commenter")
CREATED = _spellings("created_at submitted_at created timestamp date datetime posted_at time")
UPDATED = _spellings("updated_at last_edited_at updated")
POSITION = _spellings("comment_sequence sequence comment_number turn")
URL = _spellings("html_url url link")
REPOSITORY = _spellings("repository repo")

KNOWN = frozenset((*BODY_COLUMN, *ID, *THREAD_ID, *TITLE, *AUTHOR, *CREATED, *POSITION, *URL))

_TRUE = ("true", "yes", "1")


@dataclass(frozen=True)
class InputRecord:
    place: str
    fields: Fields
    tabular: bool = False
    """It is a row of text, where a JSON object could have held a whole thread."""

    @classmethod
    def of(cls, value: object, place: str) -> InputRecord:
        """The record of a JSON value, which must be an object."""
        if not isinstance(value, dict):
            raise InputError(f"{place}: expected a JSON object, not {kind_of(value)}")
        # Where two keys differ only in spelling, such as `_id` and `id`, the plain one is meant.
        keys = sorted(value, key=lambda key: key == field_key(key))
        return cls(place, {field_key(key): value[key] for key in keys})

    def with_body(self, body: str) -> InputRecord:
        return replace(self, fields={**self.fields, "body": body})

    def error(self, cause: str) -> InputError:
        return InputError(f"{self.place}: {cause}")

    def has(self, *names: str) -> bool:
        return any(name in self.fields for name in names)

    def value(self, *names: str) -> Any:
        """The first value under any of these keys that is not blank, or None."""
        for name in names:
            value = self.fields.get(name)
            if not _is_blank(value):
                return value
        return None

    def text(self, *names: str) -> str | None:
        """A short value such as a title or a login. An object or a list counts as none."""
        value = self.value(*names)
        return cleaned(str(value)).strip() if isinstance(value, str | int | float) else None

    def is_set(self, *names: str) -> bool:
        return (self.text(*names) or "").lower() in _TRUE

    def number(self, *names: str) -> int | None:
        digits = re.fullmatch(r"#?([0-9]{1,18})(?:\.0)?", self.text(*names) or "")
        return int(digits[1]) if digits else None

    def id(self, *names: str) -> GivenId | None:
        value = self.value(*names)
        if value is None or isinstance(value, str):
            return value
        if type(value) is int or (type(value) is float and math.isfinite(value)):
            return value
        raise self.error(f"an id must be text or a number, not {kind_of(value)}")

    def child(self, *names: str) -> InputRecord | None:
        """The object under one of these keys, such as a comment's `user`."""
        value = self.value(*names)
        return InputRecord.of(value, self.place) if isinstance(value, dict) else None

    def items(self, name: str) -> list[Any] | None:
        """The list under a key."""
        return listed(self.fields.get(name))


def listed(value: object) -> list[Any] | None:
    """The members of a list, or of a GraphQL connection."""
    if isinstance(value, dict):
        edges = value.get("edges")
        if "nodes" not in value and isinstance(edges, list):
            return [edge.get("node") if isinstance(edge, dict) else edge for edge in edges]
        value = value.get("nodes")
    return value if isinstance(value, list) else None


def cleaned(text: str) -> str:
    """Without NUL, which exports pad with, and halves of surrogate pairs, which JSON can hold."""
    return without_halves(text.replace("\0", ""))


def kind_of(value: object) -> str:
    """What a message calls a JSON value."""
    if value is None or isinstance(value, bool):
        return "null" if value is None else str(value).lower()
    if isinstance(value, float) and not math.isfinite(value):
        return "NaN or infinity"
    kinds: Mapping[type, str] = {str: "text", list: "a list", dict: "an object"}
    return kinds.get(type(value), "a number")


def _is_blank(value: object) -> bool:
    """pandas writes NaN for an empty cell."""
    if isinstance(value, str):
        return not value.strip()
    return value is None or (isinstance(value, float) and math.isnan(value))
