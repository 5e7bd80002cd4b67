"""The REST endpoints that moderation uses. `repo` is `owner/name`."""

from datetime import datetime
from functools import partial

from tests.fake_github import shapes
from tests.fake_github.limits import RateLimit
from tests.fake_github.server import Missing, Reply, refusal, route
from tests.fake_github.world import BOT, now

REPO = "/repos/{owner}/{repo}"
ISSUE = REPO + "/issues/{issue_number}"
_ISSUE_KINDS = ("issue", "pull_request")


def found(thing):
    if thing is None:
        raise Missing
    return thing


def _issue(github, repo, number):
    topic = found(github.topic(number, repo))
    return found(topic if topic.kind in _ISSUE_KINDS else None)


def _post(github, kind, number):
    return found(next((p for p in github.posts() if (p.kind, p.id) == (kind, int(number))), None))


def _updated_since(request, things):
    since = datetime.fromisoformat(request.query.get("since", "2000-01-01T00:00:00Z"))
    things = [thing for thing in things if thing.updated_at >= since]
    if request.query.get("sort") == "updated":
        things.sort(
            key=lambda thing: thing.updated_at, reverse=request.query.get("direction") != "asc"
        )
    return things


def _listing(github, request, posts):
    return github.paged(request, posts, shape=partial(shapes.comment, github))


@route("GET", "/user")
def get_user(github, request):
    if github.token_owner.endswith("[bot]"):
        return refusal(403, "Resource not accessible by integration")
    return shapes.user(github.token_owner)


@route("GET", REPO)
def get_repository(github, request, repo):
    found(github.private.get(repo))
    return shapes.repository(github, repo)


@route("GET", REPO + "/collaborators/{username}/permission")
def get_permission(github, request, repo, username):
    role = github.permissions.get(username, "read")
    permission = {"triage": "read", "maintain": "write"}.get(role, role)
    return {"permission": permission, "role_name": role, "user": None}


@route("GET", REPO + "/collaborators/{username}")
def check_collaborator(github, request, repo, username):
    found(github.permissions.get(username))
    return Reply(204)


@route("GET", "/rate_limit")
def get_rate_limit(github, request):
    limits = github.rate_limit or RateLimit()
    resources = {name: limits.status(name) for name in ("core", "search")}
    return {"resources": resources, "rate": resources["core"]}


@route("GET", "/raw/{owner}/{repo}/HEAD/{path}")
def get_raw_file(github, request, repo, path):
    """Where a GitHub Enterprise Server has it."""
    return Reply(200, found(github.files.get(path)))


@route("GET", "/search/issues")
def search_issues(github, request):
    terms = [term.partition(":")[::2] for term in request.query["q"].split()]
    kinds = {value.replace("-", "_") for name, value in terms if name == "is"}
    if kinds.isdisjoint(_ISSUE_KINDS):
        return refusal(422, "Query must include 'is:issue' or 'is:pull-request'")
    kind = "pull_request" if "pull_request" in kinds else "issue"
    login, created = dict(terms).get("involves"), dict(terms).get("created", ">=2000-01-01T00:00Z")
    since = datetime.fromisoformat(created.removeprefix(">="))
    posts = [post for post in github.posts() if login in (None, post.author)]
    topics = {p.topic: None for p in posts if (p.topic.opening or p).created_at >= since}
    items = [{**shapes.issue(github, t), "score": 1} for t in topics if t.kind == kind]
    return github.paged(request, items, "items", incomplete_results=False, search_type="lexical")


@route("GET", REPO + "/issues")
def list_issues(github, request, repo):
    closed = {"open": [False], "closed": [True], "all": [False, True]}[
        request.query.get("state", "open")
    ]
    topics = [t for t in github.topics if t.repository == repo and t.kind in _ISSUE_KINDS]
    topics = [t for t in topics if request.query.get("creator") in (None, t.opening.author)]
    topics = _updated_since(
        request, [topic for topic in reversed(topics) if topic.closed in closed]
    )
    return github.paged(request, [shapes.issue(github, topic) for topic in topics])


@route("POST", REPO + "/issues")
def create_issue(github, request, repo):
    body = request.body
    if not github.has_issues:
        return refusal(410, "Issues has been disabled in this repository.")
    event = github.open(github.token_owner, body.get("body"), title=body["title"], repository=repo)
    return Reply(201, shapes.issue(github, event.topic))


@route("GET", ISSUE)
def get_issue(github, request, repo, issue_number):
    return shapes.issue(github, _issue(github, repo, issue_number))


