"""What the fake holds, and what people do to it. Each deed returns the event that it would fire."""

from dataclasses import dataclass, field
from datetime import UTC, datetime, timedelta
from itertools import count

from tests.fake_github import shapes

BOT = "github-actions[bot]"

_EVENTS = {
    "issue": "issues",
    "pull_request": "pull_request",
    "discussion": "discussion",
    "comment": "issue_comment",
    "review": "pull_request_review",
    "review_comment": "pull_request_review_comment",
    "discussion_comment": "discussion_comment",
    "commit_comment": "commit_comment",
}


def now():
    return datetime.now(UTC)


@dataclass(eq=False)
class Post:
    id: int
    kind: str
    topic: "Topic"
    author: str | None
    body: str | None
    association: str = "CONTRIBUTOR"
    reply_to: "Post | None" = None
    created_at: datetime = field(default_factory=now)
    updated_at: datetime = field(default_factory=now)
    hidden: str | None = None
    reactions: set = field(default_factory=set)

    @property
    def node_id(self):
        return f"{shapes.TYPES[self.kind]}_{self.id}"


@dataclass(eq=False)
class Topic:
    """A thread. Its opening post has the thread's kind, and a commit has none."""

    repository: str
    number: int | str
    kind: str
    title: str
    opening: Post | None = None
    posts: list = field(default_factory=list)
    labels: list = field(default_factory=list)
    timeline: list = field(default_factory=list)
    locked: bool = False
    closed: bool = False
    closed_by: str | None = None
    fork: bool = False
    branch: str | None = None
    """A pull request's head."""
    updated_at: datetime = field(default_factory=now)

    def of_kind(self, kind):
        return [post for post in self.posts if post.kind == kind]

    @property
    def notes(self):
        """What the workflow's account posted."""
        return [post for post in self.posts if post.author == BOT]


@dataclass(eq=False)
class Branch:
    files: dict
    authors: list = field(default_factory=list)
    """Of the commits that the default branch does not have."""


@dataclass(eq=False)
class Artifact:
    id: int
    content: bytes
    name: str = "comity-state"
    expired: bool = False
    fork: bool = False
    created_at: datetime = field(default_factory=now)
    retention_days: float = 30

    @property
    def expires_at(self):
        return self.created_at + timedelta(days=self.retention_days)

    @property
    def is_gone(self):
        return self.expired or now() >= self.expires_at


class QuotaExceeded(Exception):
    """The account's artifact storage is full, so the upload fails."""


@dataclass
class Event:
    name: str
    payload: dict
    post: Post | None = None

    @property
    def topic(self):
        return self.post.topic


