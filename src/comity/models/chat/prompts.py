"""Finds and renders the Jinja prompts. A project's own folder replaces them file by file."""

from __future__ import annotations

import hashlib
import json
import re
from collections.abc import Mapping
from functools import cached_property, lru_cache
from pathlib import Path

from jinja2 import Template, TemplateSyntaxError
from jinja2.defaults import DEFAULT_NAMESPACE
from jinja2.sandbox import safe_range

from comity.core.errors import ModelError
from comity.core.sandbox import sandbox
from comity.models.chat.model import Prompt

_PACKAGE = Path(__file__).parents[2]
_IN_WHEEL, _IN_CHECKOUT = _PACKAGE / "prompts", _PACKAGE.parents[1] / "prompts"
_DIVIDER = re.compile(r"^---[ ]*$", re.MULTILINE)
_ANGLE_MARKER = re.compile(r"<(?=[^\s\d])")
_SQUARE_MARKER = re.compile(r"\[(/?[A-Z_]{3,30})\]")
_HELPERS = {**DEFAULT_NAMESPACE, "range": safe_range}
"""Jinja's own functions, such as `range` and `namespace`, which prompts may call."""


class PromptError(ModelError):
    """A prompt cannot be read or rendered."""


def as_data(text: str) -> str:
    """A JSON string, which cannot end early or pass for another speaker's line.

    Markers such as `<|im_end|>` and `[INST]` are respelt, because an endpoint would obey them.
    """
    text = _SQUARE_MARKER.sub(r"(\1)", _ANGLE_MARKER.sub("‹", text))
    return json.dumps(text.encode(errors="replace").decode(), ensure_ascii=False)


class Prompts:
    """In each file, a line `---` divides the fixed system message from the user message."""

    def __init__(self, replacements: Path | None = None) -> None:
        self._replacements = replacements

    def render(self, name: str, variables: Mapping[str, object]) -> Prompt:
        path, source = self._sources[name]
        divider = _DIVIDER.search(source)
        if not divider:
            raise PromptError(f"{path}: no line `---` divides the system and the user message")
        system = source[: divider.start()]
        # Blank lines stand in for the first half, so that errors give the file's line numbers.
        user = "\n" * system.count("\n") + source[divider.end() :]
        try:
            return Prompt(*(_compile(half).render(variables).strip() for half in (system, user)))
        except TemplateSyntaxError as error:
            raise PromptError(f"{path}, line {error.lineno}: {error.message}") from error
        # A template is a program, and can raise anything.
        except Exception as error:
            raise PromptError(f"{path}: {error}") from error

    @cached_property
    def fingerprint(self) -> str:
        """Changes when any prompt does."""
        sources = [source for _, source in self._sources.values()]
        return hashlib.sha256(json.dumps(sources).encode()).hexdigest()[:12]

    @cached_property
    def _sources(self) -> dict[str, tuple[Path, str]]:
        shipped = _IN_WHEEL if _IN_WHEEL.is_dir() else _IN_CHECKOUT
        paths = {path.stem: path for path in sorted(shipped.glob("*.j2"))}
        if self._replacements:
            own = sorted(self._replacements.glob("*.j2"))
            if not own or any(path.stem not in paths for path in own):
                names = ", ".join(path.name for path in paths.values())
                raise PromptError(f"{self._replacements} must hold prompts named from {names}")
            paths.update((path.stem, path) for path in own)
        return {name: (path, _read(path)) for name, path in paths.items()}


def _read(path: Path) -> str:
    try:
        return path.read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise PromptError(f"{path} cannot be read as UTF-8 text") from error


@lru_cache(maxsize=32)
def _compile(source: str) -> Template:
    return sandbox().from_string(source, _HELPERS)