@route("GET", ISSUE + "/events")
def list_events(github, request, repo, issue_number):
    timeline = _issue(github, repo, issue_number).timeline
    return github.paged(request, [shapes.timeline_event(entry) for entry in timeline])


def list_in_thread(kind, github, request, repo, **number):
    return _listing(github, request, found(github.topic(*number.values(), repo)).of_kind(kind))


def list_in_repository(kind, github, request, repo):
    posts = [p for p in github.posts() if (p.kind, p.topic.repository) == (kind, repo)]
    posts.sort(key=lambda post: post.id)
    return _listing(github, request, _updated_since(request, posts))


def get_comment(kind, github, request, repo, comment_id):
    return shapes.comment(github, _post(github, kind, comment_id))


def create_comment(github, request, repo, **number):
    topic = found(github.topic(*number.values(), repo))
    if topic.locked:
        return refusal(403, "Unable to create comment because issue is locked")
    post = github.reply(topic, github.token_owner, request.body["body"]).post
    return Reply(201, shapes.comment(github, post))


def react(post, github, request):
    content = request.body["content"]
    status = 200 if content in post.reactions else 201
    post.reactions.add(content)
    reaction = {"id": 1, "node_id": "Reaction_1", "user": shapes.user(BOT), "content": content}
    return Reply(status, {**reaction, "created_at": shapes.stamp(now())})


def react_to_comment(kind, github, request, repo, comment_id):
    return react(_post(github, kind, comment_id), github, request)


for kind, path in {
    "comment": ISSUE + "/comments",
    "review": REPO + "/pulls/{pull_number}/reviews",
    "review_comment": REPO + "/pulls/{pull_number}/comments",
    "commit_comment": REPO + "/commits/{commit_sha}/comments",
}.items():
    route("GET", path)(partial(list_in_thread, kind))
    if kind in ("comment", "commit_comment"):
        route("POST", path)(create_comment)

for kind, path in {
    "comment": REPO + "/issues/comments",
    "review_comment": REPO + "/pulls/comments",
    "commit_comment": REPO + "/comments",
}.items():
    route("GET", path)(partial(list_in_repository, kind))
    if kind != "commit_comment":
        route("GET", path + "/{comment_id}")(partial(get_comment, kind))
    route("POST", path + "/{comment_id}/reactions")(partial(react_to_comment, kind))


@route("PATCH", REPO + "/issues/comments/{comment_id}")
def edit_comment(github, request, repo, comment_id):
    post = github.edit(_post(github, "comment", comment_id), request.body["body"]).post
    return shapes.comment(github, post)


@route("POST", ISSUE + "/reactions")
def react_to_issue(github, request, repo, issue_number):
    return react(_issue(github, repo, issue_number).opening, github, request)


@route("POST", REPO + "/labels")
def create_label(github, request, repo):
    github.labels.add(request.body["name"])
    return Reply(201, shapes.label(request.body["name"]))


@route("POST", ISSUE + "/labels")
def add_labels(github, request, repo, issue_number):
    topic = _issue(github, repo, issue_number)
    for name in request.body["labels"]:
        github.label(topic, name, github.token_owner)
    return [shapes.label(name) for name in topic.labels]


@route("DELETE", ISSUE + "/labels/{name}")
def remove_label(github, request, repo, issue_number, name):
    topic = _issue(github, repo, issue_number)
    github.unlabel(topic, found(name if name in topic.labels else None), github.token_owner)
    return [shapes.label(name) for name in topic.labels]


@route("PUT", ISSUE + "/lock")
@route("DELETE", ISSUE + "/lock")
def lock(github, request, repo, issue_number):
    github.lock(_issue(github, repo, issue_number), request.verb == "PUT", github.token_owner)
    return Reply(204)


@route("GET", REPO + "/actions/artifacts")
def list_artifacts(github, request, repo):
    named = [a for a in reversed(github.artifacts) if request.query.get("name") in (None, a.name)]
    return github.paged(request, named, "artifacts", shapes.artifact)


@route("GET", REPO + "/actions/artifacts/{artifact_id}/{archive_format}")
def download_artifact(github, request, repo, artifact_id, archive_format):
    """The file is on another host, as on GitHub, so a client must drop its token."""
    if _artifact(github, artifact_id).is_gone:
        return refusal(410, "Artifact has expired")
    storage = github.url.replace("127.0.0.1", "localhost")
    return Reply(302, None, {"Location": f"{storage}/storage/{artifact_id}"})


@route("GET", "/storage/{artifact_id}")
def stored_file(github, request, artifact_id):
    return Reply(200, _artifact(github, artifact_id).content)


def _artifact(github, number):
    return found(next((a for a in reversed(github.artifacts) if a.id == int(number)), None))
