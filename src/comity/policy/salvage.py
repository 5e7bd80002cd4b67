"""What a run may use of a config that has mistakes. No mistake makes Comity readier to act."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from pydantic import ValidationError

from comity.policy.config import Config, Labels, Thresholds

_QUIETEST: dict[str, dict[str, str]] = {
    "thanks": {"reaction": "none", "comment": "never"},
    "reminder": {"enabled": "false"},
    "labels": dict.fromkeys(Labels.model_fields, "none"),
}
"""What stands in for a value that cannot be read."""


def salvage(values: dict[str, Any], meant: Callable[[str], str | None]) -> Config:
    """`values` is left holding what was used. `meant` gives the key for a misspelt one."""
    _respell(values, "thresholds", meant)
    if "thresholds" in values:
        values["thresholds"] = _thresholds(values["thresholds"], meant)
    while True:
        try:
            return Config.model_validate(values)
        except ValidationError as error:
            # One at a time, because dropping an item of a list moves the others.
            _mend(values, error.errors()[0]["loc"])


def _respell(values: dict[str, Any], key: str, meant: Callable[[str], str | None]) -> None:
    parent, dot, leaf = key.rpartition(".")
    for name in list(values):
        if leaf not in values and meant(f"{parent}{dot}{name}") == key:
            values[leaf] = values.pop(name)


def _thresholds(given: object, meant: Callable[[str], str | None]) -> dict[str, float]:
    fields = Thresholds.model_fields
    values = dict(given) if isinstance(given, dict) else dict.fromkeys(fields)
    for name in fields:
        _respell(values, f"thresholds.{name}", meant)
    found = {n: _threshold(n, values.get(n, field.default)) for n, field in fields.items()}
    return found | {"hot": max(found["hot"], found["tense"])}


def _threshold(name: str, value: object) -> float:
    """`80`, `80%` and `0,8` can only mean 0.8. What cannot be made out is 1, the strictest."""
    field = Thresholds.model_fields[name]
    with suppress(ValueError):
        number = float(str(value).replace(",", ".").removesuffix("%"))
        number = number / 100 if number >= 10 else number
        lowest = next(rule.ge for rule in field.metadata if hasattr(rule, "ge"))
        if number <= 1:
            return number if number >= lowest else float(field.default)
    return 1.0


def _mend(values: dict[str, Any], place: tuple[str | int, ...]) -> None:
    name, *inner = place
    section, quietest = values.get(str(name)), _QUIETEST.get(str(name), {})
    if not (isinstance(section, dict) and inner and inner[0] in section):
        values.pop(str(name), None)
        values.update({str(name): dict(quietest)} if quietest else {})
    elif isinstance(items := section[inner[0]], list) and isinstance(inner[-1], int):
        del items[inner[-1]]
    elif inner[0] in quietest:
        section[inner[0]] = quietest[str(inner[0])]
    else:
        del section[inner[0]]
