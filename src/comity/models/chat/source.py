"""Reads the value of `--chat`: a file, a hub reference, a named model or a URL."""

from __future__ import annotations

import hashlib
import re
from dataclasses import dataclass, field, replace
from pathlib import Path
from urllib.parse import unquote, urlsplit

from comity.core.errors import ModelError

_HUB_REFERENCE = re.compile(
    r"(?:hf://|https://huggingface\.co/)(?P<repository>\w[\w.-]*/\w[\w.-]*)"
    r"(?:@|/resolve/|/blob/)(?P<revision>[0-9a-f]{40})"
    r"/(?P<file>(?:\w[\w.+-]*/)*\w[\w.+-]*\.gguf)(?:\?download=true)?",
    re.ASCII,
)
_PART = re.compile(r"-(?P<number>\d{5})-of-(?P<count>\d{5})\.gguf$")
_SAMPLES, _SAMPLE_BYTES = 64, 4096


@dataclass(frozen=True)
class LocalFile:
    path: Path

    @property
    def name(self) -> str:
        return self.path.name

    @property
    def identity(self) -> str:
        """From samples of the content, because reading gigabytes would slow every run."""
        digest = hashlib.sha256()
        try:
            size = self.path.stat().st_size
            with self.path.open("rb") as file:
                for sample in range(_SAMPLES):
                    file.seek(size * sample // _SAMPLES)
                    digest.update(file.read(_SAMPLE_BYTES))
        except OSError as error:
            raise ModelError(f"{self.path} cannot be read: {error.strerror}") from None
        return f"{size} {digest.hexdigest()}"


@dataclass(frozen=True)
class HubFile:
    repository: str
    revision: str
    file: str
    sha256: str | None = None
    """When None, the checksum that the hub states is used."""

    @property
    def name(self) -> str:
        return f"{self.repository}@{self.revision[:12]}/{self.file}"

    @property
    def identity(self) -> str:
        return self.name

    @property
    def parts(self) -> list[HubFile]:
        """Every file of a model that is split into several, the first one first."""
        part = _PART.search(self.file)
        if not part:
            return [self]
        stem, count = self.file[: part.start()], part["count"]
        numbers = range(1, max(1, int(count)) + 1)
        return [replace(self, file=f"{stem}-{number:05}-of-{count}.gguf") for number in numbers]


@dataclass(frozen=True)
class Endpoint:
    url: str = field(repr=False)
    """Of the chat completions. It can hold credentials, so it is never shown."""
    host: str
    model: str | None

    @property
    def name(self) -> str:
        return self.model or self.host

    @property
    def identity(self) -> str:
        """Without credentials, so that a new key does not make it another model."""
        return f"{self.host}{urlsplit(self.url).path}#{self.model or ''}"


Source = LocalFile | HubFile | Endpoint

NAMED = {
    "qwen2.5-1.5b": HubFile(
        "Qwen/Qwen2.5-1.5B-Instruct-GGUF",
        "91cad51170dc346986eccefdc2dd33a9da36ead9",
        "qwen2.5-1.5b-instruct-q4_k_m.gguf",
        "6a1a2eb6d15622bf3c96857206351ba97e1af16c30d7a74ee38970e434e9407e",
    ),
    "qwen3-4b": HubFile(
        "unsloth/Qwen3-4B-Instruct-2507-GGUF",
        "a06e946bb6b655725eafa393f4a9745d460374c9",
        "Qwen3-4B-Instruct-2507-Q4_K_M.gguf",
        "3605803b982cb64aead44f6c1b2ae36e3acdb41d8e46c8a94c6533bc4c67e597",
    ),
}


def read_source(value: str) -> Source:
    """Touches no network. An error never repeats a value that could hold credentials."""
    value = value.strip()
    if value in NAMED:
        return NAMED[value]
    if reference := _HUB_REFERENCE.fullmatch(value):
        return HubFile(**reference.groupdict())
    is_url = value.lower().startswith(("http://", "https://"))
    if value.startswith("hf:") or (is_url and ".gguf" in re.split("[?#]", value)[0]):
        raise ModelError(
            "a model to download is written hf://OWNER/REPOSITORY@COMMIT/FILE.gguf, "
            "with all 40 characters of the commit"
        )
    return _endpoint(value) if is_url else _local_file(value)


def _endpoint(value: str) -> Endpoint:
    try:
        url = urlsplit(value)
        host = url.hostname and (f"{url.hostname}:{url.port}" if url.port else url.hostname)
    except ValueError:
        host = None
    if not host:
        raise ModelError("the endpoint's URL has no valid host and port")
    base = url.path.rstrip("/").removesuffix("/chat/completions") if url.path.strip("/") else "/v1"
    completions = url._replace(path=f"{base}/chat/completions", fragment="")
    return Endpoint(completions.geturl(), host, unquote(url.fragment) or None)


def _local_file(value: str) -> LocalFile:
    shown = "the value" if re.search(r"[@?]|://", value) else value
    try:
        path = Path(value).expanduser()
        if path.is_file():
            return LocalFile(path)
        models = [file for file in path.glob("*.gguf") if _is_first_part(file.name)]
        is_folder = path.is_dir()
    except (OSError, RuntimeError, ValueError):
        raise ModelError(f"{shown} cannot be read as a path") from None
    if len(models) == 1:
        return LocalFile(models[0])
    if is_folder:
        raise ModelError(f"{shown} holds {len(models)} GGUF models, where one is needed")
    raise ModelError(
        f"{shown} is not a file, an hf:// reference, a URL or one of {', '.join(NAMED)}"
    )


def _is_first_part(name: str) -> bool:
    part = _PART.search(name)
    return not part or int(part["number"]) == 1
