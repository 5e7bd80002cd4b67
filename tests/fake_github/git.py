"""The REST endpoints for files, branches, commits and pull requests."""

import base64
import posixpath

from tests.fake_github import shapes
from tests.fake_github.rest import REPO, found
from tests.fake_github.server import Reply, refusal, route
from tests.fake_github.world import Branch

PULL = REPO + "/pulls/{pull_number}"
_MOST_LISTED = 1000
_MODES = {"file": "100644", "dir": "040000", "symlink": "120000"}


def _files(github, repo, ref):
    if ref in (None, "main"):
        return found(github.files if repo == github.repository else github.elsewhere.get(repo))
    return found(github.branches.get(ref) if repo == github.repository else None).files


def _entries(github, files, folder):
    prefix = f"{folder}/" if folder else ""
    names = {path.removeprefix(prefix).split("/")[0] for path in files if path.startswith(prefix)}
    for path in sorted(prefix + name for name in names):
        kind = "symlink" if path in github.symlinks else "file" if path in files else "dir"
        entry = {**shapes.file(path, files.get(path, b"")), "type": kind}
        del entry["content"], entry["encoding"]
        yield entry


@route("GET", REPO + "/contents/{path}")
def get_content(github, request, repo, path):
    files = _files(github, repo, request.query.get("ref"))
    if not files:
        return refusal(404, "This repository is empty.")
    if path in github.symlinks:
        path = posixpath.normpath(posixpath.join(posixpath.dirname(path), files[path].decode()))
    if path in files:
        return shapes.file(path, files[path])
    return found(list(_entries(github, files, path))[:_MOST_LISTED] or None)


@route("GET", REPO + "/git/trees/{tree_sha}")
def get_tree(github, request, repo, tree_sha):
    ref, _, folder = tree_sha.partition(":")
    tree = [
        {
            "path": entry["name"],
            "mode": _MODES[entry["type"]],
            "type": "tree" if entry["type"] == "dir" else "blob",
            "sha": entry["sha"],
            "size": entry["size"],
        }
        for entry in _entries(github, _files(github, repo, ref), folder)
    ]
    return {"sha": "0" * 40, "truncated": False, "tree": tree}


@route("GET", REPO + "/git/blobs/{file_sha}")
def get_blob(github, request, repo, file_sha):
    contents = _files(github, repo, None).values()
    blob = shapes.file(
        "", found(next((c for c in contents if shapes.blob_id(c) == file_sha), None))
    )
    return {**blob, "node_id": "Blob_1"}


@route("PUT", REPO + "/contents/{path}")
def put_file(github, request, repo, path):
    body = request.body
    name = body.get("branch", "main")
    old = _files(github, repo, name).get(path)
    if body.get("sha") != (None if old is None else shapes.blob_id(old)):
        return refusal(409 if "sha" in body else 422, f"{path} does not match")
    content = {path: base64.b64decode(body["content"])}
    if repo == github.repository:
        github.push(content, name, github.token_owner)
    else:
        github.elsewhere[repo] |= content
    return Reply(201 if old is None else 200, {"content": None, "commit": {}})


@route("GET", REPO + "/git/ref/{ref}")
def get_ref(github, request, repo, ref):
    if not _files(github, repo, None):
        return refusal(409, "Git Repository is empty.")
    return shapes.ref(ref, _files(github, repo, ref.removeprefix("heads/")))


@route("POST", REPO + "/git/refs")
def create_ref(github, request, repo):
    name = request.body["ref"].removeprefix("refs/heads/")
    if name in github.branches:
        return refusal(422, "Reference already exists")
    assert request.body["sha"] == shapes.commit_id(github.files)
    github.branches[name] = Branch(dict(github.files))
    return Reply(201, shapes.ref(f"heads/{name}", github.files))


@route("PATCH", REPO + "/git/refs/{ref}")
def move_ref(github, request, repo, ref):
    name = ref.removeprefix("heads/")
    if found(github.branches.get(name)).authors and not request.body.get("force"):
        return refusal(422, "Update is not a fast forward")
    github.branches[name] = Branch(dict(github.files))
    return shapes.ref(ref, github.files)


@route("GET", REPO + "/commits")
def list_commits(github, request, repo):
    path = request.query.get("path")
    times = [at for name, at in github.changed_at.items() if path in (None, name)]
    return github.paged(request, [shapes.commit("maintainer", at) for at in sorted(times)[::-1]])


@route("GET", REPO + "/pulls")
def list_pulls(github, request, repo):
    topics = [topic for topic in reversed(github.topics) if topic.kind == "pull_request"]
    if request.query.get("sort") == "updated":
        topics.sort(key=lambda topic: topic.updated_at, reverse=True)
    pulls = [shapes.pull(github, topic) for topic in topics]
    state, head = request.query.get("state", "open"), request.query.get("head")
    wanted = [
        p for p in pulls if state in ("all", p["state"]) and head in (None, p["head"]["label"])
    ]
    return github.paged(request, wanted)


@route("POST", REPO + "/pulls")
def create_pull(github, request, repo):
    body = request.body
    if not github.actions_may_open_pulls:
        return refusal(403, "GitHub Actions is not permitted to create or approve pull requests.")
    taken = any(t.branch == body["head"] and not (t.closed or t.fork) for t in github.topics)
    if taken or not found(github.branches.get(body["head"])).authors:
        return refusal(422, "Validation Failed")
    topic = github.open(github.token_owner, body["body"], "pull_request", body["title"]).topic
    topic.branch = body["head"]
    return Reply(201, shapes.pull(github, topic))


@route("GET", PULL + "/commits")
def list_pull_commits(github, request, repo, pull_number):
    topic = found(github.topic(pull_number, repo))
    authors = github.branches[topic.branch].authors
    return github.paged(request, [shapes.commit(author, topic.updated_at) for author in authors])


def _change(shape, github, request, repo, number):
    topic = found(github.topic(number, repo))
    if "body" in request.body:
        github.edit(topic.opening, request.body["body"])
    if "state" in request.body:
        topic.closed = request.body["state"] == "closed"
        topic.closed_by = github.token_owner if topic.closed else None
    return shape(github, topic)


@route("PATCH", PULL)
def change_pull(github, request, repo, pull_number):
    return _change(shapes.pull, github, request, repo, pull_number)


@route("PATCH", REPO + "/issues/{issue_number}")
def change_issue(github, request, repo, issue_number):
    return _change(shapes.issue, github, request, repo, issue_number)
