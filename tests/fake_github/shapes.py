"""The world's things as GitHub's REST API writes them, with every field that it requires."""

import base64
import hashlib
from urllib.parse import quote

SITE = "https://github.com"
TYPES = {
    "issue": "Issue",
    "pull_request": "PullRequest",
    "discussion": "Discussion",
    "comment": "IssueComment",
    "review": "PullRequestReview",
    "review_comment": "PullRequestReviewComment",
    "discussion_comment": "DiscussionComment",
    "commit_comment": "CommitComment",
}
_FOLDERS = {
    "issue": "issues",
    "pull_request": "pull",
    "discussion": "discussions",
    "commit": "commit",
}
_ANCHORS = {
    "comment": "issuecomment-",
    "review": "pullrequestreview-",
    "review_comment": "discussion_r",
    "discussion_comment": "discussioncomment-",
    "commit_comment": "commitcomment-",
}
_USER_LINKS = (
    "avatar events followers following gists html organizations received_events repos starred "
    "subscriptions"
)
_REPOSITORY_LINKS = (
    "archive assignees blobs branches clone collaborators comments commits compare contents "
    "contributors deployments downloads events forks git git_commits git_refs git_tags hooks html "
    "issue_comment issue_events issues keys labels languages merges milestones notifications pulls "
    "releases ssh stargazers statuses subscribers subscription svn tags teams trees"
)
_REPOSITORY_COUNTS = (
    "forks forks_count network_count open_issues open_issues_count size stargazers_count "
    "subscribers_count watchers watchers_count"
)
_PULL_COUNTS = "additions changed_files commits deletions review_comments"
_PULL_LINKS = "comments commits html issue review_comment review_comments self statuses"


def stamp(moment):
    """Finer than GitHub's whole seconds, so that a test need not wait for time to pass."""
    return moment.isoformat().replace("+00:00", "Z")


def page_of(post):
    topic = post.topic
    url = f"{SITE}/{topic.repository}/{_FOLDERS[topic.kind]}/{topic.number}"
    return url if post is topic.opening else f"{url}#{_ANCHORS[post.kind]}{post.id}"


def _links(names, url):
    return {"url": url, **{f"{name}_url": url for name in names.split()}}


def user(login):
    if login is None:
        return None
    return {
        **_links(_USER_LINKS, f"{SITE}/{quote(login)}"),
        "login": login,
        "id": 1,
        "node_id": "User_1",
        "gravatar_id": "",
        "site_admin": False,
        "type": "Bot" if login.endswith("[bot]") else "User",
    }


def repository(world, name):
    owner, _, short = name.partition("/")
    return {
        **_links(_REPOSITORY_LINKS, f"{world.url}/repos/{name}"),
        **dict.fromkeys(_REPOSITORY_COUNTS.split(), 0),
        **dict.fromkeys(("description", "homepage", "language", "license", "mirror_url")),
        **dict.fromkeys(("has_downloads", "has_discussions", "has_projects", "has_wiki"), True),
        **dict.fromkeys(("archived", "disabled", "fork", "has_pages"), False),
        **dict.fromkeys(("created_at", "updated_at", "pushed_at"), "2020-01-01T00:00:00Z"),
        "id": 1,
        "node_id": "Repository_1",
        "name": short,
        "full_name": name,
        "owner": user(owner),
        "private": world.private[name],
        "default_branch": "main",
        "has_issues": world.has_issues,
        "html_url": f"{SITE}/{name}",
    }


def label(name):
    return {
        "id": 1,
        "node_id": f"Label_{name}",
        "url": f"{SITE}/labels/{quote(name)}",
        "name": name,
        "color": "ededed",
        "default": False,
        **dict.fromkeys(("description", "archived_at", "archived_by")),
    }


def _post(post):
    return {
        "id": post.id,
        "node_id": post.node_id,
        "html_url": page_of(post),
        "user": user(post.author),
        "body": post.body,
        "author_association": post.association,
        "created_at": stamp(post.created_at),
        "updated_at": stamp(post.updated_at),
    }


def issue(world, topic):
    home = f"{world.url}/repos/{topic.repository}"
    pull = {"pull_request": _links("diff html patch", page_of(topic.opening))}
    return {
        **_post(topic.opening),
        **_links("comments events labels", f"{home}/issues/{topic.number}"),
        **dict.fromkeys(("assignee", "closed_at", "milestone")),
        **(pull if topic.kind == "pull_request" else {}),
        "repository_url": home,
        "number": topic.number,
        "title": topic.title,
        "labels": [label(name) for name in topic.labels],
        "state": "closed" if topic.closed else "open",
        "closed_by": user(topic.closed_by),
        "locked": topic.locked,
        "comments": len(topic.of_kind("comment") or topic.of_kind("discussion_comment")),
        "updated_at": stamp(topic.updated_at),
    }