class World:
    repository = "acme/widgets"

    def __init__(self):
        self.url = ""
        self.private = {self.repository: False}
        """Every repository that exists, and whether it is private."""
        self.files = {}
        """The default branch of the main repository."""
        self.symlinks = set()
        """The files whose content is the path that they lead to."""
        self.changed_at = {}
        self.branches = {}
        self.elsewhere = {}
        """The files of other repositories."""
        self.has_issues = True
        self.actions_may_open_pulls = True
        self.permissions = {"maintainer": "write"}
        self.topics = []
        self.labels = set()
        self.artifacts = []
        self.quota = 500 * 10**6
        """The bytes of artifacts that a free account may hold."""
        self.token_owner = BOT
        self._ids = count(1001)

    def next_id(self):
        return next(self._ids)

    def configure(self, text):
        self.files[".github/comity.yml"] = text.encode()

    def add_repository(self, name, files):
        self.private[name] = False
        self.elsewhere[name] = {path: text.encode() for path, text in files.items()}

    def push(self, changes, branch="main", author="maintainer"):
        """None deletes a file. As in a workflow, the event does not list what changed."""
        files = self.files if branch == "main" else self.branches[branch].files
        for path, content in changes.items():
            files[path] = content.encode() if isinstance(content, str) else content
            if content is None:
                del files[path]
        if branch == "main":
            self.changed_at |= dict.fromkeys(changes, now())
        else:
            self.branches[branch].authors.append(author)
        return Event("push", {**self.event("push").payload, "ref": f"refs/heads/{branch}"})

    def close(self, topic, actor="maintainer"):
        topic.closed, topic.closed_by = True, actor

    def merge(self, topic):
        self.close(topic)
        return self.push(self.branches.pop(topic.branch).files)

    def topic(self, number, repository=None):
        wanted = (repository or self.repository, str(number))
        return next((t for t in self.topics if (t.repository, str(t.number)) == wanted), None)

    def posts(self):
        return [post for topic in self.topics for post in (topic.opening, *topic.posts) if post]

    def open(self, author, body, kind="issue", title="Export fails", repository=None, **fields):
        topic = Topic(repository or self.repository, self.next_id() - 1000, kind, title)
        topic.fork = fields.pop("fork", False)
        topic.opening = Post(self.next_id(), kind, topic, author, body, **fields)
        self.topics.append(topic)
        return self._fired(topic.opening, "created" if kind == "discussion" else "opened")

    def commit(self, sha="c0ffee" + "0" * 34):
        self.topics.append(topic := Topic(self.repository, sha, "commit", ""))
        return topic

    def reply(self, topic, author, body, kind=None, **fields):
        usual = {"discussion": "discussion_comment", "commit": "commit_comment"}
        kind = kind or usual.get(topic.kind, "comment")
        topic.posts.append(post := Post(self.next_id(), kind, topic, author, body, **fields))
        return self._fired(post, "submitted" if kind == "review" else "created")

    def converse(self, turns, kind="issue", **fields):
        """A thread of (author, body) pairs. Returns the event of the last."""
        event = self.open(*turns[0], kind, **fields)
        for turn in turns[1:]:
            event = self.reply(event.topic, *turn)
        return event

    def edit(self, post, body):
        post.body, post.updated_at = body, now()
        return self._fired(post, "edited")

    def delete(self, post):
        if post is post.topic.opening:
            self.topics.remove(post.topic)
        else:
            post.topic.posts.remove(post)
        return self._fired(post, "deleted")

    def label(self, topic, name, actor="maintainer"):
        self.labels.add(name)
        if name not in topic.labels:
            topic.labels.append(name)
            self._log(topic, "labeled", actor, name)

    def unlabel(self, topic, name, actor="maintainer"):
        topic.labels.remove(name)
        self._log(topic, "unlabeled", actor, name)

    def lock(self, topic, locked, actor="maintainer"):
        topic.locked = locked
        self._log(topic, "locked" if locked else "unlocked", actor, None)

    @property
    def stored(self):
        return sum(len(artifact.content) for artifact in self.artifacts if not artifact.is_gone)

    def upload(self, content, **fields):
        if self.private[self.repository] and self.stored + len(content) > self.quota:
            raise QuotaExceeded
        self.artifacts.append(artifact := Artifact(self.next_id(), content, **fields))
        return artifact

    def relayed(self, event):
        """The end of the run that a fork's event started, in which no job ran."""
        source = "outsider/widgets" if event.topic.fork else self.repository
        run = {
            "event": event.name,
            "conclusion": "skipped" if event.topic.fork else "success",
            "actor": shapes.user(event.post.author),
            "head_repository": {"full_name": source},
            "pull_requests": [],
        }
        payload = {"action": "completed", "workflow_run": run, **self.event("").payload}
        return Event("workflow_run", payload)

    def event(self, name):
        """One that is about no thread, such as `schedule`."""
        return Event(name, {"repository": shapes.repository(self, self.repository)})

    def _log(self, topic, event, actor, label):
        topic.updated_at = now()
        topic.timeline.append((self.next_id(), event, actor, label, topic.updated_at))

    def _fired(self, post, action):
        topic = post.topic
        topic.updated_at = now()
        name = _EVENTS[post.kind]
        payload = {"action": action, **self.event(name).payload}
        if name.startswith("pull_request"):
            source = "outsider/widgets" if topic.fork else self.repository
            head = {"head": {"repo": {"full_name": source}}}
            payload["pull_request"] = {**shapes.issue(self, topic), **head}
        elif topic.opening:
            payload["discussion" if topic.kind == "discussion" else "issue"] = shapes.issue(
                self, topic
            )
        if post is not topic.opening:
            payload["review" if post.kind == "review" else "comment"] = shapes.comment(self, post)
        return Event(name, payload, post)
