from dataclasses import replace

import pytest
from markdown_it import MarkdownIt

from comity.conduct.analysis import analyse
from comity.conduct.inspection import inspect
from comity.conduct.markup import Format, convert
from comity.conduct.remedy import choose, propose
from comity.conduct.rewrite import rewrite
from comity.conduct.settings import ConductSettings
from comity.conduct.values import Remedy
from comity.core.errors import InputError
from comity.core.flags import ALL_FLAGS
from tests.conduct_samples import FINNISH, PARTIAL, TEMPLATE, WHOLE, MemoryRepository, pointer_to

COC = "CODE_OF_CONDUCT.md"
SETTINGS = ConductSettings(template=TEMPLATE)


def inspected(text, path=COC, **changes):
    inspection = inspect(MemoryRepository({path: text}))
    found = inspection.found
    return replace(inspection, found=replace(found, analysis=replace(found.analysis, **changes)))


@pytest.mark.parametrize(
    ("text", "changes", "remedy"),
    [
        ("", {}, Remedy.ADD),
        (WHOLE, {}, None),
        (WHOLE, {"covenant_version": "1.4"}, None),
        (WHOLE, {"covenant_version": "1.3"}, Remedy.UPDATE),
        (FINNISH, {}, None),
        (FINNISH, {"covenant_version": "1.3"}, Remedy.IMPROVE),
        (PARTIAL, {}, None),
        (PARTIAL, {"covenant_version": "1.4"}, None),
        (PARTIAL, {"covenant_version": "1.4", "unmodified": True}, Remedy.UPDATE),
        (WHOLE.replace("- Do not bully anyone.\n", ""), {}, Remedy.IMPROVE),
        (WHOLE.replace("conduct@", "noreply@"), {}, Remedy.IMPROVE),
        (TEMPLATE, {}, Remedy.IMPROVE),
        ("Be nice.", {}, Remedy.REPAIR_POINTER),
        (pointer_to("gone.md"), {}, Remedy.REPAIR_POINTER),
        (pointer_to("https://example.org/conduct"), {}, None),
    ],
)
def test_what_follows(text, changes, remedy):
    assert choose(inspected(text, **changes), SETTINGS) is remedy


@pytest.mark.parametrize("changes", [{}, {"covenant_version": "1.4", "unmodified": True}])
def test_a_setting_opens_an_issue_for_any_missing_flag(changes):
    settings = replace(SETTINGS, issue_for_any_flag=True)
    assert choose(inspected(PARTIAL, **changes), settings) is Remedy.IMPROVE


def test_the_owners_default_is_left_to_the_owner():
    inspection = inspect(MemoryRepository({}, {"acme/.github": {COC: TEMPLATE}}))
    assert choose(inspection, SETTINGS) is None


def test_a_new_code_has_its_contact_filled_in_or_asked_for():
    missing = inspect(MemoryRepository({}))
    asked = propose(Remedy.ADD, missing, SETTINGS)
    filled = propose(Remedy.ADD, missing, replace(SETTINGS, contact=r"a\1@example.org"))
    assert (asked.key, asked.path) == ("coc-add", COC)
    assert "Before you merge" in asked.body
    assert "Before you merge" not in filled.body
    assert filled.content.startswith("# House rules")
    assert r"Report a problem to a\1@example.org." in filled.content


def test_an_update_keeps_the_contact_and_lists_what_it_drops():
    old = WHOLE + "\nNever ping @everyone with <img src=x> or ``` fences.\n"
    inspection = inspected(old, "docs/conduct.md", covenant_version="1.2")
    proposal = propose(Remedy.UPDATE, inspection, replace(SETTINGS, contact="other@example.org"))
    assert proposal.path == "docs/conduct.md"
    assert "conduct@example.org" in proposal.content
    [quoted] = [each for each in MarkdownIt().parse(proposal.body) if each.type == "fence"]
    assert quoted.content == "Never ping @everyone with <img src=x> or ``` fences.\n"


