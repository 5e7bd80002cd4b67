"""Gathers threads from files that have one comment a row."""

from __future__ import annotations

from collections.abc import Hashable
from dataclasses import dataclass, field

from comity.core.thread import Thread
from comity.readers import record as keys
from comity.readers.builder import Builder, InputPost, address_of, assemble, by_date
from comity.readers.entry import Entry, GivenId
from comity.readers.record import InputRecord, kind_of

_ONLY_THREAD = 1


def named_thread(record: InputRecord) -> GivenId | None:
    """The thread that a row says it belongs to, by an id or by a link."""
    # A field such as `issue` may as well hold the thing itself, or a yes or no.
    names = [name for name in keys.THREAD_ID if type(record.fields.get(name)) in (str, int, float)]
    given = record.id(*names)
    if given is not None:
        return given
    address = address_of(record)
    return str(address) if address else None


def thread_key(record: InputRecord) -> Hashable:
    """What the rows of a thread share. Beside a title, a bare `id` is the thread's."""
    id = named_thread(record)
    if id is not None:
        repository = None if address_of(record) else record.text(*keys.REPOSITORY)
        return repository, str(id)
    if record.has(*keys.TITLE):
        return record.text(*keys.REPOSITORY), record.text("number", "id", *keys.TITLE)
    return None


def continues_above(record: InputRecord) -> bool:
    """A spreadsheet may give a thread's title in its first row only."""
    return _is_grouped_by_title(record) and record.text("number", "id", *keys.TITLE) is None


def _is_grouped_by_title(record: InputRecord) -> bool:
    return record.tabular and record.has(*keys.TITLE) and named_thread(record) is None


@dataclass
class Rows:
    """The rows of one thread, which need not stand together or in order."""

    builder: Builder
    posts: list[InputPost] = field(default_factory=list)

    def add(self, record: InputRecord, number: int) -> None:
        _check_belongs_to_thread(record)
        if self.posts and thread_key(record) is None:
            self.builder.warn_once(record, "thread", "no thread_id, so all rows are one thread")
        # Beside a title and no other thread id, `id` may be the same in every row.
        shared_id = self.posts and self.posts[0].record.value("id") == record.value("id")
        given = record.id(*keys.ID[1:]) if shared_id else record.id(*keys.ID)
        self.posts.append(InputPost(record, self.builder.comment(record, _or(given, number))))

    def could_hold(self, record: InputRecord) -> bool:
        """Whether nothing but its id says that a row is of another thread."""
        title = self.posts[0].record.text(*keys.TITLE)
        return _is_grouped_by_title(record) and record.text(*keys.TITLE) in (None, title)

    def thread(self) -> Entry[Thread]:
        posts = self._in_order()
        head = next((post.record for post in posts if post.record.text(*keys.TITLE)), None)
        head = head or posts[0].record
        if len(posts) == 1 and not head.tabular and head.number("comments"):
            message = "the issue's comments are not in the file; only its opening post is read"
            self.builder.warn_once(head, "comments", message)
        return assemble(head, _thread_id(head), posts)

    def _in_order(self) -> list[InputPost]:
        if all(post.record.number(*keys.POSITION) is not None for post in self.posts):
            return sorted(self.posts, key=lambda post: post.record.number(*keys.POSITION) or 0)
        return by_date(self.posts)


def _thread_id(head: InputRecord) -> GivenId:
    if head.has(*keys.TITLE) and not head.has(*keys.THREAD_ID):
        own = head.id("id", "number")
        return _or(own, _or(named_thread(head), head.text(*keys.TITLE) or _ONLY_THREAD))
    return _or(named_thread(head), _ONLY_THREAD)


def _check_belongs_to_thread(record: InputRecord) -> None:
    if record.tabular:
        if record.has(*keys.THREAD_ID) and named_thread(record) is None:
            raise record.error("the thread's id is empty")
        return
    if record.has("comments") and (record.number("comments") is None or not record.has("body")):
        raise record.error(f'"comments" must be a list, not {kind_of(record.fields["comments"])}')
    is_post = record.has(*keys.BODY) and record.has(*keys.TITLE, *keys.AUTHOR)
    if not is_post and (named_thread(record) is None or not record.has(*keys.BODY)):
        raise record.error('the field "comments" is missing')


def _or(given: GivenId | None, default: GivenId) -> GivenId:
    """Unlike `or`, this keeps an id of 0."""
    return default if given is None else given
