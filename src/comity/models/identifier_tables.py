"""Loads py3langid with its tables mapped from temporary files.

Its own loader takes 120 MB, more than all the rest of a run, and a comment touches little of that.
"""

from __future__ import annotations

import lzma
from shutil import copyfileobj
from tempfile import TemporaryFile
from typing import Any
from zipfile import ZipFile

import numpy as np
from numpy.lib import format as npy
from py3langid.langid import MODEL_DIR, MODEL_FILE, LanguageIdentifier


def load() -> Any:
    with lzma.open(MODEL_DIR / MODEL_FILE) as packed, TemporaryFile() as unpacked:
        copyfileobj(packed, unpacked)
        with ZipFile(unpacked) as archive:
            return LanguageIdentifier(
                nb_ptc=_mapped(archive, "ptc"),
                nb_pc=_mapped(archive, "pc"),
                nb_classes=_mapped(archive, "classes").tolist(),
                tk_nextmove=_mapped(archive, "nextmove").data,
                tk_output=_mapped(archive, "out_feat").data,
                tk_row=_mapped(archive, "nextmove_row").data,
            )


def _mapped(archive: ZipFile, name: str) -> np.ndarray[Any, Any]:
    with archive.open(f"{name}.npy") as member, TemporaryFile() as file:
        npy.read_magic(member)
        shape, is_by_column, dtype = npy.read_array_header_1_0(member)
        copyfileobj(member, file)
        values = np.asarray(np.memmap(file, dtype, "r"))
        return values.reshape(shape, order="F" if is_by_column else "C")
