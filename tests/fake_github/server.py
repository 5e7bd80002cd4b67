"""The HTTP server: routing, paging, the log of requests, and faults."""

import json
import re
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl, unquote, urlencode, urlsplit

from tests.fake_github import limits
from tests.fake_github.world import World

ROUTES = []


def route(verb, template):
    """Register `handler(github, request, **parameters)`, under the path that OpenAPI gives it."""

    def parameter(found):
        name = found[1]
        numeric = name.endswith(("_id", "_number"))
        pattern = ".*" if name in ("path", "ref") else "[0-9]+" if numeric else "[^/]+"
        return f"(?P<{name}>{pattern})"

    def register(handler):
        ROUTES.append(
            (verb, template, re.compile(re.sub(r"{(\w+)}", parameter, template)), handler)
        )
        return handler

    return register


@dataclass
class Reply:
    status: int = 200
    body: object = None
    """JSON, or bytes."""
    headers: dict = field(default_factory=dict)


def refusal(status, message, **headers):
    headers = {name.replace("_", "-"): value for name, value in headers.items()}
    return Reply(status, {"message": message}, headers)


def _graphql_error(kind, message):
    return Reply(200, {"errors": [{"type": kind, "message": message}]})


class Missing(Exception):
    """Raise it in a handler to answer 404."""


@dataclass
class Request:
    verb: str
    path: str
    query: dict
    body: object
    headers: dict
    template: str | None = None
    reply: Reply | None = None

    @property
    def is_write(self):
        if self.path == "/graphql":
            return self.body["query"].lstrip().startswith("mutation")
        return self.verb != "GET"

    def __str__(self):
        return f"{self.verb} {self.path}"


@dataclass
class Fault:
    """Answers `reply` to the next requests whose `VERB /path` holds the pattern."""

    pattern: str
    reply: Reply
    times: float = 1
    after: bool = False
    """The request takes effect first."""


class FakeGitHub(World):
    """Use it as a context manager."""

    token = "ghs_fake"

    def __init__(self):
        super().__init__()
        self.requests = []
        self.faults = []
        self.read_only = False
        self.granted = None
        """The `permissions` of the job that is running. With None, everything is allowed."""
        self.rate_limit: limits.RateLimit | None = None
        self.before: Callable[[Request], Fault | None] = lambda _request: None
        """Called ahead of each request. It may act, run another workflow, or return a fault."""
        self._lock = threading.RLock()

    def __enter__(self):
        self._server = ThreadingHTTPServer(("127.0.0.1", 0), _Handler)
        self._server.github = self
        self.url = f"http://127.0.0.1:{self._server.server_port}"
        threading.Thread(target=self._server.serve_forever, args=(0.01,), daemon=True).start()
        return self

    def __exit__(self, *_):
        self._server.shutdown()
        self._server.server_close()

    @property
    def writes(self):
        return [request for request in self.requests if request.is_write]

    def fail(self, pattern, status, times=float("inf"), *, after=False, **headers):
        reply = refusal(status, "A fault of the fake", **headers)
        self.faults.append(Fault(pattern, reply, times, after))

    def paged(self, request, items, key=None, shape=lambda item: item, **envelope):
        size, page = int(request.query.get("per_page", 30)), int(request.query.get("page", 1))
        last = -(-len(items) // size)
        links = [
            f'<{self.url}{request.path}?{urlencode({**request.query, "page": n})}>; rel="{name}"'
            for name, n in (("next", page + 1), ("last", last))
        ]
        shown = list(map(shape, items[(page - 1) * size : page * size]))
        body = {key: shown, "total_count": len(items), **envelope} if key else shown
        return Reply(200, body, {"Link": ", ".join(links)} if page < last else {})

    def answer(self, request):
        fault = self.before(request)
        with self._lock:
            self.requests.append(request)
            fault = fault or self._fault_for(request)
            if not fault or fault.after:
                request.reply = self._metered(request)
            return fault.reply if fault else request.reply

    def _fault_for(self, request):
        for fault in self.faults:
            if fault.times > 0 and re.search(fault.pattern, str(request)):
                fault.times -= 1
                return fault
        return None

    def _metered(self, request):
        is_free = request.path.startswith(("/raw/", "/rate_limit"))
        if is_free or not self.rate_limit or not limits.uses_workflow_token(self, request):
            return self._dispatch(request)
        resource = {"/graphql": "graphql", "/search/issues": "search"}.get(request.path, "core")
        allowed, headers = self.rate_limit.spend(resource)
        if allowed:
            reply = self._dispatch(request)
        elif resource == "graphql":
            reply = _graphql_error("RATE_LIMIT", "API rate limit already exceeded")
        else:
            reply = refusal(403, "API rate limit exceeded for installation")
        return Reply(reply.status, reply.body, {**reply.headers, **headers})

    def _dispatch(self, request):
        if (self.read_only and request.is_write) or not limits.permits(self, request):
            message = "Resource not accessible by integration"
            by_graphql = request.path == "/graphql"
            return _graphql_error("FORBIDDEN", message) if by_graphql else refusal(403, message)
        for verb, template, pattern, handler in ROUTES:
            if verb == request.verb and (found := pattern.fullmatch(request.path)):
                request.template = template
                parameters = {name: unquote(value) for name, value in found.groupdict().items()}
                if "owner" in parameters:
                    parameters["repo"] = f"{parameters.pop('owner')}/{parameters['repo']}"
                try:
                    result = handler(self, request, **parameters)
                except Missing:
                    break
                return result if isinstance(result, Reply) else Reply(200, result)
        return refusal(404, "Not Found")


class _Handler(BaseHTTPRequestHandler):
    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def handle(self):
        with suppress(ConnectionError):  # A client may hang up without reading a refusal.
            super().handle()

    def respond(self):
        url = urlsplit(self.path)
        data = self.rfile.read(int(self.headers.get("Content-Length", 0)))
        body = json.loads(data) if data else None
        request = Request(
            self.command, url.path, dict(parse_qsl(url.query)), body, dict(self.headers)
        )
        reply = self.server.github.answer(request)
        content = reply.body or b""
        if reply.body is not None and not isinstance(reply.body, bytes):
            content = json.dumps(reply.body).encode()
        self.send_response(reply.status)
        headers = {"Content-Type": "application/json", "Content-Length": len(content)}
        for name, value in {**headers, **reply.headers}.items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(content)

    do_GET = do_POST = do_PUT = do_PATCH = do_DELETE = respond

    def log_message(self, *_):
        pass
