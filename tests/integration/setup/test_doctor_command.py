import json
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from comity.cli import main
from comity.setup.templates import FILES
from tests import chat_servers, tools
from tests.conduct_samples import GENTLE, WHOLE
from tests.fake_github import Fault, Reply, contract, route
from tests.fake_github.receivers import delivered, mail_server

WORKFLOW, CONFIG = Path(".github/workflows/comity.yml"), Path(".github/comity.yml")


@route("GET", "/repos/{owner}/{repo}/actions/permissions/workflow")
def get_workflow_permissions(github, request, repo):
    return {"default_workflow_permissions": "read", "can_approve_pull_request_reviews": True}


@route("GET", "/repos/{owner}/{repo}/actions/workflows/{name}")
def get_workflow(github, request, repo, name):
    request.template = request.template.replace("{name}", "{workflow_id}")
    texts = dict.fromkeys(("node_id", "name", "path", "url", "html_url", "badge_url"), name)
    times = dict.fromkeys(("created_at", "updated_at"), "2020-01-01T00:00:00Z")
    return {"id": 1, "state": "active", **texts, **times}


@pytest.fixture(autouse=True)
def repository(tmp_path, monkeypatch, github):
    tools.git(tmp_path, "init")
    tools.git(tmp_path, "remote", "add", "origin", f"git@github.com:{github.repository}.git")
    monkeypatch.chdir(tmp_path)
    for name in tools.inherited():
        monkeypatch.delenv(name)
    monkeypatch.setenv("GITHUB_API_URL", github.url)
    monkeypatch.setenv("GITHUB_TOKEN", github.token)
    init()


@pytest.fixture
def no_models(monkeypatch):
    monkeypatch.setattr("comity.cli.doctor.check_models", lambda _choice: ())


def init(*arguments):
    CliRunner().invoke(main, ["init", "--action", "acme/comity@v1", "--force", *arguments])


def doctor(*arguments, **variables):
    return CliRunner().invoke(main, ["doctor", *arguments], env=variables, catch_exceptions=False)


def complaints(*arguments, **variables):
    """Each warning and problem, as one line."""
    result = doctor("--json", *arguments, **variables)
    findings = [json.loads(line) for line in result.stdout.splitlines()]
    assert all(finding["remedy"] for finding in findings if finding["status"] != "ok")
    assert result.exit_code == any(finding["status"] == "problem" for finding in findings)
    assert "sesame" not in result.output
    bad = [finding for finding in findings if finding["status"] in ("warning", "problem")]
    return [" ".join(finding.values()) for finding in bad]


def test_a_sound_set_up_passes_with_the_real_model_and_only_reads(github):
    result = doctor()
    assert result.exit_code == 0 and "0 problems, 0 warnings, 1 skipped." in result.stdout
    assert "comity-builtin@" in result.stdout
    assert len(github.requests) == 5 and github.writes == []
    for request in github.requests:
        contract.check(request)


def test_a_damaged_model_does_not_stop_the_other_checks():
    Path("model.gguf").write_bytes(b"GGUF, cut short")
    CONFIG.write_text("mode: assist\ntresholds: {}")
    model, config = complaints("--model", "model.gguf")
    assert model.startswith("model problem model.gguf")
    assert "comity.yml:2" in config and "`thresholds`" in config


def test_a_damaged_multilingual_file_is_a_problem(monkeypatch):
    monkeypatch.setattr("comity.models.weights.MULTILINGUAL", Path("second.gguf"))
    [problem] = complaints()
    assert problem.startswith("languages problem second.gguf")


def test_a_chat_endpoint_is_asked_and_examined(tmp_path):
    answer = chat_servers.saying(reasons="It is plain.", classification="neutral", flags=[])
    with chat_servers.endpoint(answer) as endpoint:
        [chat] = complaints("--chat", endpoint.url, XDG_CACHE_HOME=str(tmp_path))
    assert chat.startswith("chat warning") and "failed its exam" in chat
    with chat_servers.endpoint(lambda _request: (401, "{}")) as endpoint:
        [chat] = complaints("--chat", endpoint.url, COMITY_CHAT_KEY="sesame")
    assert chat.startswith("chat problem") and "401" in chat


