"""Figures that agree with the level printed beside them."""

from __future__ import annotations

from collections.abc import Callable

_MOST_DECIMALS = 10


def decimals(value: float, level: Callable[[float], str]) -> int:
    """Two, or as many more as keep the rounded value on its own side of each threshold."""
    enough = (n for n in range(2, _MOST_DECIMALS) if level(round(value, n)) == level(value))
    return next(enough, _MOST_DECIMALS)


def fixed(value: float, level: Callable[[float], str]) -> str:
    return f"{value:z.{decimals(value, level)}f}"


def percent(value: float, level: Callable[[float], str]) -> str:
    """`29.6%` for a calm thread, where `30%` would be tense."""
    places = decimals(value, level)
    return f"{round(value, places):.{places - 2}%}"
