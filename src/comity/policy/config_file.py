"""Reads the config file, and says on which line each mistake is."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any

import yaml
from pydantic import BaseModel, ValidationError

from comity.core.decoding import decode
from comity.core.errors import InputError
from comity.policy.config import LONGEST_MEMORY, Config, Mode, State, Wording
from comity.policy.salvage import salvage

DEFAULT_PATH = ".github/comity.yml"
USUAL_PATHS = (DEFAULT_PATH, ".github/comity.yaml")
LARGEST = 128 * 1024
DEEPEST = 10
MOST_VALUES = 20_000

_Place = tuple[str | int, ...]


class ConfigError(InputError):
    """The config has mistakes. `fallback` is what a run that must go on can safely use."""

    def __init__(self, problems: Iterable[str], fallback: Config | None = None) -> None:
        self.problems = tuple(problems)
        self.fallback = fallback or cautious(Config(), "observe")
        super().__init__("; ".join(self.problems))


def parse_config(data: bytes, name: str = DEFAULT_PATH) -> Config:
    """The config in a file's bytes. `name` is for error messages."""
    document = _Document(name)
    values = document.read(data)
    try:
        return Config.model_validate(values)
    except ValidationError as error:
        problems = sorted((document.line(each["loc"]), _explain(each)) for each in error.errors())
        lines = (f"{name}:{line}: {problem}" for line, problem in problems[:10])
        raise ConfigError(lines, _salvage(values)) from None


def cautious(config: Config, mode: Mode) -> Config:
    """For when the project's wishes are not all known, so nothing is done that cannot be redone.

    No record is dropped for its age, and no proposal is made, as each is made only once.
    """
    conduct = config.code_of_conduct.model_copy(update={"propose": False})
    state = State(keep_days=LONGEST_MEMORY)
    return config.model_copy(update={"mode": mode, "state": state, "code_of_conduct": conduct})


class _Document:
    """YAML as dicts, lists and strings. The schema types each string, so `no` stays `no`."""

    def __init__(self, name: str) -> None:
        self._name = name
        self._lines: dict[_Place, int] = {}
        self._values = 0

    def read(self, data: bytes) -> dict[str, Any]:
        if len(data) > LARGEST:
            raise self._error(1, f"the file is larger than the limit of {LARGEST // 1024} KiB")
        try:
            text = decode(data, self._name)
        except InputError as error:
            raise ConfigError([str(error)]) from None
        root = self._compose(text)
        values = self._convert(root, ()) if root else None
        if values is not None and not isinstance(values, dict):
            raise self._error(1, "expected settings such as `mode: observe`")
        return values or {}

    def line(self, place: _Place) -> int:
        while place and place not in self._lines:
            place = place[:-1]
        return self._lines.get(place, 1)

    def _compose(self, text: str) -> yaml.Node | None:
        try:
            depth = 0
            # Composing recurses, so the depth is measured first, on the flat stream of events.
            for event in yaml.parse(text, yaml.SafeLoader):
                depth += isinstance(event, yaml.CollectionStartEvent)
                depth -= isinstance(event, yaml.CollectionEndEvent)
                if depth > DEEPEST:
                    raise self._too_deep(event.start_mark.line + 1 if event.start_mark else 1)
            root: yaml.Node | None = yaml.compose(text, yaml.SafeLoader)
        except yaml.MarkedYAMLError as error:
            line = error.problem_mark.line + 1 if error.problem_mark else 1
            raise self._error(line, f"not valid YAML: {error.problem}") from None
        except yaml.reader.ReaderError as error:
            line = text.count("\n", 0, error.position) + 1
            raise self._error(line, "not valid YAML: it holds a control character") from None
        return root

    def _convert(self, node: yaml.Node, place: _Place) -> Any:
        line = self._lines.setdefault(place, node.start_mark.line + 1)
        self._values += 1
        if self._values > MOST_VALUES:
            raise self._error(line, f"with its aliases it holds more than {MOST_VALUES:,} values")
        if len(place) > DEEPEST:
            raise self._too_deep(line)
        if isinstance(node, yaml.MappingNode):
            return self._mapping(node, place)
        if isinstance(node, yaml.SequenceNode):
            return [self._convert(item, (*place, n)) for n, item in enumerate(node.value)]
        return None if node.tag.endswith(":null") else node.value

    def _mapping(self, node: yaml.MappingNode, place: _Place) -> dict[str, Any]:
        values = {}
        for key_node, value_node in node.value:
            line = key_node.start_mark.line + 1
            if not isinstance(key_node, yaml.ScalarNode):
                raise self._error(line, "a key must be plain text; put a template in quotes")
            key = _kebab(key_node.value)
            if key in values:
                raise self._error(
                    line, f"`{key}` is already set on line {self.line((*place, key))}"
                )
            self._lines[(*place, key)] = line
            values[key] = self._convert(value_node, (*place, key))
        return {key: value for key, value in values.items() if value is not None}

    def _too_deep(self, line: int) -> ConfigError:
        return self._error(line, f"nested deeper than the limit of {DEEPEST} levels")

    def _error(self, line: int, problem: str) -> ConfigError:
        return ConfigError([f"{self._name}:{line}: {problem}"])


