"""The config file, its published schema and its documentation."""

import json
import re

import jsonschema
import pytest
import yaml

from comity.bot.outcome import Outcome
from comity.bot.step_summary import outputs
from comity.bot.upkeep.summary import outputs as conduct_outputs
from comity.github.workflow import write_outputs
from comity.policy import messages
from comity.policy.config import Config, json_schema
from comity.policy.config_file import ConfigError, keys, parse_config
from tests.tools import ROOT

CLEAN = "mode: observe\nenforce:\n  lock-after: 2\nlabels:\n  hot: échauffé\n"
ALIASES = "a0: &a0 [x, x, x, x, x, x, x, x, x]\n" + "".join(
    f"a{n}: &a{n} [{', '.join([f'*a{n - 1}'] * 9)}]\n" for n in range(1, 9)
)


def doc(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_published_schema_is_the_codes():
    """Mend it with `python -m comity.policy.config > schema/comity.schema.json`."""
    assert json.loads((ROOT / "schema/comity.schema.json").read_text()) == json_schema()


def test_the_docs_name_every_key_and_output():
    page = doc("configuration.md")
    leaves = [key for key in keys() if not any(other.startswith(f"{key}.") for other in keys())]
    variables = {name for example in messages.EXAMPLES.values() for name in example}
    assert [name for name in (*leaves, *variables) if f"`{name}`" not in page] == []
    names = (*outputs(Outcome()), *conduct_outputs(None))
    assert [name for name in names if f"`{name}`" not in doc("actions.md")] == []


def test_the_documented_examples_are_valid():
    examples = re.findall(r"```yaml\n(.*?)```", doc("configuration.md"), re.DOTALL)
    assert examples
    for example in examples:
        jsonschema.validate(yaml.safe_load(example), json_schema())
        assert parse_config(example.encode()) != Config()


@pytest.mark.parametrize(
    "data",
    [
        CLEAN.encode("utf-8-sig"),
        CLEAN.encode("utf-16"),
        CLEAN.replace("\n", "\r\n").encode("cp1252"),
        "Mode: OBSERVE\nENFORCE: {lockAfter: '2'}\nlabels: {Hot: échauffé, tense: }".encode(),
        "---\nmode: observe\nenforce: {lock_after: 2}\nlabels: {hot: &a échauffé}".encode(),
    ],
)
def test_files_as_people_have_them(data):
    assert parse_config(data) == parse_config(CLEAN.encode()) != Config()


def test_yamls_surprises_stay_text():
    config = parse_config(
        b"thanks: {reaction: +1}\nignore: {users: [no, 007]}\nreminder: {enabled: off}"
    )
    assert (config.thanks.reaction, config.ignore.users) == ("+1", ("no", "007"))
    assert not config.reminder.enabled and parse_config(b"# nothing\n") == Config()


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\nlables: {}", ":2: unknown key `lables`; the nearest valid key is `labels`"),
        ("thresholds:\n  tense: 0.2\n  hto: 1", ":3: .*nearest valid key is `thresholds.hot`"),
        ("lock-after: 2", "nearest valid key is `enforce.lock-after`"),
        (
            "mode: strict",
            ":1: `mode` should be 'observe', 'advise', 'assist' or 'enforce', not 'strict'",
        ),
        ("thresholds:\n  hot: 70", ":2: `thresholds.hot` should be less than or equal to 1"),
        ("thresholds: {hot: .nan}", "`thresholds.hot` should be"),
        ("thresholds: {tense: 0.8}", "must not be above hot"),
        ("labels: {hot: x, tense: X}", "must differ"),
        ("thanks: false", "`thanks` holds settings, such as `reaction`"),
        ("ignore:\n  users:\n    - a\n    - [b]", ":4: `ignore.users` should be a valid string"),
        ("mode: observe\nMode: assist", ":2: `mode` is already set on line 1"),
        ("mode: observe\n  x: y", ":2: not valid YAML"),
        ("- observe", "expected settings"),
        ("messages:\n  thanks: {{ url }}", ":2: .*put a template in quotes"),
        ("messages:\n  reminder: Hi {{ author }}", ":2: .*uses `author`, but its variables are"),
        ("messages: {cooled: '{% if %}'}", "does not render"),
        ("messages: {cooled: '{{ repository.__class__.__mro__ }}'}", "unsafe"),
        ("messages: {cooled: '{% include repository %}'}", "does not render"),
        ("messages: {cooled: '{{ repository * 9999999999 }}'}", "up to 1,000 characters"),
        pytest.param("a: " + "[" * 50_000, "nested deeper", id="deep"),
        pytest.param("a: &a [*a]", "nested deeper", id="circular"),
        pytest.param(ALIASES, "with its aliases", id="multiplying"),
        pytest.param("#" * 200_000, "larger than the limit", id="large"),
    ],
)
def test_a_mistake_is_named_with_its_line(text, message):
    with pytest.raises(ConfigError, match=message) as caught:
        parse_config(text.encode())
    assert caught.value.fallback.mode == "observe"


def test_an_output_with_line_breaks_cannot_set_another(tmp_path):
    write_outputs(path := tmp_path / "outputs", {"summary": "a\nEOF\nlevel=hot"})
    first, *middle, last = path.read_text().splitlines()
    assert first == f"summary<<{last}" and middle == ["a", "EOF", "level=hot"]