@pytest.mark.usefixtures("no_models")
class TestWithoutModels:
    @pytest.mark.parametrize("template", FILES)
    def test_each_template_grants_what_it_needs(self, template):
        shutil.rmtree(WORKFLOW.parent)
        init("--template", template)
        assert complaints() == []

    def test_the_schedule_needs_a_file_of_its_own(self):
        WORKFLOW.with_stem("comity-schedule").unlink()
        assert ["has no schedule" in each for each in complaints()] == [True]
        WORKFLOW.write_text(WORKFLOW.read_text().replace("  push:", "  schedule:\n  push:"))
        assert ["after 60 days" in each for each in complaints()] == [True]

    def test_a_private_repository_is_told_its_cost(self, github):
        github.private[github.repository] = True
        topic = github.open("ana", "Hello").topic
        for _ in range(29):
            github.reply(topic, "bo", "Hello")
        assert "At 1 comments a day, expect about 270 minutes" in doctor("--json").stdout
        for _ in range(1470):
            github.reply(topic, "bo", "Hello")
        [cost] = complaints()
        assert "1,740 minutes" in cost and "sweep once a day" in cost

    @pytest.mark.parametrize(
        ("old", "new", "said"),
        [
            ("issues: write", "issues: read", "permissions problem"),
            ("actions: read", "checks: read", "`actions: read`"),
            ("discussions: write", "checks: read", "permissions warning"),
            ("contents: write", "contents: read", "`contents: write`"),
            ("permissions:", "ignored:", "permissions warning"),
            ("acme/comity", "OWNER/comity", "placeholder"),
            ("acme/comity", "acme/other", "comity init"),
            ("  schedule:", "  other:", "no schedule"),
            ("jobs:", "jobs: [", "not valid YAML"),
            ("    steps:", "    steps: 1\n    other:", "comity init"),
        ],
    )
    def test_a_mistake_in_the_workflow_is_named(self, old, new, said):
        for file in WORKFLOW.parent.iterdir():
            file.write_text(file.read_text().replace(old, new))
        found = complaints()
        assert found and all(said in line for line in found)

    def test_reading_is_enough_to_observe(self):
        WORKFLOW.write_text(WORKFLOW.read_text().replace(": write", ": read"))
        CONFIG.write_text("mode: observe")
        assert complaints() == []

    @pytest.mark.parametrize(
        ("request_", "reply", "said"),
        [
            ("widgets$", Reply(401, {}), "has expired"),
            ("widgets$", Reply(404, {}), "give the token access"),
            ("widgets$", Reply(502, {}), "try again later"),
            ("widgets$", Reply(200, {"has_issues": False}), "Issues are off"),
            ("comity.yml", Reply(404, {}), "push it"),
            ("comity.yml", Reply(200, {"state": "disabled_inactivity"}), "Enable it"),
            ("permissions", Reply(200, {"can_approve_pull_request_reviews": False}), "tick"),
        ],
    )
    def test_a_setting_on_github_is_named(self, github, request_, reply, said):
        github.faults.append(Fault(request_, reply, times=3))
        [line] = complaints()
        assert said in line

    def test_what_cannot_be_seen_is_skipped(self, github):
        assert complaints(GITHUB_TOKEN=None) == [] and github.requests == []
        github.fail("permissions", 403)
        assert complaints() == [] and "administrator" in doctor().stdout

    @pytest.mark.parametrize(
        ("variables", "said"),
        [
            ({"COMITY_SLACK_WEBHOOK": "sesame"}, "COMITY_SLACK_WEBHOOK has the wrong form"),
            ({"COMITY_SMTP_URL": "smtp://ana:sesame@localhost"}, "Set COMITY_EMAIL_TO"),
            ({"COMITY_ALERT_REPOSITORY": "acme/widgets", "COMITY_ALERT_TOKEN": "t"}, "is public"),
            ({"COMITY_ALERT_REPOSITORY": "acme/sesame", "COMITY_ALERT_TOKEN": "t"}, "404"),
            ({"GITHUB_TOKEN": "sesame\nsesame"}, "line break"),
        ],
    )
    def test_a_wrong_secret_is_named_and_not_shown(self, variables, said):
        [line] = complaints(**variables)
        assert said in line

    def test_an_alert_is_sent_only_on_request(self, github):
        github.private["acme/alerts"] = True
        with mail_server() as mailbox:
            variables = {
                "COMITY_SMTP_URL": mailbox.url,
                "COMITY_EMAIL_TO": "team@example.org",
                "COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack",
                "COMITY_DISCORD_WEBHOOK": f"{github.url}/sesame",
                "COMITY_ALERT_REPOSITORY": "acme/alerts",
                "COMITY_ALERT_TOKEN": "sesame",
            }
            assert complaints(**variables) == [] and github.writes == mailbox == []
            [failure] = complaints("--send-alert", **variables)
        assert "COMITY_DISCORD_WEBHOOK: the server answered 404" in failure
        assert mailbox[0]["Subject"] == github.topics[0].title == "A test alert from Comity"
        assert len(delivered(github, "slack")) == 1


def test_advise_mode_needs_a_channel_and_a_key(no_models, github):
    CONFIG.write_text("mode: advise")
    channel, key = complaints()
    assert "nobody will be told" in channel and "COMITY_STATE_KEY" in key
    assert complaints(COMITY_SLACK_WEBHOOK=f"{github.url}/hook", COMITY_STATE_KEY="sesame") == []


def test_it_names_what_a_gentle_code_of_conduct_leaves_out(no_models):
    Path("CODE_OF_CONDUCT.md").write_text(GENTLE)
    [gap] = complaints()
    assert "harassment (F8)" in gap and "never hidden" in gap
    Path("CODE_OF_CONDUCT.md").write_text(WHOLE)
    assert complaints() == []
