import textwrap

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from comity.conduct.analysis import analyse
from comity.conduct.freshness import freshness
from comity.conduct.values import Kind
from comity.core.flags import ALL_FLAGS, Flag
from comity.ledger.conduct import AnalysisRecord
from scripts.build_fingerprints import fingerprint
from tests.conduct_samples import FINNISH, PARTIAL, WHOLE, pointer_to


def test_each_flag_comes_with_the_line_that_shows_it():
    analysis = analyse(WHOLE)
    assert [(e.flag, e.line) for e in analysis.evidence] == list(
        zip(ALL_FLAGS, range(5, 15), strict=True)
    )
    assert analysis.evidence[3].quote(WHOLE) == "- Admit your mistakes."
    assert analyse(PARTIAL).missing_flags == (Flag.F4,)


def test_a_whole_code_on_one_line_is_a_code():
    text = " ".join(WHOLE.split())
    analysis = analyse(text)
    assert (analysis.kind, analysis.lines, analysis.flags) == (Kind.CODE, 1, ALL_FLAGS)
    assert "Act professionally" in analysis.evidence[-1].quote(text)


@pytest.mark.parametrize("text", ["", " \n\n", "# Code of Conduct\n", "<!-- later -->\n"])
def test_a_title_alone_is_empty(text):
    assert analyse(text).kind is Kind.EMPTY


@pytest.mark.parametrize(
    ("text", "link"),
    [
        ("Be nice.", None),
        ("../CODE_OF_CONDUCT.md", "../CODE_OF_CONDUCT.md"),
        ("See https://example.org/rules.", "https://example.org/rules"),
        (pointer_to("https://me:pw@example.org/a?token=1"), "https://example.org/a"),
        ("Our `code of conduct <docs/rules.rst>`_ applies.", "docs/rules.rst"),
        ("Read link:rules.adoc[the code of conduct].", "rules.adoc"),
        ('Read the <a href="/rules.md">code of conduct</a>.', "/rules.md"),
        ("Obey the [code of\nconduct][1].\n\n[1]: https://example.org/r", "https://example.org/r"),
        (
            "[Chat](https://a.org)\n\n[FAQ](https://a.org/conduct/faq)\n\nhttps://a.org/conduct",
            "https://a.org/conduct",
        ),
        ("<!--\na\nb\nc\nd\ne\n-->\n" + pointer_to("rules.md"), "rules.md"),
        ("Write to [us](mailto:conduct@example.org).", None),
    ],
)
def test_pointers_and_their_links(text, link):
    analysis = analyse(text)
    assert (analysis.kind, analysis.link) == (Kind.POINTER, link)


def test_a_credit_does_not_make_a_short_code_a_pointer():
    rules = "Be patient.\nStay on topic.\nSearch first.\nGive details.\nKeep it short and legal.\n"
    credit = "These few rules of ours are adapted from the code of conduct that a project we admire"
    assert analyse(f"{rules}{credit} keeps at https://example.org/conduct.").kind is Kind.CODE


@pytest.mark.parametrize(
    ("text", "family"),
    [
        (pointer_to("https://www.rust-lang.org/policies/code-of-conduct"), "rust"),
        (pointer_to("https://rust-lang.org.example.com/code-of-conduct"), None),
        ("We follow the CNCF Code of Conduct.", "cncf"),
        ("# Rust Code of Conduct\n\nComing soon.", None),
        (WHOLE + "Spare us unstructured critique and attention-stealing stunts.", "rust"),
    ],
)
def test_families(text, family):
    assert analyse(text).family == family


def test_nothing_is_missing_from_a_language_that_cannot_be_read():
    analysis = analyse(FINNISH)
    assert (analysis.kind, analysis.language, analysis.missing_flags) == (Kind.CODE, None, ())


def test_an_analysis_survives_json_and_holds_no_address():
    analysis = analyse(" ".join(PARTIAL.split()))
    stored = AnalysisRecord(analysis=analysis).model_dump_json()
    assert AnalysisRecord.model_validate_json(stored).analysis == analysis
    assert "example.org" not in stored


PIECES = [*"[]()<>#*`_:.@\n\r ", "<!--", "-->", "https://", "conduct", "report", "at", "行", "ß"]


@settings(max_examples=100, deadline=None)
@given(st.lists(st.sampled_from([*PIECES, *WHOLE.splitlines()])).map("".join))
def test_any_text_is_analysed_and_its_evidence_can_be_quoted(text):
    assert all(each.quote(text) for each in analyse(text).evidence)


class TestVersions:
    """The matcher, on fingerprints of texts that stand in for the Covenant's."""

    NEWER = WHOLE + "\nWhoever breaks these rules twice in one season sits out the next one.\n"
    KNOWN = (fingerprint(WHOLE, "1.4", "en"), fingerprint(NEWER, "2.0", "en"))

    @pytest.mark.parametrize(("text", "version"), [(WHOLE, "1.4"), (NEWER, "2.0")])
    def test_wrapping_case_and_edits_do_not_matter(self, text, version):
        edited = textwrap.fill(text.replace("newcomers", "Widget's users").upper(), 31)
        assert analyse(edited, self.KNOWN).covenant_version == version

    def test_the_attribution_settles_a_near_tie(self):
        credited = self.NEWER + "From the Contributor Covenant, version 1.4."
        assert analyse(credited, self.KNOWN).covenant_version == "1.4"

    def test_an_attribution_alone_is_no_covenant(self):
        analysis = analyse(WHOLE + "From the Contributor Covenant, version 1.2.")
        assert (analysis.covenant_version, analysis.declared_version) == (None, "1.2")


@pytest.mark.parametrize(
    ("times", "ratio"),
    [((0, 0, 10), 1), ((0, 10, 10), 0), ((0, 4, 10), 0.6), ((5, 5, 5), 0), ((5, 0, 10), 1)],
)
def test_freshness(times, ratio):
    assert freshness(*times) == ratio
