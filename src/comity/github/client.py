"""Transport: JSON to and from GitHub, with paging, retries and errors that name the request."""

from __future__ import annotations

import io
import json
import time
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import IO, Any
from urllib.parse import parse_qsl, quote, urljoin, urlsplit

import requests
from github import Auth, Github

from comity.core.environment import Environment
from comity.core.errors import ComityError, InputError

Json = dict[str, Any]

PUBLIC_API = "https://api.github.com"
MOST_PAGES = 200

_PUBLIC_RAW = "https://raw.githubusercontent.com"
_LARGEST_RAW_FILE = 2**20
_ATTEMPTS = 3
_TIMEOUT = 30
_LONGEST_WAIT = 90.0
_RATE_LIMITS = ("RATE_LIMITED", "RATE_LIMIT")
_UNPACED_WRITES = 20
"""After this many, writes are a second apart, which keeps a sweep under the secondary limit."""


class GitHubError(ComityError):
    """GitHub refused a request, or could not be reached, in which case `status` is 0."""

    def __init__(self, message: str, status: int = 0) -> None:
        super().__init__(message)
        self.status = status

    @property
    def brief(self) -> str:
        """What went wrong, without the request or GitHub's words, which can hold a name."""
        return f"GitHub answered {self.status}" if self.status else "cannot reach GitHub"


class NotFound(GitHubError):
    """It does not exist, was deleted, or is not visible to this token."""


class RateLimited(GitHubError):
    """The token's allowance is spent. `wait` is the number of seconds until it may go on."""

    def __init__(self, message: str, status: int, wait: float) -> None:
        super().__init__(message, status)
        self.wait = wait


