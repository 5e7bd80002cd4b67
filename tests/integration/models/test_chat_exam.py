"""The chat tier's exam, and what the commands say of a model that has not passed it."""

import json

import pytest
from click.testing import CliRunner

from comity.analysis.analysts import ModelChoice
from comity.cli import main
from comity.evaluation.exam import Exam, Marks, Progress, questions
from comity.models.builtin import BuiltinModel
from comity.models.chat.session import Chat
from comity.setup import model_checks
from tests import samples
from tests.chat_exam import ALARMIST, knowing
from tests.chat_servers import endpoint, saying

MODEL = BuiltinModel(readings={})
COMMENTS, THREADS = 24, 10
REQUESTS = COMMENTS + 2 * THREADS


@pytest.fixture(autouse=True)
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))
    monkeypatch.setattr(model_checks, "_runtime_loads", lambda: True)


def exam_of(model, prompts=None):
    return Exam(Chat(str(model), 3600, lambda _warning: None, prompts), MODEL)


def sat(answer):
    with endpoint(answer) as server:
        return exam_of(server.url).sit(Progress(), lambda _progress: None)


def doctor(url, **settings):
    return list(model_checks.check_models(ModelChoice(chat=url, **settings)))[-1]


def command(name, url, *options):
    comments = [{"author": author, "body": body} for author, body in samples.HOT]
    given = json.dumps({"id": 1, "comments": comments} if name == "forecast" else comments[-1])
    arguments = [name, "-", "--json", "--chat", url, "--chat-when=always", *options]
    return CliRunner().invoke(main, arguments, given)


def test_a_model_that_is_always_right_passes():
    progress = sat(knowing())
    assert progress.chat == Marks(comments=COMMENTS, threads=THREADS, false_alarms=0)
    assert progress.passed and len(questions()) == COMMENTS + THREADS


@pytest.mark.parametrize(
    "fields",
    [ALARMIST, {**ALARMIST, "classification": "neutral", "probability": 0.0}, {}],
    ids=["accuses all", "clears all", "malformed"],
)
def test_a_model_that_always_says_the_same_fails(fields):
    progress = sat(saying(**fields))
    assert progress.finished and not progress.passed


@pytest.mark.parametrize(
    ("marks", "beats"),
    [((18, 6, 2), True), ((17, 6, 2), False), ((22, 5, 0), False), ((22, 9, 3), False)],
    ids=["better", "equal", "worse on threads", "more false alarms"],
)
def test_to_beat_is_to_be_better_and_nowhere_worse(marks, beats):
    given = Marks(**dict(zip(Marks.model_fields, marks, strict=True)))
    assert given.beats(Marks(comments=17, threads=6, false_alarms=2)) == beats


def test_the_exam_is_for_one_model_and_its_prompts(tmp_path):
    (tmp_path / "probability.j2").write_text("Our own words.\n---\n{{ text }}")
    url, file = "http://127.0.0.1:1/v1", tmp_path / "model.gguf"
    keys = [exam_of(f"{url}#a").key(), exam_of(f"{url}#b").key()]
    keys.append(exam_of(f"{url}#a", tmp_path).key())
    for content in (b"one", b"two"):
        file.write_bytes(content)
        keys.append(exam_of(file).key())
    assert len(set(keys)) == 5
    assert exam_of(f"{url}?key=new#a").key() == keys[0]
    assert exam_of(file.rename(tmp_path / "moved.gguf")).key() == keys[-1]


def test_doctor_resumes_the_exam_and_takes_it_once():
    right, outage = knowing(), range(6, 9)

    def answer(request):
        return (500, "") if len(server.requests) in outage else right(request)

    with endpoint(answer) as server:
        first = doctor(server.url)
        assert first.status == "warning" and "answered 4 of" in first.message
        assert [doctor(server.url).status for _ in range(2)] == ["ok", "ok"]
        assert command("classify", server.url).stderr == ""
    samples_judged = 4
    assert len(server.requests) == REQUESTS + len(outage) + samples_judged


def test_doctor_says_where_it_cannot_keep_the_exam(tmp_path):
    (tmp_path / "comity").write_text("in the way")
    with endpoint(knowing()) as server:
        result = doctor(server.url)
    assert result.status == "problem" and "XDG_CACHE_HOME" in result.message


def test_doctor_examines_a_model_whose_reasons_are_copied_from_the_prompt():
    copied = "The author is annoyed with the software and attacks nobody."
    with endpoint(saying(reasons=copied, classification="neutral", flags=[])) as server:
        assert "failed its exam" in doctor(server.url).message


def test_a_damaged_result_counts_as_none():
    assert not Progress.read(b'{"chat": \xff').finished


@pytest.mark.parametrize("name", ["classify", "forecast"])
def test_a_command_prints_the_answer_of_an_unproven_model_with_a_warning(name):
    with endpoint(saying(**{**ALARMIST, "classification": "neutral"})) as server:
        run, trusting = command(name, server.url), command(name, server.url, "--chat-trust")
    assert json.loads(run.stdout)["tier"] == "chat"
    assert run.stderr.count("has not taken its exam") == 1
    assert (trusting.stdout, trusting.stderr) == (run.stdout, "")


def test_a_trusted_model_is_not_examined():
    with endpoint(knowing()) as server:
        assert doctor(server.url, chat_trust=True).status == "ok"
    assert len(server.requests) == 1