def _kebab(key: str) -> str:
    """`lockAfter`, `LOCK_AFTER` and `Lock after` all mean `lock-after`."""
    return re.sub(r"(?<=[a-z])(?=[A-Z])|[\s_]+", "-", key.strip()).lower()


def _explain(error: Mapping[str, Any]) -> str:
    key = ".".join(part for part in error["loc"] if isinstance(part, str))[:80]
    key = key.removesuffix(".[key]")
    if error["type"] == "extra_forbidden":
        nearest = get_close_matches(key, _wordings(key) or [_meant(key) or ""], 1, 0)[0]
        nearest = nearest or get_close_matches(key, keys(), 1, 0)[0]
        return f"unknown key `{key}`; the nearest valid key is `{nearest}`"
    if error["type"] == "model_type":
        inner = _wordings(key) or [each for each in keys() if each.startswith(f"{key}.")]
        return f"`{key}` holds settings, such as `{inner[0].rpartition('.')[2]}`"
    if error["type"] == "tuple_type":
        return f"`{key}` should be a list"
    if error["type"] == "value_error":
        return f"`{key}`: {error['ctx']['error']}"
    expected = error["msg"].removeprefix("Input ").partition(", unable to")[0]
    return f"`{key}` {expected}, not {repr(error['input'])[:60]}"


def keys(section: type[BaseModel] = Config, prefix: str = "") -> list[str]:
    """Every valid key, dotted."""
    found = []
    for name, field in section.model_fields.items():
        found.append(key := prefix + (field.alias or name))
        if isinstance(field.default, BaseModel):
            found += keys(type(field.default), f"{key}.")
    return found


def _wordings(key: str) -> list[str]:
    """The valid keys of the language's messages, if the key is among those."""
    language = re.match(r"languages\.messages\.[^.]+", key)
    return keys(Wording, f"{language[0]}.") if language else []


def _meant(key: str) -> str | None:
    """A like-named neighbour; else that name in another section."""
    parent, _, leaf = key.rpartition(".")
    neighbours = {k.rpartition(".")[2]: k for k in keys() if k.rpartition(".")[0] == parent}
    elsewhere = {k.rpartition(".")[2]: k for k in reversed(keys())}
    for names, cutoff in ((neighbours, 0.6), (elsewhere, 0.8)):
        if close := get_close_matches(leaf, names, 1, cutoff):
            return names[close[0]]
    return None


def _salvage(values: dict[str, Any]) -> Config:
    """The valid settings. A mistake may hide `observe`, so only a stated mode lets Comity write."""
    config = salvage(values, _meant)
    mode = config.mode if "mode" in values else "observe"
    return cautious(config, "assist" if mode == "enforce" else mode)
