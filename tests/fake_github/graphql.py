"""The GraphQL operations that Comity sends, by name. `contract` holds them to GitHub's schema."""

import re

from tests.fake_github import shapes
from tests.fake_github.server import Missing, route

OPERATIONS = {}
_REACTIONS = {"THUMBS_UP": "+1"}


class Unprocessable(Exception):
    """Raise it in a handler to refuse an input that the schema allows."""


def operation(*names):
    """Register `handler(github, **variables)` for a query, or `(github, field, **input)`."""

    def register(handler):
        OPERATIONS.update(dict.fromkeys(names, handler))
        return handler

    return register


@route("POST", "/graphql")
def answer(github, request):
    text, variables = request.body["query"], request.body["variables"]
    try:
        if query := re.search(r"query (\w+)", text):
            return {"data": OPERATIONS[query[1]](github, **variables)}
        field = re.search(r"{ (\w+)\(", text)[1]
        OPERATIONS[field](github, field, **variables["input"])
    except Unprocessable as refused:
        return {"data": None, "errors": [{"type": "UNPROCESSABLE", "message": str(refused)}]}
    except Missing:
        error = {"type": "NOT_FOUND", "message": "Could not resolve to a node"}
        return {"data": {} if query else None, "errors": [error]}
    return {"data": {field: {"clientMutationId": None}}}


def node(github, node_id):
    for post in github.posts():
        if post.node_id == node_id:
            return post
    raise Missing


def connection(items, size, after, shape):
    start = int(after or 0)
    info = {"hasNextPage": start + size < len(items), "endCursor": str(start + size)}
    return {"pageInfo": info, "nodes": [shape(item) for item in items[start : start + size]]}


def _post(post):
    kind = shapes.user(post.author or "")["type"]
    return {
        "id": post.node_id,
        "databaseId": post.id,
        "url": shapes.page_of(post),
        "body": post.body or "",
        "createdAt": shapes.stamp(post.created_at),
        "updatedAt": shapes.stamp(post.updated_at),
        "authorAssociation": post.association,
        "author": post.author and {"__typename": kind, "login": post.author.removesuffix("[bot]")},
    }


def _reply(post):
    return {**_post(post), "isMinimized": bool(post.hidden), "minimizedReason": _reason(post)}


def _reason(post):
    return post.hidden and post.hidden.lower().replace("_", "-")


def _replies(top, size, after):
    return connection([p for p in top.topic.posts if p.reply_to is top], size, after, _reply)


@operation("Discussion")
def discussion(github, owner, name, number, after):
    topic = github.topic(number, f"{owner}/{name}")
    if not topic or topic.kind != "discussion":
        raise Missing
    tops = [post for post in topic.posts if not post.reply_to]
    shape = {
        **_post(topic.opening),
        "title": topic.title,
        "locked": topic.locked,
        "closed": topic.closed,
        "labels": {"nodes": [{"name": label} for label in topic.labels]},
        "comments": connection(
            tops, 50, after, lambda top: {**_reply(top), "replies": _replies(top, 50, None)}
        ),
    }
    return {"repository": {"discussion": shape}}


@operation("Replies")
def replies(github, id, after):
    return {"node": {"replies": _replies(node(github, id), 100, after)}}


@operation("RecentDiscussions")
def recent_discussions(github, owner, name, after):
    def shape(topic):
        updated = shapes.stamp(topic.updated_at)
        return {"number": topic.number, "updatedAt": updated, "closed": topic.closed}

    topics = [topic for topic in github.topics if topic.kind == "discussion"]
    topics.sort(key=lambda topic: topic.updated_at, reverse=True)
    return {"repository": {"discussions": connection(topics, 100, after, shape)}}


@operation("Posts")
def posts(github, ids):
    def shape(post):
        title = {"title": post.topic.title} if post is post.topic.opening else {}
        author = post.author and {"login": post.author}
        return {"id": post.node_id, "body": post.body or "", "author": author, **title}

    known = {post.node_id: post for post in github.posts()}
    return {"nodes": [shape(known[each]) if each in known else None for each in ids]}


@operation("Hidden")
def hidden(github, ids):
    known = {
        post.node_id: {"isMinimized": bool(post.hidden), "minimizedReason": _reason(post)}
        for post in github.posts()
    }
    return {"nodes": [{"id": each, **known[each]} if each in known else None for each in ids]}


@operation("File")
def file(github, owner, name, expression):
    content = github.files.get(expression.removeprefix("HEAD:"))
    return {"repository": {"object": None if content is None else {"text": content.decode()}}}


@operation("Label")
def label(github, owner, name, label):
    return {"repository": {"label": {"id": f"Label_{label}"} if label in github.labels else None}}


@operation("addDiscussionComment")
def add_comment(github, field, discussionId, body):
    github.reply(node(github, discussionId).topic, github.token_owner, body)


@operation("updateDiscussionComment")
def edit_comment(github, field, commentId, body):
    github.edit(node(github, commentId), body)


@operation("addLabelsToLabelable", "removeLabelsFromLabelable")
def change_labels(github, field, labelableId, labelIds):
    topic = node(github, labelableId).topic
    for name in (label_id.removeprefix("Label_") for label_id in labelIds):
        if field.startswith("add"):
            github.label(topic, name, github.token_owner)
        elif name in topic.labels:
            github.unlabel(topic, name, github.token_owner)


@operation("addReaction", "removeReaction")
def change_reaction(github, field, subjectId, content):
    reactions = node(github, subjectId).reactions
    change = reactions.add if field == "addReaction" else reactions.discard
    change(_REACTIONS.get(content, content.lower()))


@operation("minimizeComment", "unminimizeComment")
def change_visibility(github, field, subjectId, classifier=None):
    post = node(github, subjectId)
    if post is post.topic.opening:
        raise Missing
    post.hidden = classifier


@operation("lockLockable", "unlockLockable")
def change_lock(github, field, lockableId, lockReason=None):
    topic = node(github, lockableId).topic
    if lockReason and topic.kind == "discussion":
        raise Unprocessable("A discussion is locked without a reason")
    github.lock(topic, field == "lockLockable", github.token_owner)
