"""The manual, held against the files that it links to and the commands that it shows."""

import pkgutil
import re
from collections import Counter
from itertools import pairwise
from urllib.parse import unquote, urlsplit

import click
import pytest
from markdown_it import MarkdownIt

import comity
from comity.cli import COMMANDS, main
from comity.ledger.records import KINDS
from tests.conftest import ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)

_MARKDOWN = MarkdownIt("commonmark").enable("table")
_QUOTED = re.compile(r"\"[^\"\n]*\"|'[^'\n]*'")
_INVOCATION = re.compile(r"(?<![\w/.@-])comity +([^\n|#;&>]*)")


def tokens(page):
    for block in _MARKDOWN.parse(page.read_text(encoding="utf-8")):
        yield block
        yield from block.children or ()


def anchors(page):
    """As GitHub makes them from headings. A repeat gets a number."""
    seen = Counter()
    blocks = _MARKDOWN.parse(page.read_text(encoding="utf-8"))
    for opening, heading in pairwise(blocks):
        if opening.type == "heading_open":
            text = "".join(part.content for part in heading.children)
            slug = re.sub(r"[^\w -]", "", text.lower()).replace(" ", "-")
            yield f"{slug}-{seen[slug]}" if seen[slug] else slug
            seen[slug] += 1


def broken_links(page):
    links = filter(None, (token.attrGet("href") or token.attrGet("src") for token in tokens(page)))
    return [link for link in links if not resolves(page, urlsplit(link))]


def resolves(page, link):
    if link.scheme:
        return True
    target = page.parent / unquote(link.path) if link.path else page
    if link.fragment and target.suffix == ".md":
        return target.is_file() and unquote(link.fragment) in anchors(target)
    return target.exists()


def unknown_commands(page):
    code = (t.content for t in tokens(page) if t.type in ("code_inline", "code_block", "fence"))
    shown = _INVOCATION.findall(_QUOTED.sub("TEXT", "\n".join(code).replace("\\\n", " ")))
    return [line.strip() for line in shown if not exists(line.split())]


def exists(words):
    """A word in capitals, as in `comity COMMAND --help`, is a placeholder."""
    context = click.Context(main, **main.context_settings)
    for word in (word.strip("[]") for word in words):
        command = context.command
        if re.match(r"--?[a-z]", word):
            options = (each.opts + each.secondary_opts for each in command.get_params(context))
            if not any(word.partition("=")[0] in names for names in options):
                return False
        elif isinstance(command, click.Group) and not word.isupper():
            if not (chosen := command.get_command(context, word)):
                return False
            context = click.Context(chosen, parent=context)
    return True


def first_cells(name):
    """The code in the first column of a page's tables."""
    lines = (ROOT / "docs" / name).read_text(encoding="utf-8").splitlines()
    cells = (line.split("|")[1] for line in lines if line.startswith("|"))
    return set(re.findall("`([^`]+)`", " ".join(cells)))


@each_page
def test_every_relative_link_resolves(page):
    assert broken_links(page) == []


@each_page
def test_every_command_and_flag_exists(page):
    assert unknown_commands(page) == []


def test_a_missing_file_or_anchor_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "# The `coc` check\n## Flags\n## Flags\n```sh\n# Comment\n```\n"
        "[a](#the-coc-check) [b](page.md#flags-1) [c](https://example.org/x.md#y) `[d](code.md)`\n"
        "[e](#comment) [f](other.md) ![g](picture.png)\n\n| [h](page.md#flags-2) |\n| --- |\n"
    )
    assert broken_links(page) == ["#comment", "other.md", "picture.png", "page.md#flags-2"]


def test_an_unknown_command_or_flag_is_noticed(tmp_path):
    page = tmp_path / "page.md"
    page.write_text(
        "`/comity dismiss`, `comity COMMAND --help`, `comity judge` and `comity coc mend`\n```sh\n"
        "$ comity scan acme --no-wait | head -n 1\n"
        "comity coach - --reply 'try --force' # or --other\n"
        "KEY=1 comity coc check . \\\n--force\n```\n"
    )
    assert unknown_commands(page) == ["judge", "coc mend", "coc check .  --force"]


def test_getting_started_lists_every_command():
    assert first_cells("getting-started.md") == {f"comity {name}" for name in COMMANDS}


def test_the_architecture_lists_every_part_of_the_package():
    parts = (part for part in pkgutil.iter_modules(comity.__path__) if part.name != "__main__")
    names = {part.name + ("/" if part.ispkg else ".py") for part in parts}
    assert first_cells("architecture.md") == {"src/comity", *names}


def test_the_state_page_lists_every_kind_of_record():
    assert KINDS.keys() - first_cells("state.md") == set()


def test_every_kind_of_record_is_defined_in_one_module():
    sources = (ROOT / "src/comity").rglob("*.py")
    defining = [p.name for p in sources if re.search(r"class \w+\(Record\)", p.read_text("utf-8"))]
    assert defining == ["records.py"]
