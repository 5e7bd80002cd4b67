"""Real servers on localhost that take alerts."""

import email
import email.policy
import socket
from collections import Counter
from contextlib import contextmanager

from aiosmtpd.controller import Controller

from tests.fake_github.server import Reply, route
from tests.fake_github.shapes import page_of


@route("POST", "/webhooks/{name}")
def webhook(github, request, name):
    """The fake's server also stands in for Slack's and Discord's. `forum` is a forum channel."""
    waits = request.query.get("wait") == "true"
    in_thread = "thread_name" in request.body or "thread_id" in request.query
    if name == "forum" and not in_thread:
        return Reply(400, {"code": 220001}) if waits else Reply(204)
    if name != "forum" and "thread_name" in request.body:
        return Reply(400, {"code": 220003})
    return Reply(200, {"id": "1"})


def delivered(github, name):
    """The JSON that the webhook of this name took."""
    sent = (r for r in github.requests if r.path == f"/webhooks/{name}")
    return [r.body for r in sent if r.reply and r.reply.status == 200]


def alerts_of(github, posts):
    """For each post, how often Slack was given its address."""
    sent = Counter(word for each in delivered(github, "slack") for word in each["text"].split())
    return [sent[page_of(post)] for post in posts]


class Mailbox(list):
    url = ""

    async def handle_EHLO(self, server, session, envelope, hostname, responses):
        """As Google's relay does."""
        if hostname == "localhost":
            return ["421 Try again later"]
        session.host_name = hostname
        return responses

    async def handle_HELO(self, server, session, envelope, hostname):
        return "421 Try again later"

    async def handle_DATA(self, server, session, envelope):
        message = email.message_from_bytes(envelope.content, policy=email.policy.default)
        message.recipients = envelope.rcpt_tos
        self.append(message)
        return "250 OK"


@contextmanager
def mail_server(**options):
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        port = probe.getsockname()[1]
    mailbox = Mailbox()
    mailbox.url = f"smtp://127.0.0.1:{port}"
    server = Controller(mailbox, "127.0.0.1", port, server_hostname="localhost", **options)
    server.start()
    try:
        yield mailbox
    finally:
        server.stop()
