"""A file of the built-in tier: a GGUF encoder, its heads in the metadata, and a checksum after it.

llama.cpp can abort the process on a damaged file, or load it and answer nonsense, so the checksum
is verified before it sees one.
"""

from __future__ import annotations

import hashlib
import mmap
import os
from pathlib import Path

from comity.core.errors import ModelError

SHIPPED = Path(__file__).with_name("builtin.gguf")
MULTILINGUAL = Path(__file__).with_name("multilingual.gguf")
HEADS_KEY = "comity.heads"
PIECES_KEY = "comity.pieces"
FORMAT = 1

_SEAL = b"comity-sha256:"
_SEAL_SIZE = len(_SEAL) + 64


def seal(path: Path) -> None:
    """Append the file's checksum, which llama.cpp ignores."""
    digest = hashlib.sha256(path.read_bytes()).hexdigest()
    with path.open("ab") as file:
        file.write(_SEAL + digest.encode())


def stated_checksum(path: Path) -> str:
    """The checksum that the file ends with. It identifies the model without reading it all."""
    try:
        with path.open("rb") as file:
            magic = file.read(4)
            file.seek(max(0, file.seek(0, os.SEEK_END) - _SEAL_SIZE))
            ending = file.read()
    except OSError as error:
        raise ModelError(f"{path}: cannot read the model: {error.strerror}") from error
    if magic != b"GGUF":
        raise ModelError(f"{path}: the model file is damaged, or is not a GGUF file")
    if not ending.startswith(_SEAL):
        raise ModelError(
            f"{path}: the model file is cut short or damaged, or is not a Comity model "
            "(an instruct model belongs in --chat)"
        )
    return ending.removeprefix(_SEAL).decode("ascii", "replace")


def verify(path: Path) -> None:
    """Raise ModelError unless every byte is as it was exported."""
    stated = stated_checksum(path)
    size = path.stat().st_size - _SEAL_SIZE
    with path.open("rb") as file, mmap.mmap(file.fileno(), size, access=mmap.ACCESS_READ) as sealed:
        actual = hashlib.sha256(sealed).hexdigest()
    if actual != stated:
        raise ModelError(f"{path}: the model file is damaged: its checksum does not match")
