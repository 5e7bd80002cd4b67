"""The README's install script, on a project and a llama-cpp-python that are stand-ins."""

import os
import shutil
import sys
from pathlib import Path

import pytest

from tests import tools, wheels

BACKEND = """
import os, zipfile
def build_wheel(folder, *_):
    with zipfile.ZipFile(os.path.join(folder, "comity-1-py3-none-any.whl"), "w") as wheel:
        head = "Metadata-Version: 2.1\\nName: comity\\nVersion: 1\\n"
        wheel.writestr("comity-1.dist-info/METADATA", head + "Requires-Dist: llama-cpp-python")
        wheel.writestr("comity-1.dist-info/WHEEL", "Wheel-Version: 1.0")
        wheel.writestr("comity-1.dist-info/RECORD", "")
    return "comity-1-py3-none-any.whl"
"""


@pytest.mark.parametrize(
    ("offered", "is_compiled"),
    [("llama_backend_init = int; ORIGIN = 'prebuilt'", False), (None, True), ("1 / 0", True)],
    ids=["sound", "out of reach", "does not run"],
)
def test_it_compiles_only_without_a_sound_wheel(tmp_path, offered, is_compiled):
    clone, upstream = tmp_path / "a clone", tmp_path / "upstream"
    (clone / "scripts").mkdir(parents=True)
    shutil.copy(tools.ROOT / "scripts/install.sh", clone / "scripts")
    lines = (tools.ROOT / "pyproject.toml").read_text().splitlines()
    needs = "".join(f"\n# {line}" for line in lines if "llama-cpp-python" in line)
    (clone / "pyproject.toml").write_text(wheels.SOURCE["pyproject.toml"] + needs)
    (clone / "b.py").write_text(BACKEND)
    source = wheels.stand_in_source(tmp_path / "pypi")
    if offered:
        wheels.stand_in_wheel(upstream / "llama-cpp-python", offered)
        (upstream / "llama-cpp-python/index.html").write_text(f'<a href="{wheels.WHEEL}">w</a>')
    (source.parent / "index.html").write_text(f'<a href="{source.name}">s</a>')

    log = tools.run(
        "bash",
        "scripts/install.sh",
        cwd=clone,
        PATH=f"{Path(sys.executable).parent}:{os.environ['PATH']}",
        CMAKE_ARGS="",
        COMITY_LLAMA_INDEX=upstream.as_uri(),
        PIP_INDEX_URL=(tmp_path / "pypi").as_uri(),
        PIP_EXTRA_INDEX_URL="",
        PIP_FIND_LINKS="",
        PIP_CONFIG_FILE=os.devnull,
        PIP_NO_CACHE_DIR=1,
    ).stdout

    ask = "import llama_cpp; print(llama_cpp.ORIGIN)"
    origin = tools.run(clone / ".venv/bin/python", "-c", ask).stdout.strip()
    lean = f"CMAKE_PROJECT_INCLUDE={clone}/scripts/action/llama.cmake"
    assert origin == (lean if is_compiled else "prebuilt")
    assert ("so it is compiled" in log) == is_compiled
