"""The Jinja sandbox for every template that a project can replace."""

from __future__ import annotations

import math
from functools import cache
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from jinja2.sandbox import SandboxedEnvironment

_LONGEST_REPEAT = 1000


@cache
def sandbox() -> SandboxedEnvironment:
    """A template sees only the variables that it is given, and cannot change them."""
    from jinja2 import StrictUndefined
    from jinja2.sandbox import ImmutableSandboxedEnvironment

    jinja = ImmutableSandboxedEnvironment(
        undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    jinja.globals.clear()
    jinja.intercepted_binops = frozenset({"*", "**"})
    jinja.binop_table.update({"*": _multiply, "**": _power})
    return jinja


def _multiply(left: Any, right: Any) -> Any:
    for repeated, times in ((left, right), (right, left)):
        is_repeat = isinstance(repeated, str | bytes | list | tuple) and isinstance(times, int)
        if is_repeat and len(str(repeated)) * times > _LONGEST_REPEAT:
            raise ValueError(f"`*` may repeat text up to {_LONGEST_REPEAT:,} characters")
    return left * right


def _power(left: Any, right: Any) -> Any:
    math.pow(left, right)  # Raises OverflowError before Python builds a huge integer.
    return left**right
