"""The start of a comment, by which a person can recognise it."""

from __future__ import annotations

from comity.cli import output
from comity.core.prose import read_prose
from comity.core.thread import Comment


def preview(comment: Comment, length: int) -> str:
    """How the comment begins: the author's own words, if it has any."""
    words = read_prose(comment.body).text or comment.body.strip() or "(empty)"
    return output.shortened(words, length)
