"""The Contributor Covenant's text, which is fetched from upstream and never shipped."""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass
from http import HTTPStatus

from comity.conduct.document import FRONT_MATTER, unix_lines
from comity.conduct.placeholders import fill_placeholders
from comity.core.errors import ComityError, InputError

UPSTREAM = "https://raw.githubusercontent.com/EthicalSource/contributor_covenant"
_COMMIT = "c104cdff077e33e62320f47fb98958e15fd15f1b"
_COMMIT_OF_3_0 = "09167c8180aaecd60e5079445c2f9727b0536613"
_TIMEOUT = 20
_MOST_BYTES = 100_000
_NOTE_TO_ADOPTERS = re.compile(r"^\*\*\[NOTE: [^\]\n]*\]\*\*\n+", re.M)


class DownloadError(ComityError):
    """The Covenant could not be fetched, or is not the text that was pinned."""

    def __init__(self, message: str, *, passing: bool = False) -> None:
        super().__init__(message)
        self.passing = passing
        """Upstream is busy or failing, as opposed to blocked or changed."""


@dataclass(frozen=True)
class Source:
    version: str
    language: str
    commit: str
    sha256: str

    @property
    def path(self) -> str:
        suffix = "" if self.language == "en" else f".{self.language}"
        return f"content/version/{self.version.replace('.', '/')}/code_of_conduct{suffix}.md"


_CHECKSUMS_OF_2_1 = {
    "en": "06516b4455fe1f83e90a39781b350af8fe7842b271e67a5534ec6c27c3aeafa9",
    "de": "b66dd91480be748c983305b2c76fc05a6215b8056a9558d35e1a16c117a1d23f",
    "es": "ab0381736efcdeaea2eb3851ef1b3b6799a02dcc3b027323c2bb7cd969d5bfb6",
    "fr": "e36391c32671f62cab71857ce511ff6754b59dbbba20ce9dc3505078ef43aafa",
    "ja": "3ac0481a60e810efe2ffe03ba3c22c9e117202ee9de5f70a06022caab52817e0",
    "pt-br": "1bc7deb2870c7620a9aa4d3a25704119fc17b0975d7eb29daa7b100905bac7c8",
    "zh-cn": "aba79104c434f0ae6f53a32f51e7d115170b8c9e66df2bcd53d188891482a483",
}
_CHECKSUM_OF_3_0 = "43b6cdd9fea906247d67ad3c9db509fde99672085849e22cfa1e1db322dbd3d4"

SOURCES = (
    *(Source("2.1", language, _COMMIT, sha256) for language, sha256 in _CHECKSUMS_OF_2_1.items()),
    Source("3.0", "en", _COMMIT_OF_3_0, _CHECKSUM_OF_3_0),
)
"""The texts that Comity can propose."""


def languages_of(version: str) -> tuple[str, ...]:
    return tuple(source.language for source in SOURCES if source.version == version)


def source_of(version: str, language: str) -> Source:
    for source in SOURCES:
        if (source.version, source.language) == (version, language):
            return source
    raise InputError(
        f"Comity has no Contributor Covenant {version} in the language {language!r}: "
        f"choose from {', '.join(languages_of(version))}, or give a template"
    )


def fetch(source: Source, upstream: str | None = None) -> str:
    """Download a pinned text, and refuse it unless its checksum is right."""
    import requests

    url = f"{upstream or UPSTREAM}/{source.commit}/{source.path}"
    advice = "try again, or give the text as a template"
    try:
        with requests.get(url, timeout=_TIMEOUT, stream=True, allow_redirects=False) as response:
            if (status := response.status_code) != HTTPStatus.OK:
                busy = status == HTTPStatus.TOO_MANY_REQUESTS or status >= 500
                raise DownloadError(f"{url} answered {status}: {advice}", passing=busy)
            data = b""
            for chunk in response.iter_content(_MOST_BYTES):
                data += chunk
                if len(data) > _MOST_BYTES:
                    break
    except requests.RequestException as error:
        message = f"cannot fetch {url} ({type(error).__name__}): {advice}"
        raise DownloadError(message, passing=isinstance(error, requests.ReadTimeout)) from error
    if hashlib.sha256(data).hexdigest() != source.sha256:
        raise DownloadError(f"{url} does not have the pinned checksum: {advice}")
    return data.decode()


def adopt(template: str, contact: str | None) -> str:
    """A template as a project's own text: no front matter, no notes, and the contact filled in."""
    text = _NOTE_TO_ADOPTERS.sub("", FRONT_MATTER.sub("", unix_lines(template))).strip() + "\n"
    return fill_placeholders(text, contact) if contact else text
