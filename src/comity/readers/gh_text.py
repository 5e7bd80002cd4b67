"""Reads what `gh issue view` and `gh pr view` print into a pipe or a file without `--json`."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any

from comity.readers import limits
from comity.readers.cursor import TextCursor
from comity.readers.record import InputRecord
from comity.readers.table_records import HEAD_CHARACTERS

# An opening post, or with `--comments` each comment, starts with "name:<tab>value" lines and "--".
_HEADER = re.compile(
    r"^(?:title:\t.*\nstate|author:\t.*\nassociation):\t.*\n(?:[a-z -]{1,30}:(?:\t.*)?\n){0,40}--$",
    re.MULTILINE,
)
_USE_JSON = "`--json number,title,body,author,comments` gives the whole thread"


def is_gh_text(cursor: TextCursor) -> bool:
    # The first character decides for JSON, so that a live pipe is not waited for.
    return cursor.peek() in ("t", "a") and _HEADER.match(cursor.peek(HEAD_CHARACTERS)) is not None


def gh_records(cursor: TextCursor, warn: Callable[[str], None]) -> Iterator[InputRecord]:
    """One record for each thread. Comments belong to the opening post above them, if any."""
    text = cursor.peek(limits.RECORD_CHARACTERS + 1)
    if len(text) > limits.RECORD_CHARACTERS:
        raise cursor.too_long()
    threads: list[dict[str, Any]] = []
    for post in _posts(text):
        if "title" in post:
            threads.append({**post, "count": post.get("comments"), "comments": []})
        elif not threads:
            threads.append({"comments": [post]})
        else:
            threads[-1]["comments"].append(post)
    if "title" not in threads[0]:
        warn(f"{cursor.name}: `gh` left out the title and the opening post; {_USE_JSON}")
    if any(not each["comments"] and each.get("count") != "0" for each in threads):
        warn(f"{cursor.name}: `gh` printed the opening post without any comments; {_USE_JSON}")
    for thread in threads:
        yield InputRecord.of(thread, cursor.name)


def _posts(text: str) -> Iterator[dict[str, Any]]:
    for header, following in pairwise([*_HEADER.finditer(text), None]):
        if header is None:
            return
        pairs = (line.partition(":") for line in header[0].split("\n")[:-1])
        post: dict[str, Any] = {name: value.strip() for name, _, value in pairs}
        body = text[header.end() + 1 : following.start() if following else None].rstrip("\n")
        # The login may have the person's name after it.
        post["author"] = post.get("author", "").partition(" ")[0]
        if "title" in post:
            labels = [label for label in post.get("labels", "").split(", ") if label]
            yield {**post, "body": body, "labels": labels}
        else:
            body = body.removesuffix("--").removesuffix("\n")
            yield {**post, "body": body, "association": post["association"].upper()}
