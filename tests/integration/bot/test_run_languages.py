"""What `comity run` does about comments in other languages, with the real models."""

import pytest

from comity.analysis.analysts import ModelChoice, load_analysts
from comity.analysis.contribution.verdict import Verdict
from comity.core.languages import NAMES
from comity.history.assessment import Assessor
from comity.ledger.records import VerdictRecord
from comity.ledger.store import Ledger
from comity.models import weights
from comity.models.network import Network
from comity.policy.config import Config
from tests import samples
from tests.fake_github.workflow import Workflow
from tests.samples import CALM, GERMAN, INSULTS, NEVER_HOT, POLISH, QUARREL

ENFORCE = "mode: enforce\nthresholds: {tense: 1, hot: 1, enforce: 0.5}\n"


@pytest.fixture
def workflow(github, tmp_path):
    """It loads the models anew, and keeps their readings in its ledger."""
    return Workflow(github, tmp_path)


@pytest.fixture
def make_public(monkeypatch):
    def make(languages):
        def opened(self, path, slot, open_file=Network.__init__):
            open_file(self, path, slot)
            self.public_languages = languages

        monkeypatch.setattr(Network, "__init__", opened)

    return make


@pytest.mark.parametrize(
    ("public", "names"), [(("zh",), {"alert", "hide", "label"}), (("de",), {"alert"})]
)
def test_a_breach_is_hidden_only_in_a_public_language(github, workflow, make_public, public, names):
    make_public(public)
    github.configure(ENFORCE)
    run = workflow.run(github.reply(github.converse(CALM).topic, "cy", INSULTS["zh"]))
    assert (run.status, set(run.names)) == (0, names)
    assert names.isdisjoint(workflow.sweep().names)


def test_a_thank_you_is_in_the_threads_language(github, workflow, make_public):
    make_public(tuple(NAMES))
    github.configure("thanks: {comment: everyone}\nthresholds: {thanks: 0.5}")
    topic = github.open("ana", GERMAN, title="Absturz beim Start").topic
    kind = (
        "Vielen herzlichen Dank für deine Geduld und deine großartige Arbeit, du hilfst uns sehr!"
    )
    workflow.run(github.reply(topic, "bo", kind))
    [note] = topic.notes
    assert "Dankeschön" in note.body


def test_a_reminder_is_in_the_language_that_the_project_chose(github, workflow):
    github.configure(NEVER_HOT + "languages: {reply-in: fr}")
    event = github.converse(QUARREL)
    workflow.run(event)
    [note] = event.topic.notes
    assert "rappel automatique" in note.body


def test_a_project_that_asks_is_told_once_of_unread_comments(github, workflow):
    github.configure(NEVER_HOT + "languages: {alert-unread: true}")
    topic = github.converse(QUARREL).topic
    runs = [workflow.run(github.reply(topic, author, POLISH)) for author in ("cy", "di")]
    found = [[each["finding"] for each in run.effects if "finding" in each] for run in runs]
    assert found == [["unread"], []]


def test_english_is_moderated_while_the_second_file_is_damaged(
    github, workflow, tmp_path, monkeypatch
):
    (damaged := tmp_path / "second.gguf").write_bytes(b"GGUF, cut short")
    monkeypatch.setattr(weights, "MULTILINGUAL", damaged)
    topic = github.converse([*CALM, ("di", GERMAN)]).topic
    run = workflow.run(github.reply(topic, "cy", samples.INSULT))
    assert "comity:review" in topic.labels
    assert "second.gguf: the model file is cut short" in run.summary


def test_a_verdict_that_an_older_version_left_unread_is_made_again():
    thread = samples.thread([CALM[0], ("bo", INSULTS["de"])])
    comment = thread.contributions[1]
    old = Verdict(comment.id, "neutral", (), (), (), {}, "old", skipped="language")
    with Ledger() as ledger:
        ledger.note(VerdictRecord.of(thread.id, comment, old, "an old key"))
        assessor = Assessor(load_analysts(ModelChoice(), pytest.fail), ledger, Config())
        assert assessor.judge(thread)[comment.id].classification == "negative"
