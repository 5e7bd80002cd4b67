"""Reads a class or a probability from the likelihoods of its tokens, and not from one spelling."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, TypeVar

from comity.models.chat.form import Form, OneOf, Probability
from comity.models.chat.model import Step

Value = TypeVar("Value")

ALTERNATIVES = 5
"""The likeliest tokens that are asked for at each step. Some endpoints give no more."""

_NUMBER = re.compile(r'(0\.\d+|1(?:\.0*)?)[\s,"}]*', re.ASCII)


def is_weighed(form: Form) -> bool:
    return any(isinstance(field, OneOf | Probability) for field in form.fields.values())


def weighed(form: Form, answer: dict[str, Any], steps: Sequence[Step]) -> dict[str, Any]:
    """The likeliest class, and the mean probability. Without steps, the answer is as written."""
    answer = dict(answer)
    for name, field in form.fields.items():
        if isinstance(field, OneOf):
            options = option_shares(name, field, answer[name], steps)
            answer[name] = max(options, key=options.__getitem__)
        elif isinstance(field, Probability):
            numbers = _shares(name, answer[name], steps, _number)
            answer[name] = round(sum(number * share for number, share in numbers.items()), 4)
    return answer


def option_shares(name: str, field: OneOf, written: str, steps: Sequence[Step]) -> dict[str, float]:
    """The likelihood of each option that the model wrote or might have written."""
    return _shares(name, written, steps, partial(_option, field))


def _shares(
    name: str, written: Value, steps: Sequence[Step], meaning: Callable[[str], Value | None]
) -> dict[Value, float]:
    """Follows the written value token by token, and gives each branch off it its share.

    `meaning` gives the value that a beginning stands for, or None if there is no single one.
    """
    text = "".join(step.token for step in steps)
    found = list(re.finditer(rf'"{name}"\s*:\s*"?([\w.]+)', text))
    if not found:
        return {written: 1.0}
    start, end = found[-1].span(1)
    shares: dict[Value, float] = defaultdict(float, {written: 0.0})
    left, position = 1.0, 0
    for step in steps:
        before, position = text[:position], position + len(step.token)
        if position <= start or len(before) >= end:
            continue
        own, branches = 0.0, []
        for token, chance in step.chances.items():
            other = before + token
            if len(other) <= start or not other.startswith(text[:start]):
                continue
            if text.startswith(other):
                own += chance
            elif (value := meaning(other[start:])) is not None:
                branches.append((value, chance))
        if total := own + sum(chance for _, chance in branches):
            for value, chance in branches:
                shares[value] += left * chance / total
            left *= own / total
    shares[written] += left
    return shares


def _option(field: OneOf, beginning: str) -> str | None:
    word = beginning.partition('"')[0].strip().lower()
    options = [option for option in field.options if word and option.lower().startswith(word)]
    return options[0] if len(options) == 1 else None


def _number(beginning: str) -> float | None:
    """What would have followed a bare 0 is unknown, so it stands for the middle."""
    if beginning in ("0", "0."):
        return 0.5
    number = _NUMBER.fullmatch(beginning)
    return float(number[1]) if number else None
