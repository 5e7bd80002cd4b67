import pytest

from comity.conduct.inspection import inspect, status_of
from comity.conduct.pointers import PointerOutcome
from comity.conduct.settings import ConductSettings
from comity.core.errors import ComityError
from comity.core.flags import ALL_FLAGS, Flag
from comity.ledger.conduct import flags_in_force, record_conduct
from comity.ledger.store import Ledger
from tests.conduct_samples import FINNISH, PARTIAL, WHOLE, MemoryRepository, pointer_to

RULES = WHOLE.removeprefix("# House rules\n")
COC = "CODE_OF_CONDUCT.md"


def judged_flags(inspection):
    with Ledger() as ledger:
        status = status_of(inspection.analysis, ConductSettings())
        record_conduct(ledger, "acme/widgets", inspection, status)
        return flags_in_force(ledger, "acme/widgets")


def test_places_are_tried_in_order():
    order = [f".github/{COC}", COC, "coc.txt", f"docs/{COC}", "CONTRIBUTING.md", "README.md"]
    for index, path in enumerate(order):
        files = dict.fromkeys(order[index:], f"# Code of conduct\n{RULES}")
        assert inspect(MemoryRepository(files)).found.path == path


@pytest.mark.parametrize(
    "path",
    [
        "coc.md",
        "code-of-conduct.txt",
        "CodeOfConduct.adoc",
        "Docs/CONDUCT",
        "CODE_OF_CONDUCT.es.MD",
    ],
)
def test_names_that_people_use(path):
    assert inspect(MemoryRepository({path: WHOLE})).found.path == path


@pytest.mark.parametrize("path", ["coc.py", "cocoa.md", "conduct/notes.md", f"vendor/{COC}"])
def test_names_that_only_look_like_it(path):
    assert inspect(MemoryRepository({path: WHOLE})).found is None


def test_the_original_comes_before_a_translation():
    files = {"CODE_OF_CONDUCT.fi.md": FINNISH, "coc.rst": WHOLE}
    assert inspect(MemoryRepository(files)).found.path == "coc.rst"


def test_the_owners_default_applies_only_without_a_file():
    others = {"acme/.github": {COC: PARTIAL}}
    assert inspect(MemoryRepository({}, others)).inherited
    assert not inspect(MemoryRepository({COC: WHOLE}, others)).inherited


def test_a_failure_to_reach_the_owners_default_is_not_a_missing_code():
    class Unreachable(MemoryRepository):
        def open_repository(self, owner, name, ref=None):
            raise ComityError("rate limit")

    with pytest.raises(ComityError, match="rate limit"):
        inspect(Unreachable({}))


@pytest.mark.parametrize(
    ("path", "before", "after"),
    [
        ("README.md", "# Widget\n\n## Code of Conduct\n", "## Licence\n"),
        ("README.md", "# Widget\n\n## Code of Conduct\n## Our Standards\n", "## Reporting bugs\n"),
        ("README.rst", "Widget\n======\n\nConduct\n-------\n", "Licence\n-------\n"),
        ("CONTRIBUTING.adoc", "= Widget\n\n== Code of Conduct\n", "== Licence\n"),
    ],
)
def test_only_the_section_is_read_and_its_lines_are_the_files(path, before, after):
    rules = RULES.replace("- Admit your mistakes.\n", "")
    text = f"{before}{rules}\n{after}\nWe apologise for the licence.\n"
    analysis = inspect(MemoryRepository({path: text})).analysis
    assert analysis.missing_flags == (Flag.F4,)
    assert analysis.evidence[0].quote(text) == "- Show empathy to newcomers."


def test_a_heading_in_a_code_block_is_no_section():
    readme = f"# Widget\n\n```\n# Code of Conduct\n{RULES}```\n"
    assert inspect(MemoryRepository({"README.md": readme})).found is None


def test_a_file_is_analysed_again_only_when_it_has_changed():
    repository, memory = MemoryRepository({COC: PARTIAL}), {}
    assert inspect(repository, memory) == inspect(repository, memory)
    assert repository.reads == [COC]
    repository.files[COC] = WHOLE
    assert inspect(repository, memory).analysis.flags == ALL_FLAGS


OTHERS = {
    "acme/rules": {COC: PARTIAL},
    "acme/rules@v1": {"old.md": PARTIAL, "empty.md": ""},
    "acme/rules@team/draft": {"new.md": PARTIAL},
    "acme/loop": {COC: pointer_to("https://github.com/acme/loop")},
}


@pytest.mark.parametrize(
    ("link", "outcome"),
    [
        ("meta/our%20rules.md#top", PointerOutcome.FOLLOWED),
        ("/meta/our%20rules.md", PointerOutcome.FOLLOWED),
        ("https://github.com/acme/rules", PointerOutcome.FOLLOWED),
        ("https://github.com/acme/rules/blob/v1/old.md", PointerOutcome.FOLLOWED),
        ("https://raw.githubusercontent.com/acme/rules/v1/old.md", PointerOutcome.FOLLOWED),
        ("https://github.com/acme/rules/blob/team/draft/new.md", PointerOutcome.FOLLOWED),
        (f"https://github.com/acme/rules/blob/renamed/{COC}", PointerOutcome.FOLLOWED),
        (
            "https://github.com/cncf/foundation/blob/main/code-of-conduct.md",
            PointerOutcome.WELL_KNOWN,
        ),
        ("https://github.com/acme/rules/wiki/Conduct", PointerOutcome.NOT_FOLLOWED),
        ("../../wiki/Conduct", PointerOutcome.NOT_FOLLOWED),
        ("gone.md", PointerOutcome.DEAD),
        (COC, PointerOutcome.DEAD),
        ("https://github.com/acme/gone", PointerOutcome.DEAD),
        ("https://github.com/acme/rules/blob/v1/empty.md", PointerOutcome.DEAD),
        ("https://github.com/acme/loop", PointerOutcome.DEAD),
    ],
)
def test_where_a_pointer_leads(link, outcome):
    files = {COC: pointer_to(link), "meta/our rules.md": PARTIAL}
    inspection = inspect(MemoryRepository(files, OTHERS))
    assert inspection.destination.outcome is outcome
    assert (Flag.F4 not in judged_flags(inspection)) == (outcome is PointerOutcome.FOLLOWED)


@pytest.mark.parametrize(
    "link", ["https://example.org/conduct", "https://github.com.example.org/acme/rules"]
)
def test_no_other_address_is_opened(link):
    repository = MemoryRepository({COC: pointer_to(link)}, OTHERS)
    assert inspect(repository).destination.outcome is PointerOutcome.NOT_FOLLOWED
    assert repository.opened == []


@pytest.mark.parametrize("text", ["", "No insults.", FINNISH, "Search the tracker first.\n" * 6])
def test_without_a_usable_code_all_ten_flags_apply(text):
    assert judged_flags(inspect(MemoryRepository({COC: text}))) == ALL_FLAGS
