"""Each run is a process of its own, because the hub's client reads its settings at import."""

import json
import os
import random
import subprocess
import sys
from pathlib import Path

import pytest

from tests import chat_servers, samples
from tests.chat_model import small_gguf
from tests.chat_servers import REVISION

CHUNK = 1 << 16
CONTENT = random.Random(0).randbytes(10 * CHUNK)
REFERENCE = f"hf://owner/model@{REVISION}/model.gguf"


@pytest.fixture
def hub():
    with chat_servers.hub({"model.gguf": CONTENT}) as served:
        yield served


@pytest.fixture
def python(hub, tmp_path):
    others = {name: value for name, value in os.environ.items() if not name.startswith("HF_")}
    environment = {**others, "HF_ENDPOINT": hub.url, "HF_HOME": str(tmp_path)}

    def run(*arguments, input=None):
        command = [sys.executable, "-m", *arguments]
        return subprocess.run(command, env=environment, input=input, capture_output=True, text=True)

    return run


@pytest.fixture
def prefetch(python):
    return lambda reference=REFERENCE: python("comity.models.chat", reference)


def fetched(result):
    assert result.returncode == 0, result.stderr
    return Path(result.stdout.strip())


def test_a_model_is_fetched_once_with_progress_into_the_hub_cache(hub, prefetch, tmp_path):
    first = prefetch()
    path = tmp_path / "hub" / "models--owner--model" / "snapshots" / REVISION / "model.gguf"
    assert fetched(first) == path
    assert path.read_bytes() == CONTENT
    assert "100%" in first.stderr

    hub.files.clear()
    assert fetched(prefetch()) == path
    assert hub.starts == [0]


@pytest.mark.parametrize("takes_ranges", [True, False])
def test_the_next_run_finishes_a_broken_download(hub, prefetch, takes_ranges):
    hub.most_bytes = 2 * CHUNK
    broken = prefetch()
    assert broken.returncode == 1
    assert "the next run resumes it" in broken.stderr

    hub.most_bytes, hub.takes_ranges = None, takes_ranges
    assert fetched(prefetch()).read_bytes() == CONTENT
    assert hub.starts == [0, 2 * CHUNK, 4 * CHUNK, 6 * CHUNK]


def test_a_download_that_fails_its_checksum_is_not_kept(hub, prefetch, tmp_path):
    hub.damaged = True
    result = prefetch()
    assert result.returncode == 1
    assert "does not match its SHA-256" in result.stderr
    assert not list(tmp_path.glob("hub/*/blobs/*"))


def test_prefetching_replaces_a_damaged_copy(prefetch):
    fetched(prefetch()).write_bytes(b"damaged")
    assert fetched(prefetch()).read_bytes() == CONTENT


def test_every_part_of_a_split_model_is_fetched(hub, prefetch):
    hub.files.update({"big-00001-of-00002.gguf": b"one", "big-00002-of-00002.gguf": b"two"})
    first = fetched(prefetch(f"hf://owner/model@{REVISION}/big-00001-of-00002.gguf"))
    assert [part.read_bytes() for part in sorted(first.parent.iterdir())] == [b"one", b"two"]


def test_a_missing_file_is_a_one_line_error(prefetch):
    result = prefetch(f"hf://owner/model@{REVISION}/other.gguf")
    assert result.returncode == 1
    assert len(result.stderr.splitlines()) == 1
    assert "404" in result.stderr


def test_classify_downloads_the_model_and_asks_it(hub, python):
    hub.files["model.gguf"] = small_gguf().read_bytes()
    options = ["--json", "--chat", REFERENCE, "--chat-when", "always"]
    line = json.dumps({"id": 1, "body": samples.KIND})
    result = python("comity", "classify", "-", *options, input=line)
    verdict = json.loads(result.stdout)
    assert (verdict["tier"], verdict["model"]) == ("chat", "owner/model@0123456789ab/model.gguf")
