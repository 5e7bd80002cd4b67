import csv
import io
import json
from datetime import timedelta
from pathlib import Path

import pytest
from click.testing import CliRunner

from comity.cli import main
from comity.ledger.state import open_ledger, publish
from comity.report import dashboard
from tests import made_up_ledger as made
from tests.conftest import ROOT
from tests.fake_github.workflow import zipped
from tests.samples import INSULT, PLAIN


@pytest.fixture(autouse=True)
def _in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("COMITY_STATE", raising=False)


def report(*arguments, status=0, **environment):
    result = CliRunner().invoke(
        main, ["report", *arguments], env=environment, catch_exceptions=False
    )
    assert result.exit_code == status, result.output
    return result


def store(*records):
    with open_ledger(Path("comity-state")) as ledger:
        ledger.add(*records)


def rows(text):
    return list(csv.DictReader(io.StringIO(text)))


def test_the_examples_make_a_page_with_no_token_and_no_ledger():
    result = report(str(ROOT / "examples/threads.jsonl"))
    assert "a person" in result.stdout and f"Wrote {dashboard.FILE}." in result.stdout
    assert [path.name for path in Path().iterdir()] == [dashboard.FILE]
    assert "Export drops custom columns" in Path(dashboard.FILE).read_text(encoding="utf-8")


def test_the_audit_of_a_live_run_has_every_analysis_and_effect_and_no_person(github, workflow):
    run = workflow.run(github.converse([("zed-1", PLAIN), ("zed-2", INSULT)]))
    printed = report(str(run.state), "--json").stdout
    trail = [json.loads(line) for line in printed.splitlines()]
    assert [each["at"] for each in trail] == sorted(each["at"] for each in trail)
    verdicts = [each["classification"] for each in trail if each["record"] == "verdict"]
    assert sorted(verdicts) == ["negative", "neutral"]
    ended = [each for each in trail if each["record"] == "effect" and each["status"] != "planned"]
    assert [each["effect"] for each in ended] == run.names != []
    assert {"forecast", "thread"} <= {each["record"] for each in trail}
    flat, page = (report(str(run.state), *form).stdout for form in (["--csv"], ["-o", "-"]))
    assert len(rows(flat)) == len(trail) and "1 thread needs a person" in page
    assert not any(word in printed + flat + page for word in ("zed-1", "zed-2", "idiot"))


def test_a_dismissed_opening_post_counts_nowhere(github, workflow):
    github.private[github.repository] = True
    before = workflow.run(event := github.open("cy", INSULT))
    assert rows(report(str(before.state), "--csv", "--rows=threads").stdout)[0]["breaches"] == "1"
    state = str(workflow.run(github.reply(event.topic, "maintainer", "/comity dismiss")).state)
    [thread], [period] = (
        rows(report(state, "--csv", f"--rows={name}").stdout) for name in ("threads", "periods")
    )
    assert (thread["breaches"], thread["attention"], period["breach"]) == ("0", "", "0")
    assert "No thread needs a person" in workflow.sweep().summary
    assert 'remove the label "comity:review"' in CliRunner().invoke(main, ["replay", state]).stdout


def test_since_leaves_out_older_threads_and_comments():
    day = timedelta(days=1)
    store(*made.thread(1, ".!"), *made.thread(2, "!~.", at=made.START + 400 * day - made.HOUR))
    since = f"--since={(made.START + 400 * day).date()}"
    [period] = rows(report("--csv", "--rows=periods", since).stdout)
    assert (period["comments"], period["breach"], period["uncivil_share"]) == ("2", "0", "0.5")
    assert {row["thread"] for row in rows(report("--csv", since).stdout)} == {made.name(2)}
    assert made.name(1) not in report("-o", "-", since).stdout
    assert "No thread has a comment since 1 Jan 2999" in report("--since=2999-01-01").stdout


def test_a_sealed_artifact_opens_with_its_key():
    store(*made.thread(1, ".!"))
    with open_ledger(Path("comity-state")) as ledger:
        sealed = publish(ledger, Path("comity-state"), "key", private=False)
    Path("download").write_bytes(zipped(sealed.name, sealed.read_bytes()))
    assert "COMITY_STATE_KEY" in report("download", status=1, COMITY_STATE_KEY=None).stderr
    assert "Export fails" in report("download", COMITY_STATE_KEY="key").stdout


@pytest.mark.parametrize(
    "title", ["=1+1", "+1", "-1", "@SUM(A1)", " \t=1", "\r=1", "＝1", "\u200b=1"]
)
def test_a_title_is_no_formula(title):
    store(*made.thread(1, title=title))
    [row] = rows(report("--csv", "--rows=threads").stdout)
    assert row["title"] == f"'{title.strip()}" and row["incivility"] == "-0.2"


def test_a_title_is_no_workflow_command():
    title = 'a", "b\n::error::x ##[group] \x1b[31m'
    store(*made.thread(1, ".!", title=title))
    for form in ((), ("--csv", "--rows=threads"), ("--json", "--rows=threads")):
        printed = report(*form).stdout
        assert not any(each in printed for each in ("\n::", "##[", "\x1b"))
    assert json.loads(printed)["title"] == title


def test_the_suffix_chooses_the_form():
    store(*made.thread(1, ".+", title="Größe"), *made.thread(2, ".!"))
    for name in ("t.csv", "t.json", "t.jsonl"):
        report("--rows=threads", "-o", f"new/{name}")
    assert Path("new/t.csv").read_bytes().startswith(b'\xef\xbb\xbf"id"')
    listed = json.loads(Path("new/t.json").read_text())
    assert listed == list(map(json.loads, Path("new/t.jsonl").read_text().splitlines()))
    assert [row["title"] for row in listed] == ["Export fails", "Größe"]
    [period] = rows(report("--csv", "--rows=periods").stdout)
    assert (period["start"], period["comments"], period["F7"]) == ("2024-03-04", "4", "1")


def test_levels_can_be_the_ledgers_own_quartiles():
    store(*(record for n in range(5) for record in made.thread(n, score=n - 9)))
    found = rows(report("--csv", "--rows=threads", "--levels=quartiles").stdout)
    assert [row["incivility_level"] for row in found] == ["low", "low", "medium", "medium", "high"]


def test_a_failure_leaves_the_earlier_page(monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    store(*made.thread(1))
    Path(dashboard.FILE).write_text("earlier")
    monkeypatch.setattr(dashboard, "render", interrupt)
    report(status=130)
    assert Path(dashboard.FILE).read_text() == "earlier" and len(list(Path().iterdir())) == 2


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["missing.zip"], 1, "missing.zip: no such file"),
        (["damaged.sqlite"], 1, "damaged.sqlite: cannot use the ledger"),
        (["."], 1, "cannot read it"),
        (["-o", "comity-state/ledger.sqlite"], 2, "choose another name"),
        (["threads.csv", "-o", "./threads.csv"], 2, "choose another name"),
        (["-o", "threads.csv/page.html"], 1, "cannot write the report"),
        (["--json", "--csv"], 2, "not both"),
        (["--json", "-o", "page.html"], 2, "does not fit"),
        (["--since=yesterday"], 2, "--since"),
        (["--rows=threads"], 2, "--rows needs"),
    ],
)
def test_a_mistake_is_named(arguments, status, message):
    store(*made.thread(1))
    Path("damaged.sqlite").write_text("not a database" * 20)
    Path("threads.csv").write_text("body\nhello")
    assert message in report(*arguments, status=status).stderr