class GitHub:
    """One API address and one token. The token goes there and to that server's raw files only."""

    def __init__(
        self,
        token: str | None,
        api_url: str = PUBLIC_API,
        graphql_url: str | None = None,
        pause: Callable[[float], None] | None = None,
    ) -> None:
        if not _is_web_address(api_url):
            raise InputError(f"GITHUB_API_URL: {api_url!r} is not an http or https address")
        if token and not (token.isascii() and token.isprintable()):
            raise InputError("the GitHub token holds a line break or a character that is not ASCII")
        self.token = token
        self.api_url = api_url.rstrip("/")
        self._writes = 0
        self._shares_left: dict[str, float] = {}
        self._pause = pause or time.sleep
        self._requester = Github(
            auth=Auth.Token(token) if token else None,
            base_url=self.api_url,
            user_agent="comity",
            timeout=_TIMEOUT,
            # PyGithub's own retry repeats a POST, which can post a comment twice.
            retry=None,
            seconds_between_requests=None,
            seconds_between_writes=None,
        ).requester
        self._graphql_url = self._requester.graphql_url
        beside = (f"{self.api_url}/", urljoin(self.api_url, "/api/"))
        if graphql_url and graphql_url.startswith(beside):
            self._graphql_url = graphql_url

    @classmethod
    def from_environment(
        cls, environment: Environment, pause: Callable[[float], None] | None = None
    ) -> GitHub:
        token = environment.GITHUB_TOKEN or environment.GH_TOKEN or None
        api_url = environment.GITHUB_API_URL or PUBLIC_API
        return cls(token, api_url, environment.GITHUB_GRAPHQL_URL, pause)

    def with_token(self, token: str | None) -> GitHub:
        """A client for the same server."""
        return GitHub(token, self.api_url, self._graphql_url, self._pause)

    @property
    def share_left(self) -> float:
        """From 0 to 1: how much of the hour's allowance is left, by GitHub's last answers."""
        return min(self._shares_left.values(), default=1.0)

    def get(self, path: str, /, **query: Any) -> Json:
        """One object."""
        data = self._request("GET", path, query)[1]
        if not isinstance(data, dict):
            raise GitHubError(f"GET {path}: GitHub's answer is not a JSON object")
        return data

    def require(self, path: str, /) -> None:
        """For a question that GitHub answers by its status alone. No is NotFound."""
        self._request("GET", path)

    def listing(self, path: str, /, key: str | None = None, **query: Any) -> list[Json]:
        """A list that has no pages, which may lie under `key`."""
        return _items(path, self._request("GET", path, query)[1], key)

    def page(self, path: str, /, key: str | None = None, **query: Any) -> tuple[list[Json], Json]:
        """One page of a list, which may lie under `key`, and the query of each linked page."""
        headers, data = self._request("GET", path, {"per_page": 100, **query})
        links = {
            link.get("rel", ""): dict(parse_qsl(urlsplit(link["url"]).query))
            for link in requests.utils.parse_header_links(headers.get("link", ""))
        }
        return _items(path, data, key), links

    def pages(self, path: str, /, key: str | None = None, **query: Any) -> Iterator[Json]:
        """Every item of a list. A page is fetched only when its first item is wanted."""
        for _ in range(MOST_PAGES):
            items, links = self.page(path, key, **query)
            yield from items
            if "next" not in links:
                return
            query = {**query, **links["next"]}
        raise GitHubError(f"GET {path}: the list is longer than the limit of {MOST_PAGES} pages")

    def send(self, verb: str, path: str, body: Json | None = None, *, repeatable: bool) -> Any:
        """Write. A server error may follow a write that worked, so say if a repeat is harmless."""
        self._pace()
        return self._request(verb, path, body=body, repeatable=repeatable)[1]

    def query(self, query: str, **variables: Any) -> Json:
        """Read by GraphQL. A node that no longer exists is null in the answer."""
        return self._graphql(query, variables, repeatable=True, tolerate="NOT_FOUND")

    def mutate(self, mutation: str, *, repeatable: bool, **variables: Any) -> Json:
        """Write by GraphQL."""
        self._pace()
        return self._graphql(mutation, variables, repeatable=repeatable, tolerate=None)

    def download(self, path: str, target: IO[bytes], limit: int) -> bool:
        """Follow GitHub's redirect to a file. False if it is larger than `limit` bytes."""
        return self._download(self.api_url, path, target, limit)

    def raw_file(self, repository: str, path: str) -> bytes | None:
        """A file on the default branch, outside the API and its rate limit.

        None tells nothing, because a refused token gets the same answer as a missing file.
        """
        host = _PUBLIC_RAW if self.api_url == PUBLIC_API else urljoin(self.api_url, "/raw")
        address, file = f"/{repository}/HEAD/{quote(path)}", io.BytesIO()
        try:
            is_whole = self._download(host, address, file, _LARGEST_RAW_FILE)
        except GitHubError:
            return None
        return file.getvalue() if is_whole else None

    def _download(self, host: str, path: str, target: IO[bytes], limit: int) -> bool:
        with (
            _network(f"GET {path}"),
            # requests drops the credentials when a redirect leaves the host.
            requests.get(host + path, auth=self._authorise, stream=True, timeout=_TIMEOUT) as reply,
        ):
            self._note_allowance((reply.history or [reply])[0].headers)
            if not reply.ok:
                raise _refusal(f"GET {path}", reply.status_code, reply.headers, reply.reason)
            for block in reply.iter_content(2**16):
                limit -= target.write(block)
                if limit < 0:
                    return False
        return True

    def _authorise(self, request: requests.PreparedRequest) -> requests.PreparedRequest:
        if self.token:
            request.headers["Authorization"] = f"Bearer {self.token}"
        return request

    def _note_allowance(self, headers: Mapping[str, Any]) -> None:
        left, limit = (str(headers.get(f"x-ratelimit-{name}")) for name in ("remaining", "limit"))
        resource = headers.get("x-ratelimit-resource", "core")
        # A search's allowance is apart, and lasts a minute.
        if resource in ("core", "graphql") and left.isdecimal() and limit.isdecimal():
            self._shares_left[resource] = int(left) / max(1, int(limit))

    def _pace(self) -> None:
        self._writes += 1
        if self._writes > _UNPACED_WRITES:
            self._pause(1)

    def _graphql(self, text: str, variables: Json, repeatable: bool, tolerate: str | None) -> Json:
        if not self.token:
            raise GitHubError("GitHub's GraphQL API needs a token: set GITHUB_TOKEN", 401)
        body = {"query": text, "variables": variables}
        _, reply = self._request("POST", self._graphql_url, body=body, repeatable=repeatable)
        reply = reply if isinstance(reply, dict) else {}
        for error in _errors(reply):
            if tolerate is None or error.get("type") != tolerate:
                status = {"NOT_FOUND": 404, "FORBIDDEN": 403}.get(error.get("type", ""), 422)
                raise _refusal("GraphQL", status, {}, error.get("message"))
        if not isinstance(data := reply.get("data"), dict):
            raise GitHubError("GraphQL: GitHub's answer holds no data")
        return data

    def _request(
        self,
        verb: str,
        path: str,
        query: Json | None = None,
        body: Json | None = None,
        repeatable: bool = True,
    ) -> tuple[Json, Any]:
        for attempt in range(1, _ATTEMPTS):
            try:
                return self._attempt(verb, path, query, body)
            except RateLimited as error:
                if error.wait > _LONGEST_WAIT:
                    raise
                self._pause(error.wait)
            except GitHubError as error:
                if not repeatable or 0 < error.status < 500:
                    raise
                self._pause(attempt / 2)
        return self._attempt(verb, path, query, body)

    def _attempt(
        self, verb: str, path: str, query: Json | None, body: Json | None
    ) -> tuple[Json, Any]:
        request = f"{verb} {path}"
        with _network(request):
            status, headers, text = self._requester.requestJson(verb, path, query, input=body)
        self._note_allowance(headers)
        try:
            data = json.loads(text) if text else None
        except ValueError:
            data = None
        fields = data if isinstance(data, dict) else {}
        if status >= 300:
            raise _refusal(request, status, headers, fields.get("message"))
        if any(error.get("type") in _RATE_LIMITS for error in _errors(fields)):
            raise _refusal(request, 429, headers, None)
        return headers, data


