"""The shape of an answer, stated once: as a grammar, as a JSON schema and as a check."""

from __future__ import annotations

import json
import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from comity.core.errors import ModelError

_SENTENCE_LENGTH = 300
_TOKENS_A_SENTENCE = 50
_THINKING = re.compile(r"\A\s*<think>.*?</think>", re.DOTALL)


class MalformedAnswerError(ModelError):
    """The model answered, but not in the form asked for. The message never repeats the answer."""

    def __init__(self, fault: str) -> None:
        super().__init__(f"its answer was malformed ({fault})")


class Field(Protocol):
    @property
    def grammar(self) -> str: ...

    @property
    def schema(self) -> dict[str, Any]: ...

    @property
    def tokens(self) -> int:
        """The room to keep for it in the context."""

    def read(self, value: object) -> object | None:
        """The value in its proper type, or None when it does not fit."""


@dataclass(frozen=True)
class Sentences:
    """Plain sentences. The grammar has no character that could start a mention, link or tag."""

    most: int

    @property
    def grammar(self) -> str:
        sentence = f"[A-Z] [A-Za-z0-9 ,;'-]{{3,{_SENTENCE_LENGTH}}} [.!]"
        return rf'"\"" {sentence} (" " {sentence}){{0,{self.most - 1}}} "\""'

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "string"}

    @property
    def tokens(self) -> int:
        return self.most * _TOKENS_A_SENTENCE

    def read(self, value: object) -> str | None:
        if isinstance(value, list) and all(isinstance(item, str) for item in value):
            value = " ".join(value)
        return value[: 2 * self.most * _SENTENCE_LENGTH] if isinstance(value, str) else None


@dataclass(frozen=True)
class OneOf:
    options: tuple[str, ...]
    tokens = 4

    @property
    def grammar(self) -> str:
        return f"({' | '.join(_literal(json.dumps(option)) for option in self.options)})"

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "string", "enum": list(self.options)}

    def read(self, value: object) -> str | None:
        given = value.strip().lower() if isinstance(value, str) else None
        return next((option for option in self.options if option.lower() == given), None)


@dataclass(frozen=True)
class SomeOf:
    item: OneOf
    most: int

    @property
    def grammar(self) -> str:
        return f'"[" ({self.item.grammar} (", " {self.item.grammar}){{0,{self.most - 1}}})? "]"'

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "array", "items": self.item.schema, "maxItems": self.most}

    @property
    def tokens(self) -> int:
        return self.most * self.item.tokens

    def read(self, value: object) -> list[str | None] | None:
        if not isinstance(value, list):
            return None
        items = list(dict.fromkeys(map(self.item.read, value)))
        return None if None in items else items


class Probability:
    grammar = '("0." [0-9] [0-9]? | "1.0" "0"?)'
    tokens = 4

    @property
    def schema(self) -> dict[str, Any]:
        return {"type": "number"}

    def read(self, value: object) -> float | None:
        if isinstance(value, bool) or not isinstance(value, str | int | float):
            return None
        try:
            number = float(value)
        except (ValueError, OverflowError):
            return None
        return number if 0 <= number <= 1 else None


@dataclass(frozen=True)
class Form:
    """A JSON object with these fields, in this order."""

    fields: Mapping[str, Field]
    usual: Mapping[str, object] | None = None
    """An answer that follows from its first field, so that a local model need not write it out."""

    @property
    def opening(self) -> str:
        """Every answer starts so. It stops before the space, which belongs to the next token."""
        return f"{{{json.dumps(next(iter(self.fields)))}:"

    @property
    def grammar(self) -> str:
        """What follows the opening, in GBNF. Every repetition is bounded, so every answer ends.

        It may end in a comma. A model whose examples have more fields would otherwise be denied
        the token that closes the last value, and would go on filling that value.
        """
        (_, first), *others = self.fields.items()
        rest = (f"{_literal(f', {json.dumps(name)}: ')} {field.grammar}" for name, field in others)
        return " ".join(('root ::= " "', first.grammar, *rest, '("}" | ",")'))

    @property
    def schema(self) -> dict[str, Any]:
        return {
            "type": "object",
            "properties": {name: field.schema for name, field in self.fields.items()},
            "required": list(self.fields),
            "additionalProperties": False,
        }

    @property
    def tokens(self) -> int:
        return sum(field.tokens + 8 for field in self.fields.values())

    def finished(self, beginning: str) -> str | None:
        """The whole answer, once what the grammar has let through decides it."""
        if not beginning.endswith((",", "}")):
            return None
        try:
            given = json.loads(closed := f"{beginning[:-1]}}}")
        except ValueError:
            return None
        if self.usual and given.items() <= self.usual.items():
            return json.dumps(self.usual)
        return closed if given.keys() == self.fields.keys() else None

    def read(self, answer: str) -> dict[str, Any]:
        """Check an answer. Fields that were not asked for are dropped."""
        given = self._object(_THINKING.sub("", answer).strip())
        values = {name: field.read(given.get(name)) for name, field in self.fields.items()}
        for name, value in values.items():
            if value is None:
                raise MalformedAnswerError(f"`{name}` is missing or not valid")
        return values

    def _object(self, answer: str) -> dict[str, Any]:
        """An endpoint that ignores the schema may fence its JSON, or give a lone value bare."""
        start = answer.find("{")
        if start < 0 and len(self.fields) == 1:
            return dict.fromkeys(self.fields, answer.strip('"'))
        try:
            given: dict[str, Any] = json.JSONDecoder().raw_decode(answer, answer.index("{"))[0]
        except (ValueError, RecursionError):
            raise MalformedAnswerError("it is not a JSON object") from None
        return given


def _literal(text: str) -> str:
    return json.dumps(text)
