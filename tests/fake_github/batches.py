"""The queries that read threads. Each gets just the fields and page sizes that it asks for."""

import graphql
from graphql.utilities import value_from_ast_untyped

from tests.fake_github import shapes
from tests.fake_github.graphql import operation

_FIELDS = {"issues": "issue", "pullRequests": "pull_request", "discussions": "discussion"}
_PLENTY = {"remaining": 900, "resetAt": "2020-01-01T00:00:00Z"}


@operation("ThreadBatch", "MoreComments", "OwnedRepositories", "ThreadEnd")
def answer(github, **variables):
    """Set `github.allowance` to say what is left of the rate limit."""
    root = {
        "rateLimit": getattr(github, "allowance", _PLENTY),
        "repository": lambda owner, name: _repository(github, f"{owner}/{name}"),
        "repositoryOwner": lambda login: _owner(github, login),
        "node": lambda id: _node(github, id),
    }
    [query] = graphql.parse(github.requests[-1].body["query"]).definitions
    return _selected(root, query.selection_set, variables)


def _selected(value, selections, variables):
    if value is None or selections is None:
        return value
    if isinstance(value, list):
        return [_selected(each, selections, variables) for each in value]
    shown = {}
    for field in selections.selections:
        if isinstance(field, graphql.InlineFragmentNode):
            shown |= _selected(value, field.selection_set, variables)
            continue
        found = value[field.name.value]
        if callable(found):
            given = field.arguments
            found = found(
                **{a.name.value: value_from_ast_untyped(a.value, variables) for a in given}
            )
        shown[field.name.value] = _selected(found, field.selection_set, variables)
    return shown


def _listed(items, shape, key=None):
    """As at GitHub, a cursor names a place in the order, so it survives changes elsewhere."""
    keyed = [(key(item) if key else index, item) for index, item in enumerate(items)]

    def page(first=None, after=None, last=None, **_):
        assert 1 <= (first or last) <= 100
        if last:
            return {"totalCount": len(items), "nodes": list(map(shape, items[-last:]))}
        left = sorted(pair for pair in keyed if after is None or pair[0] > int(after))
        end = str(left[:first][-1][0]) if left else None
        return {
            "totalCount": len(items),
            "pageInfo": {"hasNextPage": len(left) > first, "endCursor": end},
            "nodes": [shape(item) for _, item in left[:first]],
        }

    return page


def _owner(github, login):
    names = [name for name in github.private if name.startswith(f"{login}/")]
    return {"repositories": _listed(names, lambda name: {"nameWithOwner": name})} if names else None


def _repository(github, wanted):
    def newest_first(topic):
        return -(int(topic.updated_at.timestamp()) * 10**6 + topic.number)

    def threads(kind):
        topics = [t for t in github.topics if (t.repository, t.kind) == (name, kind)]
        return _listed(topics, _thread, newest_first)

    def one(kind):
        def find(number):
            topic = github.topic(number, name)
            return _thread(topic) if topic and topic.kind == kind else None

        return find

    if not (name := next((each for each in github.private if each == wanted.lower()), None)):
        return None
    return {
        "nameWithOwner": name,
        **{field: threads(kind) for field, kind in _FIELDS.items()},
        **{field.removesuffix("s"): one(kind) for field, kind in _FIELDS.items()},
    }


def _node(github, node_id):
    for post in github.posts():
        if node_id == post.node_id:
            return _thread(post.topic) if post is post.topic.opening else _post(post)
        if node_id == _review_thread_id(post):
            return _review_thread(post)
    return None


def _thread(topic):
    def tops(*kinds):
        return [post for post in topic.posts if post.kind in kinds and not post.reply_to]

    return {
        **_post(topic.opening),
        "updatedAt": shapes.stamp(topic.updated_at.replace(microsecond=0)),
        "number": topic.number,
        "title": topic.title,
        "locked": topic.locked,
        "closed": topic.closed,
        "closedAt": shapes.stamp(topic.updated_at) if topic.closed else None,
        "labels": _listed(topic.labels, lambda label: {"name": label}),
        "comments": _listed(tops("comment", "discussion_comment"), _post),
        "reviews": _listed(tops("review"), _post),
        "reviewThreads": _listed(tops("review_comment"), _review_thread),
    }


def _review_thread_id(top):
    return f"PullRequestReviewThread_{top.id}"


def _review_thread(top):
    return {"id": _review_thread_id(top), "comments": _listed([top, *_replies(top)], _post)}


def _replies(top):
    return [post for post in top.topic.posts if post.reply_to is top]


def _post(post):
    kind = shapes.user(post.author or "")["type"]
    return {
        "id": post.node_id,
        "url": shapes.page_of(post),
        "body": post.body or "",
        "createdAt": shapes.stamp(post.created_at),
        "submittedAt": shapes.stamp(post.created_at),
        "updatedAt": shapes.stamp(post.updated_at),
        "authorAssociation": post.association,
        "author": post.author and {"__typename": kind, "login": post.author.removesuffix("[bot]")},
        "isMinimized": bool(post.hidden),
        "minimizedReason": post.hidden,
        "state": "COMMENTED" if post.kind == "review" else "SUBMITTED",
        "replies": _listed(_replies(post), _post),
    }