def _is_web_address(url: str) -> bool:
    try:
        address = urlsplit(url)
        return address.scheme in ("http", "https") and bool(address.hostname) and address.port != 0
    except ValueError:
        return False


def _items(path: str, data: Any, key: str | None) -> list[Json]:
    items = data.get(key) if key and isinstance(data, dict) else data
    if not isinstance(items, list):
        raise GitHubError(f"GET {path}: GitHub's answer is not a JSON list")
    return [item for item in items if isinstance(item, dict)]


def _errors(reply: Json) -> list[Json]:
    errors = reply.get("errors")
    return [each for each in errors if isinstance(each, dict)] if isinstance(errors, list) else []


@contextmanager
def _network(request: str) -> Iterator[None]:
    try:
        yield
    except requests.RequestException as error:
        # The exception's own text can hold a signed address.
        raise GitHubError(f"{request}: cannot reach GitHub ({type(error).__name__})") from error
    except RuntimeError as error:
        raise GitHubError(f"{request}: GitHub redirected to another address", 301) from error


def _refusal(request: str, status: int, headers: Mapping[str, Any], said: object) -> GitHubError:
    message = f"{request}: GitHub answered {status}" + (f" ({str(said)[:200]})" if said else "")
    spent = headers.get("x-ratelimit-remaining") == "0"
    limited = spent or "retry-after" in headers or "rate limit" in str(said).lower()
    if status == 429 or (status == 403 and limited):
        wait = _wait(headers, spent)
        return RateLimited(f"{request}: GitHub's rate limit lifts in {wait:.0f} s", status, wait)
    if status in (404, 410):
        return NotFound(message, status)
    return GitHubError(message + (": check GITHUB_TOKEN" if status == 401 else ""), status)


def _wait(headers: Mapping[str, Any], spent: bool) -> float:
    after, reset = str(headers.get("retry-after")), str(headers.get("x-ratelimit-reset"))
    if after.isdecimal():
        return float(after)
    return max(1.0, int(reset) - time.time()) if spent and reset.isdecimal() else 60.0
