"""llama.cpp's C interface, without the layer that llama-cpp-python builds on it.

Importing the package also imports that layer, NumPy and Jinja, which is half of a run's start-up.
"""

from __future__ import annotations

import importlib.util
import sys
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING

__all__ = ["llama_cpp"]

_PACKAGE = "llama_cpp"


def _import_alone(name: str) -> ModuleType:
    """The package's own code does not run now, and runs as usual when it is imported later."""
    spec = None if _PACKAGE in sys.modules else importlib.util.find_spec(_PACKAGE)
    if spec is None:
        return import_module(name)
    sys.modules[_PACKAGE] = importlib.util.module_from_spec(spec)
    try:
        return import_module(name)
    finally:
        del sys.modules[_PACKAGE]


if TYPE_CHECKING:
    from llama_cpp import llama_cpp
else:
    llama_cpp = _import_alone(f"{_PACKAGE}.llama_cpp")
