"""Packages that spare the tests a compiler."""

import io
import tarfile
import zipfile
from importlib import metadata

NAME = "llama_cpp_python-0.3.36"
WHEEL = f"{NAME}-py3-none-any.whl"
METADATA = {
    f"{NAME}.dist-info/METADATA": "Metadata-Version: 2.1\nName: llama_cpp_python\nVersion: 0.3.36",
    f"{NAME}.dist-info/WHEEL": "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any",
    f"{NAME}.dist-info/RECORD": "",
}
SOURCE = {
    "pyproject.toml": '[build-system]\nrequires = []\nbuild-backend = "b"\nbackend-path = ["."]',
    "b.py": f"""
import os, zipfile
def build_wheel(folder, *_):
    with zipfile.ZipFile(os.path.join(folder, {WHEEL!r}), "w") as wheel:
        for name, text in {METADATA!r}.items():
            wheel.writestr(name, text)
        flags = " ".join(filter(None, map(os.getenv, ("CMAKE_ARGS", "SKBUILD_CMAKE_DEFINE"))))
        wheel.writestr("llama_cpp.py", "llama_backend_init = int; ORIGIN = %r" % flags)
    return {WHEEL!r}
""",
}
_WRITTEN_BY_INSTALLER = ("INSTALLER", "REQUESTED", "direct_url.json")


def repacked_llama(folder):
    """The llama-cpp-python that is running these tests, as a wheel again."""
    installed = metadata.distribution("llama-cpp-python")
    wheel = folder / f"llama_cpp_python-{installed.version}-py3-none-any.whl"
    with zipfile.ZipFile(wheel, "w") as archive:
        for file in installed.files:
            is_wanted = file.parts[0].startswith("llama_cpp") and file.suffix != ".pyc"
            if is_wanted and file.name not in _WRITTEN_BY_INSTALLER:
                archive.write(file.locate(), file.as_posix())
    return wheel


def stand_in_wheel(folder, code):
    """A llama-cpp-python whose one module is `code`."""
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(folder / WHEEL, "w") as wheel:
        for name, text in {**METADATA, "llama_cpp.py": code}.items():
            wheel.writestr(name, text)


def stand_in_source(index):
    """Its build compiles nothing, and puts the flags that it got in `llama_cpp.ORIGIN`."""
    source = index / "llama-cpp-python" / f"{NAME}.tar.gz"
    source.parent.mkdir(parents=True)
    with tarfile.open(source, "w:gz") as archive:
        for name, text in SOURCE.items():
            member = tarfile.TarInfo(f"{NAME}/{name}")
            member.size = len(text)
            archive.addfile(member, io.BytesIO(text.encode()))
    return source
