"""The weekly digest, the dashboard, counts of cases, and forgetting."""

import json
from datetime import UTC, datetime, timedelta

import time_machine
from click.testing import CliRunner

from comity.cli import main
from tests.committee import DESK, text_of
from tests.fake_github.shapes import page_of
from tests.samples import CALM, HOT, INSULT

PAGE = "dashboards/acme/widgets.html"


def test_a_digest_and_a_dashboard_come_weekly(github, workflow, committee, offence):
    workflow.run(offence)
    case, start, counts = committee.case, datetime.now(UTC), []
    for days in (0, 6, 7, 7, 8, 14):
        with time_machine.travel(start + timedelta(days=days)):
            assert workflow.sweep().status == 0
        counts.append(sum("weekly digest" in each for each in committee.messages))
    assert counts == [0, 0, 1, 1, 1, 2]
    digest = committee.issues[1]
    for text in (committee.messages[-1], digest.posts[0].body):
        assert "1 waiting" in text and page_of(case.opening) in text and PAGE in text
    assert github.elsewhere[DESK][PAGE].lower().startswith(b"<!doctype html")
    assert sum(each.verb == "PUT" and DESK in each.path for each in github.writes) == 3


def test_the_digest_can_be_turned_off(github, workflow, committee):
    github.configure("digest: false")
    workflow.sweep()
    with time_machine.travel(datetime.now(UTC) + timedelta(days=8)):
        workflow.sweep()
    assert committee.messages == [] and committee.issues == []


def test_a_token_for_issues_alone_only_warns(github, workflow, committee):
    github.fail(f"PUT /repos/{DESK}/contents", 403)
    run = workflow.sweep()
    assert run.status == 0 and "write its contents" in run.stderr


def test_counts_of_cases_name_nobody(github, workflow, committee, offence):
    workflow.run(offence)
    committee.say("/comity warn\n/comity resolve")
    workflow.run(github.converse(HOT))
    environment = {**workflow.environment, "GITHUB_API_URL": github.url}
    result = CliRunner().invoke(main, ["report", "--rows", "cases", "--json"], env=environment)
    counts = {name: count for name, count in json.loads(result.stdout).items() if count}
    assert counts.pop("quarter").startswith(f"{datetime.now(UTC).year}-Q")
    assert counts == {"cases": 2, "open": 1, "breach": 1, "hot": 1, "warning": 1, "undecided": 1}


def test_counts_need_a_desk():
    result = CliRunner().invoke(main, ["report", "--rows", "cases", "--csv"])
    assert result.exit_code == 1 and "COMITY_ALERT_REPOSITORY" in result.stderr


def test_forget_reaches_cases_and_examples(github, workflow, committee):
    first = github.converse((*CALM, ("zebedee", INSULT)))
    workflow.run(first)
    workflow.run(github.edit(first.post, "Rhubarb is my answer."))
    workflow.run(github.reply(first.topic, "di", "Shut up, you worthless clown."))
    committee.say("/comity warn @zebedee")
    assert all(word in committee.everything for word in ("zebedee", "moron", "Rhubarb"))

    run = workflow.run(github.event("workflow_dispatch"), COMITY_FORGET="@Zebedee")
    assert "A person must still delete" in run.summary and "zebedee" not in run.summary.lower()
    assert "delete this issue" in text_of(committee.case)
    workflow.sweep()
    committee.case.posts[:] = committee.case.notes
    left = committee.everything
    assert not any(word in left for word in ("zebedee", "moron", "Rhubarb"))
    assert "worthless clown" in left