def comment(world, post):
    home, number = f"{world.url}/repos/{post.topic.repository}", post.topic.number
    link = {"href": f"{home}/pulls/{number}"}
    on_pull = {
        "pull_request_url": link["href"],
        "_links": {"self": link, "html": link, "pull_request": link},
        "commit_id": "0" * 40,
    }
    shape = {**_post(post), "url": f"{home}/comments/{post.id}"}
    if post.kind == "review":
        submitted = shape.pop("created_at")
        del shape["updated_at"]
        return {**shape, **on_pull, "state": "COMMENTED", "submitted_at": submitted}
    if post.kind == "review_comment":
        place = {"diff_hunk": "@@", "path": "a.py", "original_commit_id": "0" * 40}
        return {**shape, **on_pull, **place, "pull_request_review_id": None}
    if post.kind == "commit_comment":
        return {**shape, **dict.fromkeys(("position", "line", "path")), "commit_id": number}
    minimized = {"reason": post.hidden.lower()} if post.hidden else None
    return {**shape, "issue_url": f"{home}/issues/{number}", "minimized": minimized}


def timeline_event(entry):
    number, event, actor, name, at = entry
    return {
        **dict.fromkeys(("commit_id", "commit_url", "performed_via_github_app")),
        **({"label": {"name": name, "color": "ededed"}} if name else {"lock_reason": None}),
        "id": number,
        "node_id": f"Event_{number}",
        "url": SITE,
        "event": event,
        "actor": user(actor),
        "created_at": stamp(at),
    }


def blob_id(content):
    return hashlib.sha1(b"blob %d\0%b" % (len(content), content)).hexdigest()


def commit_id(files):
    return blob_id(repr(sorted(files.items())).encode())


def ref(name, files):
    target = {"type": "commit", "sha": commit_id(files), "url": SITE}
    return {"ref": f"refs/{name}", "node_id": "Ref_1", "url": SITE, "object": target}


def commit(author, at):
    signed = {"name": author, "date": stamp(at)}
    tree = {"sha": "0" * 40, "url": SITE}
    details = {"author": signed, "committer": signed, "comment_count": 0, "message": "A change"}
    return {
        **_links("html comments", SITE),
        **dict.fromkeys(("author", "committer"), user(author)),
        "sha": "0" * 40,
        "node_id": "Commit_1",
        "commit": {**details, "tree": tree, "url": SITE},
        "parents": [],
    }


def pull(world, topic):
    home = repository(world, topic.repository)

    def side(owner, branch):
        place = {"label": f"{owner}:{branch}", "ref": branch or "patch-1", "sha": "0" * 40}
        source = {**home, "full_name": f"{owner}/{home['name']}"}
        return {**place, "repo": source, "user": user(owner)}

    owner = home["owner"]["login"]
    return {
        **{name: value for name, value in issue(world, topic).items() if name != "closed_by"},
        **_links("commits diff issue patch review_comment review_comments statuses", SITE),
        **dict.fromkeys(_PULL_COUNTS.split(), 0),
        **dict.fromkeys(("auto_merge", "merge_commit_sha", "mergeable", "merged_at", "merged_by")),
        **dict.fromkeys(("merged", "maintainer_can_modify"), False),
        "mergeable_state": "unknown",
        "head": side("outsider" if topic.fork else owner, topic.branch),
        "base": side(owner, "main"),
        "_links": {name: {"href": SITE} for name in _PULL_LINKS.split()},
    }


def file(path, content):
    return {
        **_links("git html download", SITE),
        "_links": {"git": SITE, "html": SITE, "self": SITE},
        "type": "file",
        "name": path.rpartition("/")[2],
        "path": path,
        "sha": blob_id(content),
        "size": len(content),
        "encoding": "base64",
        "content": base64.encodebytes(content).decode(),
    }


def artifact(item):
    return {
        **_links("archive_download", SITE),
        **dict.fromkeys(("created_at", "updated_at"), stamp(item.created_at)),
        "expires_at": stamp(item.expires_at),
        "id": item.id,
        "node_id": f"Artifact_{item.id}",
        "name": item.name,
        "size_in_bytes": len(item.content),
        "expired": item.is_gone,
        "workflow_run": {"id": 1, "repository_id": 1, "head_repository_id": 2 if item.fork else 1},
    }
