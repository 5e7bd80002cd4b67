"""Fetches a model into the hub client's cache.

The client neither checks a file's content nor keeps a partial download for the next run. So the
bytes are fetched here, and the client is left to file the finished blob under its revision.
"""

from __future__ import annotations

import hashlib
import re
from http import HTTPStatus
from pathlib import Path

import huggingface_hub as hub
import requests
from huggingface_hub import constants
from huggingface_hub.file_download import repo_folder_name
from huggingface_hub.utils import WeakFileLock, build_hf_headers  # type: ignore[attr-defined]
from tqdm import tqdm

from comity.core.errors import ModelError
from comity.models.chat.source import HubFile

_SHA256 = re.compile(r"[0-9a-f]{64}")
_ATTEMPTS = 3
_TIMEOUT = 30
_CHUNK = 1 << 16


def download(model: HubFile, recheck: bool = False) -> Path:
    """Give the model's path. A cached model needs no network; `recheck` replaces a damaged one."""
    try:
        paths = [_cached(part, recheck) or _fetch(part) for part in model.parts]
    except ModelError:
        raise
    # The client's errors come from whichever HTTP library its version uses.
    except Exception as error:
        raise ModelError(f"{model.name} could not be downloaded: {_cause(error)}") from error
    return paths[0]


def is_cached(model: HubFile) -> bool:
    return all(_cached(part, recheck=False) for part in model.parts)


def _cached(file: HubFile, recheck: bool) -> Path | None:
    found = hub.try_to_load_from_cache(file.repository, file.file, revision=file.revision)
    if not isinstance(found, str):
        return None
    path = Path(found)
    # Where the cache uses links, a blob is named after its checksum.
    blob = path.parent / path.readlink() if path.is_symlink() else path
    expected = file.sha256 or blob.name
    if recheck and _SHA256.fullmatch(expected) and _checksum(path) != expected:
        blob.unlink()
        path.unlink(missing_ok=True)
        return None
    return path


def _fetch(file: HubFile) -> Path:
    url = hub.hf_hub_url(file.repository, file.file, revision=file.revision)
    stated = hub.get_hf_file_metadata(url, timeout=_TIMEOUT)
    if not (stated.etag and _SHA256.fullmatch(stated.etag) and stated.size):
        raise ModelError(f"the hub states no size and SHA-256 for {file.name}")
    if file.sha256 not in (None, stated.etag):
        raise ModelError(f"the hub's {file.name} is not the file that Comity recommends")
    folder = repo_folder_name(repo_id=file.repository, repo_type="model")
    blob = Path(constants.HF_HUB_CACHE, folder, "blobs", stated.etag)
    blob.parent.mkdir(parents=True, exist_ok=True)
    partial = blob.with_suffix(".incomplete")
    with WeakFileLock(blob.parent.parent / "download.lock"):
        if not blob.exists():
            _complete(partial, url, stated.size, file.file)
            if _checksum(partial) != stated.etag:
                partial.unlink()
                raise ModelError(f"{file.name} does not match its SHA-256, so it was discarded")
            partial.replace(blob)
    return Path(hub.hf_hub_download(file.repository, file.file, revision=file.revision))


def _complete(partial: Path, url: str, size: int, label: str) -> None:
    """Fetch what the partial file lacks. What arrived is kept, whatever goes wrong."""
    partial.touch()
    for _ in range(_ATTEMPTS):
        if partial.stat().st_size >= size:
            return
        try:
            _append(partial, url, size, label)
        except (requests.ConnectionError, requests.exceptions.ChunkedEncodingError):
            continue
    if partial.stat().st_size < size:
        raise ModelError(f"the download of {label} keeps breaking off; the next run resumes it")


def _append(partial: Path, url: str, size: int, label: str) -> None:
    start = partial.stat().st_size
    headers = {**build_hf_headers(), "Accept-Encoding": "identity", "Range": f"bytes={start}-"}
    with requests.get(url, headers=headers, stream=True, timeout=_TIMEOUT) as response:
        response.raise_for_status()
        resumed = response.status_code == HTTPStatus.PARTIAL_CONTENT
        with (
            partial.open("ab" if resumed else "wb") as output,
            tqdm(
                desc=label,
                total=size,
                initial=output.tell(),
                unit="B",
                unit_scale=True,
                mininterval=2,
            ) as progress,
        ):
            for chunk in response.iter_content(_CHUNK):
                progress.update(output.write(chunk))
                if output.tell() > size:
                    return


def _checksum(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def _cause(error: Exception) -> str:
    """The libraries' own messages run to many lines, and hold signed addresses."""
    status = getattr(getattr(error, "response", None), "status_code", None)
    if status in (HTTPStatus.UNAUTHORIZED, HTTPStatus.FORBIDDEN, HTTPStatus.NOT_FOUND):
        return f"the hub answered {status}; check the reference, and HF_TOKEN for a gated model"
    if status:
        return f"the hub answered {status}"
    if isinstance(error, OSError) and error.strerror:
        return error.strerror
    return f"the hub did not answer ({type(error).__name__})"
