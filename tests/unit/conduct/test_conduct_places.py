"""A code of conduct that lies deeper in the docs, or that a guide only mentions."""

import pytest

from comity.conduct.inspection import inspect
from comity.conduct.places import may_hold_a_code
from comity.conduct.remedy import choose
from comity.conduct.settings import ConductSettings
from comity.conduct.values import Kind, Remedy
from tests.conduct_samples import WHOLE, MemoryRepository

COC = "CODE_OF_CONDUCT.md"
SITE = "https://acme.test/rules"


def remedy_for(files):
    return choose(inspect(MemoryRepository(files)), ConductSettings())


@pytest.mark.parametrize(
    "path",
    [
        f".gitlab/{COC}",
        f"community/{COC}",
        "doc/source/dev/conduct.rst",
        "docs/en/about/02-code-of-conduct.md",
        "website/content/code-of-conduct/_index.md",
        "src/site/markdown/code-of-conduct.md",
    ],
)
def test_a_code_deeper_in_the_docs_is_found(path):
    assert inspect(MemoryRepository({path: WHOLE})).found.path == path
    assert may_hold_a_code(path)


@pytest.mark.parametrize(
    "folder", ["third_party/lib", "docs/themes/plain", "site/node_modules/x", "src/lib", "tests"]
)
def test_another_projects_code_is_not_taken(folder):
    assert remedy_for({f"{folder}/{COC}": WHOLE}) is Remedy.ADD
    assert not may_hold_a_code(f"{folder}/{COC}")


def test_a_page_that_only_shares_the_name_is_not_taken():
    page = "# coc\n\n" + "This is how you set up the plug-in for your editor.\n" * 12
    assert remedy_for({"docs/editors/coc.md": page}) is Remedy.ADD


def test_the_search_of_large_docs_is_bounded_and_starts_where_a_code_is_likely():
    listed = set()

    class Counting(MemoryRepository):
        def entries(self, folder):
            listed.add(folder)
            return super().entries(folder)

    files = {f"docs/api{number}/index.md": "API" for number in range(200)}
    assert inspect(Counting(files)).found is None and len(listed) <= 40
    assert remedy_for({**files, f"docs/project/governance/{COC}": WHOLE}) is None


@pytest.mark.parametrize(
    ("path", "text"),
    [
        ("README.md", f"All of us keep to the [code of conduct]({SITE})."),
        ("README.md", f"[Docs](https://acme.test) | [Code of Conduct]({SITE})"),
        ("README.md", f"Our code of conduct is [here]({SITE})."),
        ("README.md", f"Code of conduct: {SITE}"),
        ("README.md", "Please mind the [house rules](https://acme.test/code-of-conduct/)."),
        ("README.md", "[![Contributor Covenant](badge.svg)](https://acme.test/conduct)"),
        ("README.md", f'<p>See our <a href="{SITE}">Code of Conduct</a>.</p>'),
        (
            "README.md",
            f"<h3>Conduct</h3>\n\nIt is on [the site]({SITE}), with the code of conduct.",
        ),
        ("README.md", "Read our [code of conduct](elsewhere/rules.md)."),
        ("README.rst", f"We have a `code of conduct <{SITE}>`_."),
        (".github/CONTRIBUTING.md", f"Follow the [community guidelines][1].\n\n[1]: {SITE}"),
        ("CONTRIBUTING.md", "Contributors abide by the CNCF Code of Conduct."),
    ],
)
def test_a_guide_that_adopts_a_code_is_a_pointer(path, text):
    files = {path: f"# Widget\n\nIt makes widgets.\n\n{text}\n", "elsewhere/rules.md": WHOLE}
    found = inspect(MemoryRepository(files)).found
    assert (found.path, found.analysis.kind) == (path, Kind.POINTER)
    assert remedy_for(files) is None


@pytest.mark.parametrize(
    "text",
    [
        f"Read our [code of conduct]({COC}).",
        f"Read our [code of conduct](https://github.com/acme/gone/blob/main/{COC}).",
        "We use [Conductor](https://acme.test/conductor) and [coc.nvim](https://acme.test/coc.nvim).",
        "We have no code of conduct yet, so ask on [the forum](https://acme.test/forum).",
        f"```\nRead our [code of conduct]({SITE}).\n```",
        f"<!-- Read our [code of conduct]({SITE}). -->",
    ],
)
def test_a_mention_that_leads_to_no_code_leaves_it_missing(text):
    assert remedy_for({"README.md": f"# Widget\n\n{text}\n"}) is Remedy.ADD


def test_a_code_under_an_html_heading_is_read():
    rules = WHOLE.removeprefix("# House rules\n")
    readme = f'# Widget\n\n<h2 id="c"><b>Code of Conduct</b></h2>\n{rules}\n<h2>Licence</h2>\n'
    analysis = inspect(MemoryRepository({"README.md": readme})).analysis
    assert (analysis.kind, analysis.missing_flags) == (Kind.CODE, ())
