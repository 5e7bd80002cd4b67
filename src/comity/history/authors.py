"""What a live run would have known of an author, at any moment of the past."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from datetime import datetime, timedelta

from comity.analysis.contribution.verdict import Verdict
from comity.core.thread import Comment, Thread
from comity.history.recorded_thread import EARLIEST, RecordedThread
from comity.policy.breaches import with_repeats
from comity.policy.commands import is_dismissed
from comity.policy.config import Config

_Who = tuple[str | None, str]


class AuthorHistory:
    """`add` every thread before the first query."""

    def __init__(self, config: Config) -> None:
        self._rule = config.harassment
        self._arrivals: defaultdict[_Who, list[tuple[datetime, str]]] = defaultdict(list)
        self._breaches: defaultdict[_Who, list[tuple[datetime, str]]] = defaultdict(list)
        self.any_known = False

    def add(self, past: RecordedThread) -> None:
        thread, met = past.thread, set()
        for comment in thread.contributions:
            if (verdict := past.verdicts.get(comment.id)) is None:
                continue
            self.any_known |= bool(comment.author)
            who, where = _who(thread, comment), (comment.created_at or EARLIEST, thread.id)
            if who not in met:
                met.add(who)
                self._arrivals[who] = sorted((*self._arrivals[who], where))[:2]
            if verdict.classification == "negative" and not is_dismissed(comment, past.commands):
                self._breaches[who].append(where)

    def is_new(self, thread: Thread, comment: Comment) -> bool:
        """Whether the author is no member, and had not yet written in any other thread."""
        arrivals = self._arrivals[_who(thread, comment)]
        here = (comment.created_at or EARLIEST, thread.id)
        elsewhere = (arrival < here for arrival in arrivals if arrival[1] != thread.id)
        return not comment.by_member and not any(elsewhere)

    def verdicts(self, past: RecordedThread) -> Iterator[tuple[str, Verdict]]:
        """With F8 for a breach that repeats its author's earlier ones."""
        window = timedelta(days=self._rule.days)
        for comment in past.thread.comments:
            if (verdict := past.verdicts.get(comment.id)) is None:
                continue
            if verdict.classification == "negative" and comment.author and comment.created_at:
                threads = [
                    thread
                    for at, thread in self._breaches[_who(past.thread, comment)]
                    if timedelta(0) <= comment.created_at - at <= window
                ]
                verdict = with_repeats(verdict, threads, self._rule)
            yield comment.id, verdict


def _who(thread: Thread, comment: Comment) -> _Who:
    """Each repository has its own ledger in use, and so its own memory of a person."""
    return thread.repository, (comment.author or "").casefold()
