import pytest

from comity.conduct.analysis import analyse
from comity.conduct.contact import find_contact
from comity.conduct.document import Document
from comity.conduct.values import Reporting
from tests.conduct_samples import WHOLE

LEFTOVERS = [
    *("<%= author.mail %>", "<%- contact -%>", "<?= $mail ?>", "{{ site.owner }}", "{{.Email}}"),
    *("{% contact %}", "${MAINTAINER}", "$EMAIL", "$email$", "#{email}", "%(email)s", "%{mail}"),
    *("@PACKAGE_BUGREPORT@", "__MAIL__", ":vendor_email", "((mail))", "[[contact]]", "|email|"),
    *("CONDUCT_ADDRESS", "REPLACE_ME", "changeme", "EMAIL", "your email here", "[maintainer]"),
    *("null", "None", "N/A", "TBA", "???", "____", "...", "XXXX", '""', "[object Object]"),
    *("`{{ owner_mail }}`", "**TBD**", "<mailto:>", "[us](mailto:)", "[mail]()", "<maintainer>"),
    *("[{{ mail }}](mailto:{{ mail }})", "{{ user }}@{{ domain }}", "<EMAIL_ADDRESS>"),
    *("you@example.org", "john.doe@example.com", "name@domain.com", "foo@bar.com", "a@b.tld"),
    *("conduct@your-project.org", "your.name@gmail.com", "[me](mailto:email@example.com)"),
]


def ending_with(sentence):
    return WHOLE.replace("Report a problem to conduct@example.org.", sentence)


@pytest.mark.parametrize("leftover", LEFTOVERS)
def test_what_a_template_left_is_no_contact(leftover):
    text = ending_with(f"Trouble may be reported to the team at {leftover}. We answer soon.")
    analysis = analyse(text)
    assert analysis.reporting is Reporting.PLACEHOLDER
    assert analysis.placeholder_line == 16
    assert find_contact(Document(text)) is None


@pytest.mark.parametrize(
    "address",
    ["noreply@acme.test", "do-not-reply@acme.test", "[me](mailto:1+ed@users.noreply.github.com)"],
)
def test_an_address_that_nobody_reads_is_no_contact(address):
    alone = ending_with(f"Trouble may be reported by contacting the team at {address}.")
    assert analyse(alone).reporting is Reporting.MISSING
    assert find_contact(Document(f"Report it to {address} or mods@acme.test.")) == "mods@acme.test"


@pytest.mark.parametrize(
    "sentence",
    [
        "Report it to {{ project }} staff at mods@acme.test.",
        "Report it to {{ project }} staff via the help desk.",
        "Welcome to {{ project }}. Report it to mods@acme.test.",
        "Report it to email@acme.test.",
        "Report it to me@acme.test.",
        "Report it to __mods@acme.test__.",
        "Report it to @ed_k.",
        "Report it to any of the core maintainers.",
        "It may be reported to the moderators on Discord.",
    ],
)
def test_a_real_contact_is_not_taken_for_a_leftover(sentence):
    assert analyse(ending_with(sentence)).reporting is Reporting.GIVEN


@pytest.mark.parametrize(
    ("ending", "reporting"),
    [
        ("Report it to [INSERT EMAIL ADDRESS].", Reporting.PLACEHOLDER),
        ("Report it to {{ email }}.", Reporting.PLACEHOLDER),
        ("Report it to <your-email-here>.", Reporting.PLACEHOLDER),
        ("Report it to the team at\n.", Reporting.PLACEHOLDER),
        ("Report it to TODO: Write your email address.", Reporting.PLACEHOLDER),
        ("Report it by [email](mailto:a@example.org).", Reporting.GIVEN),
        ("Report it by [email].\n\n[email]: mailto:a@example.org", Reporting.GIVEN),
        ("Report it by mailto:a@example.org[email].", Reporting.GIVEN),
        ("Report it to <contact@example.org>.", Reporting.GIVEN),
        ("If in doubt, contact a moderator.", Reporting.GIVEN),
        ("That is all.", Reporting.MISSING),
    ],
)
def test_the_way_to_report(ending, reporting):
    assert analyse(ending_with(ending)).reporting is reporting


@pytest.mark.parametrize(
    ("text", "contact"),
    [
        ("Contact sales@example.org. Report abuse to mods@example.org.", "mods@example.org"),
        ("Report it to:\n\n- a@example.org\n- b@example.org", "a@example.org or b@example.org"),
        ("Report it to mods [at] example [dot] org.", "mods [at] example [dot] org"),
        ("Report it [here][f].\n\n[f]: https://example.org/form", "https://example.org/form"),
        ("It may be reported at our help desk.", "our help desk"),
        ("It may be reported at [INSERT EMAIL ADDRESS].", None),
    ],
)
def test_the_contact(text, contact):
    assert find_contact(Document(text)) == contact
