import json
from datetime import timedelta

import pytest
from click.testing import CliRunner

from comity.cli import main
from comity.ledger.state import open_ledger, publish
from comity.ledger.store import Ledger
from comity.models.scorer import Scorer
from tests import made_up_ledger as made
from tests.samples import CALM, HOT, INSULT, KIND, PLAIN, TITLE

TENSE_LABEL, HOT_LABEL, REVIEW = "label comity:tense", "label comity:hot", "label comity:review"


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COMITY_STATE", raising=False)


def comity(*arguments, status=0, **environment):
    result = CliRunner().invoke(main, arguments, env=environment, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def replayed(*arguments):
    *threads, total = map(json.loads, comity("replay", "--json", *arguments).stdout.splitlines())
    assert total["threads"] == len(threads)
    return threads


def deeds(thread):
    def words(each):
        detail = each.get("label") or each.get("purpose") or each.get("finding") or ""
        return each["after"], f"{each['effect']} {detail}".strip()

    return [words(each) for each in thread["effects"]]


@pytest.fixture
def store(tmp_path):
    def add(*records):
        with open_ledger(tmp_path / "comity-state") as ledger:
            ledger.add(*records)

    return add


@pytest.fixture
def config(tmp_path):
    def write(text):
        (tmp_path / "comity.yml").write_text(text)
        return "--config=comity.yml"

    return write


@pytest.fixture
def quarrel(tmp_path):
    comments = [{"author": author, "body": body} for author, body in HOT]
    thread = {"id": 1, "title": TITLE, "comments": comments}
    (tmp_path / "threads.jsonl").write_text(json.dumps(thread))
    return "threads.jsonl"


@pytest.mark.parametrize("mode", ["assist", "enforce"])
def test_it_shows_what_live_runs_did(github, workflow, config, mode):
    settings = f"mode: {mode}\nthresholds: {{enforce: 0.5}}"
    github.configure(settings)
    turns = [*CALM[:1], ("cy", KIND), *HOT, ("cy", INSULT), *[("ana", PLAIN)] * 12]
    live, topic = [], None
    for number, turn in enumerate(turns, 1):
        member = {"association": "MEMBER"}
        event = github.reply(topic, *turn, **member) if topic else github.open(*turn, **member)
        topic = event.topic
        live += deeds({"effects": [{**e, "after": number} for e in workflow.run(event).effects]})
    topic.posts = [post for post in topic.posts if post not in topic.notes]
    comity("scan", "acme/widgets", GITHUB_TOKEN=github.token, GITHUB_API_URL=github.url)
    [thread] = replayed(config(settings))
    assert deeds(thread) == live
    assert {"react", HOT_LABEL, REVIEW, "alert breach"} <= {deed for _, deed in live}
    assert ("hide" in {deed for _, deed in live}) == (mode == "enforce")


def test_a_thread_heats_and_cools_comment_by_comment(store):
    store(*made.thread(1, "." * 14, [0.1, 0.4, 0.5, 0.8, *[0.1] * 10]))
    assert deeds(replayed()[0]) == [
        (2, TENSE_LABEL),
        (4, HOT_LABEL),
        (4, "unlabel comity:tense"),
        (4, "alert hot"),
        (14, "unlabel comity:hot"),
    ]


def test_thresholds_change_the_plan_with_nothing_scored_or_written(quarrel, tmp_path, monkeypatch):
    comity("scan", quarrel)
    before = {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}
    monkeypatch.setattr(Scorer, "__init__", lambda *_: pytest.fail("the model was loaded"))
    usual, never = (dict(map(reversed, deeds(replayed(*o)[0]))) for o in ((), ("--hot=1",)))
    assert HOT_LABEL in usual and HOT_LABEL not in never and TENSE_LABEL in never
    assert before == {path: path.read_bytes() for path in tmp_path.rglob("*") if path.is_file()}


def test_a_file_gives_the_same_plan_as_its_ledger_and_leaves_nothing(quarrel, tmp_path):
    direct = replayed(quarrel)
    assert [path.name for path in tmp_path.iterdir()] == [quarrel] and direct[0]["effects"]
    comity("scan", quarrel)
    for alert in (effect for effect in direct[0]["effects"] if "sentence" in effect):
        alert["sentence"] = None  # A ledger holds no text.
    assert replayed() == direct


def test_ignoring_a_user_redraws_the_curve_from_stored_scores(quarrel, config, monkeypatch):
    comity("scan", quarrel)
    monkeypatch.setattr(Scorer, "read", lambda *_: pytest.fail("a text was scored"))
    assert replayed(config("ignore: {users: [ANA]}"))[0]["peak"] < replayed()[0]["peak"]


def test_enforce_hides_and_locks_only_what_it_is_sure_of(store, config):
    store(*made.thread(1, ".!!+", sure=0.8))
    strict = config("mode: enforce\nenforce: {lock-after: 2}")
    assist = [(2, REVIEW), (2, "alert breach"), (3, "alert breach")]
    assert deeds(replayed(strict)[0]) == [*assist, (4, "react")]
    enforced = set(deeds(replayed(strict, "--enforce=0.7")[0]))
    assert enforced == {*assist, (2, "hide"), (3, "hide"), (3, "lock")}
    assert (2, REVIEW) not in deeds(replayed("--breach=0.9")[0])


def test_commands_count_from_when_they_were_given(store):
    store(*made.thread(1, ".!.."), made.command(1, "dismiss", 2, [1]))
    store(*made.thread(2, "..!"), made.command(2, "mute", 1))
    dismissed, muted = map(deeds, replayed())
    assert dismissed == [
        (2, REVIEW),
        (2, "alert breach"),
        (3, "react"),
        (3, "unlabel comity:review"),
    ]
    assert muted == [(2, "react")]


def test_newcomers_and_repeats_go_by_time_across_threads(store):
    for number in (1, 2, 3):
        at = made.START - timedelta(days=number)
        store(*made.thread(number, "+!", at=at, authors=["ana", "bo"]))
    threads = replayed()
    assert [(1, "comment thanks") in deeds(each) for each in threads] == [False, False, True]
    assert [each["effects"][-1]["flags"] for each in threads] == [["F7", "F8"], ["F7"], ["F7"]]


def test_a_public_ledger_is_replayed_and_says_what_it_lacks(tmp_path):
    with Ledger() as ledger:
        ledger.add(*made.thread(1, ".!"))
        public = publish(ledger, tmp_path, None, private=False)
    result = comity("replay", str(public))
    assert "possible breach" in result.stdout and "no author is on record" in result.stderr


def test_a_person_sees_each_thread_and_the_totals(store, config):
    store(*made.thread(1, "..", [0.1, 0.45], title="\x1b[2J ##[group]x"), *made.thread(2))
    result = comity("replay", config("mode: observe"))
    text = " ".join(result.stdout.split())
    assert (
        'comment 2 (0.45) add the label "comity:tense"' in text and "2 threads, 4 comments" in text
    )
    assert "1 thread (50.0%)" in text and "reach it 1 1 1 1 0 0 0 0 0" in text
    assert "\x1b" not in text and "##[" not in text and "widgets#2" not in text
    assert "this shows assist mode" in result.stderr


def test_a_mistake_is_named(config):
    assert "comity scan" in comity("replay", status=1).stderr
    assert "must not be above hot" in comity("replay", "--tense=0.9", status=2).stderr
    assert "--hot: " in comity("replay", "--hot=nan", status=2).stderr
    assert "comity.yml:1" in comity("replay", config("mod: assist"), status=1).stderr
