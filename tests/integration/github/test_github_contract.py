"""Holds Comity and the fake against what GitHub publishes."""

import json
from collections import Counter

import pytest

from comity.github.events import Event as ParsedEvent
from tests.conduct_samples import GENTLE, TEMPLATE, WHOLE
from tests.fake_github import Fault, Reply, contract, git, graphql, rest, server
from tests.fake_github.limits import RateLimit
from tests.fake_github.world import Event
from tests.samples import CALM, HARASSMENT, INSULT, KIND, NEVER_HOT, PLAIN, QUARREL


def exercise_everything(github, workflow):
    github.configure("mode: enforce\nthresholds: {enforce: 0.5, hot: 1}\nenforce: {lock-after: 2}")
    github.token, github.private["acme/desk"] = "personal", True
    workflow.environment = {"COMITY_ALERT_REPOSITORY": "acme/desk"}
    # A dismissed insult is excused from then on, so each is used once.
    insults = {"discussion": "You are a stupid moron.", "issue": "Shut up, you worthless clown."}
    for kind, insult in insults.items():
        workflow.run(github.open("di", KIND, kind, title="Thank you"))
        event = github.converse(QUARREL, kind)
        workflow.run(event)
        for text in (insult, HARASSMENT):
            workflow.run(github.reply(event.topic, "cy", text))
        github.label(event.topic, "comity:tense")
        workflow.run(github.reply(event.topic, "maintainer", "/comity dismiss"))
        workflow.run(github.reply(event.topic, "maintainer", PLAIN))
    event = github.converse(CALM, "discussion")
    for _ in range(101):
        last = github.reply(event.topic, "bo", PLAIN, reply_to=event.post)
    for _ in range(2):
        workflow.run(last)
    pull = github.converse(CALM, "pull_request").topic
    for kind in ("comment", "review", "review_comment"):
        event = github.reply(pull, f"new-{kind}", KIND, kind, association="NONE")
        workflow.run(event)
        if kind != "review":
            github.faults.append(Fault(r"GET .*/comments$", Reply(200, []), times=2))
            workflow.run(event)
    workflow.run(github.edit(event.post, INSULT))
    for _ in range(100):
        last = github.reply(pull, "bo", PLAIN)
    workflow.run(last)
    github.reply(github.commit(), "ed", KIND, association="FIRST_TIMER")
    workflow.run(github.event("workflow_dispatch"))
    github.rate_limit = RateLimit()
    github.rate_limit.leave(0)
    workflow.run(event)
    workflow.run(github.reply(github.converse(CALM).topic, "cy", INSULT))
    github.rate_limit.leave(0, "graphql")
    workflow.sweep(COMITY_WAIT_MINUTES="1")
    github.rate_limit = None


def exercise_proposals(github, workflow):
    github.configure("code-of-conduct: {template: rules.md}")
    github.actions_may_open_pulls = False
    workflow.run(github.push({"rules.md": TEMPLATE, "CODE_OF_CONDUCT.md": None}))
    github.branches["comity/coc-add"].authors.clear()
    github.actions_may_open_pulls = True
    workflow.run(github.push({"README.md": "# Widgets"}))
    github.symlinks.add("CODE_OF_CONDUCT.md")
    workflow.run(github.push({"CODE_OF_CONDUCT.md": "rules.md", "rules.md": GENTLE}))
    github.fail("GET .*/contents/$", 404, times=1)
    workflow.run(github.push({"rules.md": WHOLE}))


def is_refused(request):
    return request.reply.status == 403 and request.template is None


def test_every_request_and_reply_fits_githubs_schemas(github, workflow):
    contract.published("openapi/package.json")
    exercise_everything(github, workflow)
    exercise_proposals(github, workflow)
    seen = Counter()
    for request in (
        request for request in github.requests if request.reply and not is_refused(request)
    ):
        operation = request.body["query"] if request.path == "/graphql" else request.template
        seen[key := (request.verb, operation, request.reply.status)] += 1
        if seen[key] <= 3:
            contract.check(request)
    print(f"{len(github.requests)} requests, of {len({key[:2] for key in seen})} operations")

    used = {(verb, operation) for verb, operation, _ in seen}
    unused = [
        (verb, template)
        for verb, template, _, handler in server.ROUTES
        if getattr(handler, "func", handler).__module__ in (rest.__name__, git.__name__)
        and (verb, template) not in used
    ]
    assert unused == []
    sent = " ".join(operation for _, operation in used)
    mine = [name for name, h in graphql.OPERATIONS.items() if h.__module__ == graphql.__name__]
    assert [name for name in mine if f" {name}(" not in sent] == []


def test_the_contract_can_fail(github, workflow):
    contract.published("openapi/package.json")
    github.configure(NEVER_HOT)
    workflow.run(github.converse(QUARREL))
    request = next(request for request in github.writes if request.path.endswith("/comments"))
    request.body = {"text": "hello"}
    with pytest.raises(Exception, match="'body' is a required property"):
        contract.check(request)


def test_every_example_payload_runs(github, workflow):
    kinds = json.loads(contract.published("webhooks-examples/api.github.com/index.json"))
    routes = Counter()
    for kind in kinds:
        for payload in kind["examples"]:
            github.topics.clear()
            parsed = ParsedEvent(kind["name"], github.repository, payload)
            reads_a_thread = parsed.route == "thread" and mirror(github, parsed)
            run = workflow.run(Event(kind["name"], payload), upload=False)
            assert run.status == 0 and "Warning" not in run.stderr, (kind["name"], run.stderr)
            assert ("Threads read: 1" in run.summary) == reads_a_thread
            routes[parsed.route] += 1
    print(dict(routes))
    assert routes["thread"] > 30 and routes["push"] and routes["dispatch"]


def mirror(github, event):
    """Make the fake hold what the payload describes. Returns whether there is a thread to read."""
    head, comment = event.head, event.comment
    topic = github.open(
        head["user"]["login"], head["body"], event.reference.kind, head["title"]
    ).topic
    topic.number = head["number"]
    if comment.kind != "opening" and event.action != "deleted":
        post = github.reply(topic, comment.author, comment.body, comment.kind).post
        post.id = (event.payload.get("comment") or event.payload["review"])["id"]
    return not (comment.kind == "opening" and event.action == "deleted")
