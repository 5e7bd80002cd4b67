"""Regular expressions that are compiled on first use.

Compiling all that read a comment would be a fifth of a run's start-up, and a run needs few of them.
"""

from __future__ import annotations

import re
from typing import cast


class _Lazy:
    def __init__(self, source: str, flags: int) -> None:
        self._arguments = source, flags

    def __getattr__(self, name: str) -> object:
        value = getattr(re.compile(*self._arguments), name)
        setattr(self, name, value)
        return value


def lazy_pattern(source: str, flags: int = 0) -> re.Pattern[str]:
    """It has a pattern's methods, but cannot be passed to the functions of `re`."""
    return cast("re.Pattern[str]", _Lazy(source, flags))
