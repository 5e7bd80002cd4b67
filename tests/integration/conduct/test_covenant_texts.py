"""The shipped fingerprints and checksums, against the Covenant's real texts."""

import hashlib
import re
import tarfile
import textwrap

import pytest
from click.testing import CliRunner

from comity.conduct import covenant, fingerprints
from comity.conduct.analysis import analyse
from comity.conduct.inspection import inspect, status_of
from comity.conduct.remedy import choose, propose
from comity.conduct.settings import ConductSettings
from comity.conduct.values import Remedy, Reporting
from scripts import build_fingerprints, measure_conduct
from scripts.measure_conduct import without_attribution
from tests.conduct_samples import PARTIAL, WHOLE, MemoryRepository, write_files

TRANSLATIONS = ("2.0.ru", "2.1.de", "2.1.es", "2.1.fr", "2.1.ja", "2.1.pt-br", "2.1.zh-cn")
EXPECTED = {
    "1.0": ("outdated", "F1 F2 F3 F4 F5 F9"),
    "1.1": ("outdated", "F1 F2 F3 F4 F5 F9"),
    "1.2": ("outdated", "F1 F2 F3 F4 F5"),
    "1.3": ("outdated", "F1 F2 F3 F4 F5"),
    "1.4": ("incomplete", "F4"),
    **dict.fromkeys(("2.0", "2.1", "3.0", *TRANSLATIONS), ("complete", "")),
}


@pytest.fixture
def text_of(shared_data):
    def read(name, contact="mods@example.org"):
        return covenant.adopt((shared_data / "covenant" / f"{name}.md").read_text("utf-8"), contact)

    return read


@pytest.mark.parametrize("name", EXPECTED)
def test_each_text_is_known_without_its_attribution_and_rewrapped(text_of, name):
    analysis = analyse(
        textwrap.fill(without_attribution(text_of(name)), 55, break_long_words=False)
    )
    assert (analysis.covenant_version, analysis.language) == (name[:3], name[4:] or "en")
    assert (status_of(analysis, ConductSettings()), " ".join(analysis.missing_flags)) == EXPECTED[
        name
    ]
    assert len(analysis.flags) + len(analysis.missing_flags) == 10


@pytest.mark.parametrize("name", ["1.3", "1.4", "2.1", "3.0", *TRANSLATIONS])
def test_each_placeholder_is_seen_and_filled(text_of, name):
    assert analyse(text_of(name, None)).reporting is Reporting.PLACEHOLDER
    assert analyse(text_of(name)).reporting is Reporting.GIVEN
    assert "[NOTE" not in text_of(name)


@pytest.mark.parametrize("item", [0, 1, 2, 3, 4, 5, 6, 8, 9])
def test_a_deleted_item_is_missed(text_of, item):
    """Harassment, item 7, is also forbidden elsewhere in the text."""
    text = text_of("2.1")
    analysis = analyse(text.replace(re.findall(r"^\* .*(?:\n  .*)*", text, re.M)[item], ""))
    assert (analysis.covenant_version, analysis.missing_flags) == ("2.1", (f"F{item + 1}",))


def test_a_borrowed_sentence_does_not_make_a_code_outdated(text_of):
    *_, borrowed, attribution = text_of("1.2").split("\n\n")
    assert analyse(f"{WHOLE}\n{borrowed}\n\n{attribution}").covenant_version is None


def test_the_wording_outweighs_a_false_attribution(text_of):
    assert analyse(text_of("1.2").replace("1.2.0", "2.1")).covenant_version == "1.2"


@pytest.mark.parametrize("version", ["2.1", "3.0"])
@pytest.mark.parametrize("path", ["coc.md", "coc.rst", "coc.adoc", "coc.txt", "README.md"])
def test_a_merged_update_leaves_nothing_to_do(text_of, version, path):
    own = "Keep the goats out of the build farm."
    old = text_of("1.3", "old@example.org").replace("\nExamples of", f"\n{own}\n\nExamples of")
    settings = ConductSettings(template=text_of(version, None))
    inspection = inspect(MemoryRepository({path: old}))
    assert choose(inspection, settings) is Remedy.UPDATE
    proposal = propose(Remedy.UPDATE, inspection, settings)
    assert f"```text\n{own}\n```" in proposal.body
    assert "old@example.org" in proposal.content
    merged = inspect(MemoryRepository({path: proposal.content}))
    assert (merged.analysis.covenant_version, choose(merged, settings)) == (version, None)


@pytest.mark.parametrize(
    ("old", "new", "remedy"),
    [
        ("# Contributor Covenant", "# The Widgets", Remedy.UPDATE),
        ("mods@example.org", "our desk in the chat", Remedy.UPDATE),
        ("## Scope", "Feed no goats.\n\n## Scope", None),
        ("* Showing", "* Feeding goats\n* Showing", None),
    ],
)
def test_only_an_unmodified_1_4_is_offered_the_upgrade(text_of, old, new, remedy):
    assert old in text_of("1.4")
    inspection = inspect(MemoryRepository({"coc.md": text_of("1.4").replace(old, new)}))
    assert choose(inspection, ConductSettings()) is remedy


def test_the_shipped_fingerprints_are_up_to_date(shared_data):
    assert tuple(build_fingerprints.build(shared_data / "covenant")) == fingerprints.shipped()


@pytest.mark.parametrize("language", covenant.languages_of("2.1"))
def test_the_pinned_checksums(shared_data, language):
    name = "2.1.md" if language == "en" else f"2.1.{language}.md"
    digest = hashlib.sha256((shared_data / "covenant" / name).read_bytes()).hexdigest()
    assert covenant.source_of("2.1", language).sha256 == digest


def test_the_measuring_script(tmp_path):
    files = write_files(tmp_path / "files", {"Go/a/coc.md": WHOLE, "Go/b/coc.md": PARTIAL})
    with tarfile.open(tmp_path / "files.tar", "w") as tar:
        tar.add(files, "files")
    output = CliRunner().invoke(measure_conduct.main, [str(tmp_path / "files.tar")]).stdout
    assert "one call: 2 results" in output
    assert "F4: 1 of 2 (50.0%)" in output
