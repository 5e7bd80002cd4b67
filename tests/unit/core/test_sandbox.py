import pytest
from jinja2 import TemplateError

from comity.core.sandbox import sandbox
from comity.models.chat.prompts import Prompts


def test_small_repeats_and_powers_render():
    assert sandbox().from_string("{{ '-' * 3 }} {{ 2 ** 3 * 5 }}").render() == "--- 40"


@pytest.mark.parametrize(
    "source", ["'-' * 1001", "1001 * [0]", "9 ** 999", "items.append(1)", "range(3)", "missing"]
)
def test_what_is_large_changes_a_value_or_was_not_given_is_refused(source):
    with pytest.raises((TemplateError, ValueError, OverflowError)):
        sandbox().from_string("{{ " + source + " }}").render(items=[])


def test_a_prompt_may_call_jinjas_functions(tmp_path):
    (tmp_path / "thanks.j2").write_text("{{ range(3) | join }}\n---\n{{ namespace(a=1).a }}")
    prompt = Prompts(tmp_path).render("thanks", {})
    assert (prompt.system, prompt.user) == ("012", "1")
