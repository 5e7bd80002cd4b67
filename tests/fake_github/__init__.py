"""A stateful GitHub on localhost, with faults on demand.

To add endpoints, write a module that uses `server.route`, and import it here.
"""

from tests.fake_github import batches, git, graphql, receivers, rest
from tests.fake_github.server import FakeGitHub, Fault, Reply, Request, route

__all__ = [
    "FakeGitHub",
    "Fault",
    "Reply",
    "Request",
    "batches",
    "git",
    "graphql",
    "receivers",
    "rest",
    "route",
]