def test_the_issue_lists_only_what_is_lacking():
    text = PARTIAL.replace("conduct@example.org", "[INSERT EMAIL ADDRESS]")
    proposal = propose(Remedy.IMPROVE, inspected(text), SETTINGS)
    assert proposal.content is None
    assert "Line 15 has a placeholder" in proposal.body
    assert [flag for flag in ALL_FLAGS if f"({flag})" in proposal.body] == ["F4"]


def test_a_link_stays_text_in_the_issue():
    inspection = inspected(pointer_to("gone.md"), link="` @team <b>x</b> <!-- marker -->")
    body = propose(Remedy.REPAIR_POINTER, inspection, SETTINGS).body
    assert "<code>` @team &lt;b&gt;x&lt;/b&gt;" in MarkdownIt().render(body)
    assert "<!--" not in body


def test_a_project_can_replace_a_message():
    def body(source):
        settings = replace(SETTINGS, messages={"coc-improve": source})
        return propose(Remedy.IMPROVE, inspected(PARTIAL), settings).body

    assert body("{{ path }}: {{ encouraged[0].flag }}") == f"`{COC}`: F4\n"
    for faulty in ("{{ unknown }}", "{% if %}", "{{ path.__class__.__mro__ }}"):
        with pytest.raises(InputError, match="template 'coc-improve'"):
            body(faulty)


@pytest.mark.parametrize(
    ("path", "heading", "link"),
    [
        ("coc.md", "## Reach", "[rules][home]"),
        ("coc.rst", "Reach\n-----", "`rules <https://example.org/rules>`__"),
        ("coc.adoc", "== Reach", "link:https://example.org/rules[rules]"),
        ("CONDUCT", "Reach\n-----", "rules (https://example.org/rules)"),
    ],
)
def test_a_file_keeps_its_format(path, heading, link):
    content = rewrite(TEMPLATE, "a@example.org", path, "Old.\n").content
    assert f"\n{heading}\n" in content
    assert link in content
    assert analyse(content).flags == ALL_FLAGS


def test_nested_lists_are_converted():
    markdown = "1. One\n   1. **Inner**\n2. Two\n"
    assert convert(markdown, Format.RST) == "1. One\n\n   1. **Inner**\n\n2. Two\n"
    assert convert(markdown, Format.ASCIIDOC) == ". One\n.. *Inner*\n. Two\n"


@pytest.mark.parametrize(
    ("path", "head"),
    [("coc.md", "---\r\ntitle: Rules\r\n---\r\n<!-- Licence -->"), ("coc.rst", ".. _conduct:")],
)
def test_a_file_keeps_its_header_and_line_ends(path, head):
    content = rewrite(TEMPLATE, None, path, f"{head}\r\n\r\nOld.\r\n").content
    assert content.startswith(f"{head}\r\n\r\n")
    assert "Old." not in content
    assert "\n" not in content.replace("\r\n", "")


def test_a_section_is_replaced_and_the_rest_stands():
    old = "# Widget\n\nSee [home].\n\n## Code of Conduct\n\nOld.\n\n[home]: /home\n\n## Licence\n"
    new = rewrite(TEMPLATE, None, "README.md", old, in_section=True)
    assert new.content.startswith("# Widget\n\nSee [home].\n\n## Code of Conduct\n\n### Reach\n")
    assert new.content.endswith("\n\n[home]: /home\n\n## Licence\n")
    assert "[rules](https://example.org/rules)" in new.content
    assert new.dropped == ("Old.",)


def test_a_section_of_restructured_text_uses_the_files_underlines():
    old = "Widget\n******\n\nConduct\n=======\n\nOld.\n\nUse\n===\n\nDetail\n++++++\n"
    assert "\nReach\n+++++\n" in rewrite(TEMPLATE, None, "README.rst", old, True).content


@pytest.mark.parametrize(
    "fault",
    [
        {"version": "1.4"},
        {"oldest_version": "1.5"},
        {"oldest_version": "3.0"},
        {"contact": "two\nlines"},
        {"template": " "},
    ],
)
def test_settings_that_cannot_work_are_refused(fault):
    with pytest.raises(InputError):
        ConductSettings(**fault)
