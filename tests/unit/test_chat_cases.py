"""What a chat model is measured on, and that its answers are kept."""

from types import SimpleNamespace

from comity.core.thread import Comment, Thread
from comity.models.chat.form import Form, Probability
from comity.models.chat.model import Completion, Prompt, Step
from scripts import chat_cases
from scripts.measure_chat import Recording
from scripts.training.case import Case


def case(id, lengths, **known):
    comments = (Comment(f"{id}/{n}", "word " * length, "ana") for n, length in enumerate(lengths))
    return Case(Thread(id, "", tuple(comments)), "github", "test", **known)


def test_a_thread_is_its_last_comments_before_the_toxic_one():
    cases = [
        case("a", [60, 60, 30, 5, 5], outcome="derailed", first_toxic=3),
        case("too long", [5, 101, 5], outcome="derailed", first_toxic=2),
        case("b", [99, 2]),
    ]
    chosen = chat_cases.threads(cases)
    assert [(each.outcome, [c.id for c in each.item.comments]) for each in chosen] == [
        (True, ["a/1", "a/2"]),
        (False, ["b/1"]),
    ]


def test_comments_are_short_and_none_follows_the_first_toxic_one():
    github = [case("a", [41, 40, 5, 5], first_toxic=2)]
    qiu = [case("q", [0, 3], labels={"q/0": "toxic", "q/1": "not_toxic"})]
    chosen = {each.id: each.outcome for each in chat_cases.comments(github, qiu)}
    assert chosen == {"a/1": False, "a/2": True, "q/1": False}


def test_a_recorded_question_is_not_asked_again(tmp_path):
    asked, answer = [], Completion('{"p": 0.5}', [Step("5", {"5": 1.0, "1": 0.25})])
    model = SimpleNamespace(complete=lambda prompt, *_: asked.append(prompt.user) or answer)
    for text in ("one", "two", "one"):
        recording = Recording("model", lambda: model, tmp_path / "completions.jsonl")
        assert recording.complete(Prompt("", text), Form({"p": Probability()}), None) == answer
    assert asked == ["one", "two"]
