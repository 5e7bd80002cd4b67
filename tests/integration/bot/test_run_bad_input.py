"""Bad input and a failing GitHub each get a result, or one line that names the cause."""

import pytest

from tests.conduct_samples import WHOLE
from tests.fake_github import FakeGitHub
from tests.fake_github.workflow import Workflow
from tests.fake_github.world import Event
from tests.samples import CALM, INSULT, NEVER_HOT, PLAIN, QUARREL

REVIEW = "comity:review"


@pytest.fixture
def breach(github):
    return github.converse((*CALM, ("cy", INSULT)))


def assert_one_error(run, words):
    assert (run.status, run.stdout) == (1, "")
    [line] = run.stderr.splitlines()
    assert words in line


@pytest.mark.parametrize(
    ("variable", "value", "words"),
    [
        ("GITHUB_TOKEN", None, "GITHUB_TOKEN is not set"),
        ("GITHUB_TOKEN", "a\nb", "line break"),
        ("GITHUB_EVENT_NAME", None, "GITHUB_EVENT_NAME is not set"),
        ("GITHUB_EVENT_PATH", None, "GITHUB_EVENT_PATH is not set"),
        ("GITHUB_EVENT_PATH", "missing.json", "missing.json: cannot read"),
        ("GITHUB_REPOSITORY", "acme/..", "OWNER/REPO"),
        ("GITHUB_API_URL", "nowhere", "GITHUB_API_URL"),
        ("GITHUB_API_URL", "http://127.0.0.1:port", "GITHUB_API_URL"),
        ("COMITY_THREAD", "https://github.com/other/repo/issues/1", "not a thread of acme/widgets"),
        ("COMITY_THREAD", "999", "no thread with the number 999"),
    ],
)
def test_a_wrong_variable(github, workflow, breach, variable, value, words):
    assert_one_error(workflow.run(breach, **{variable: value}), words)
    assert not github.writes


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ('{\n"issue": ', ":2: the event is not valid JSON"),
        ("[]", "should be a JSON object"),
        ("[" * 100_000, "nested too deeply"),
        ("{}", "no usable `comment`"),
        ('{"comment": {"id": 1}}', "no usable `issue`"),
        ('{"comment": {"id": 1}, "issue": {"number": "../1"}}', "no usable `issue.number`"),
    ],
    ids=range(6),
)
def test_a_malformed_event(workflow, breach, tmp_path, content, words):
    (path := tmp_path / "bad.json").write_text(content)
    assert_one_error(workflow.run(breach, GITHUB_EVENT_PATH=str(path)), words)


def test_the_token_goes_to_no_graphql_server_but_the_apis_own(github, workflow):
    event = github.open("cy", INSULT, "discussion")
    with FakeGitHub() as other:
        workflow.run(event, GITHUB_GRAPHQL_URL=f"{other.url}/graphql")
    assert other.requests == [] and REVIEW in event.topic.labels


def test_a_trimmed_payload_is_enough(workflow, breach):
    payload = {"issue": {"number": breach.topic.number}, "comment": {"id": breach.post.id}}
    workflow.run(Event("issue_comment", payload), RUNNER_TEMP=None)
    assert REVIEW in breach.topic.labels


def test_a_damaged_model_is_named_and_the_state_is_still_saved(github, breach, tmp_path):
    (model := tmp_path / "model.gguf").write_bytes(b"GGUF and then nothing")
    run = Workflow(github, tmp_path).run(breach, COMITY_MODEL=str(model))
    assert_one_error(run, "model.gguf: the model file is cut short")
    assert github.artifacts and not github.writes


def test_an_event_that_needs_no_model_loads_none(github, breach, tmp_path):
    github.configure("ignore: {users: [cy]}")
    github.files["CODE_OF_CONDUCT.md"] = WHOLE.encode()
    labelled = Event("issues", {**breach.payload, "action": "labeled"})
    by_bot = github.reply(breach.topic, "ci[bot]", INSULT)
    workflow = Workflow(github, tmp_path)
    for event in (Event("star", {}), labelled, by_bot, github.event("push"), breach):
        run = workflow.run(event, COMITY_MODEL=str(tmp_path / "missing.gguf"))
        assert (run.status, run.stdout) == (0, "")


def test_a_comment_or_thread_that_is_gone_by_the_time_of_its_run(github, workflow, breach):
    github.delete(breach.post)
    assert (workflow.run(breach).status, github.writes) == (0, [])
    deleted = github.delete(breach.topic.opening)
    assert "is gone" in workflow.run(breach).stderr
    assert workflow.run(deleted).status == 0


@pytest.mark.parametrize("status", [403, 404, 500])
@pytest.mark.parametrize("pattern", ["/artifacts", "/events", "/graphql"])
def test_moderation_goes_on_without_what_is_optional(github, workflow, breach, pattern, status):
    github.fail(pattern, status)
    assert workflow.run(breach).status == 0
    assert REVIEW in breach.topic.labels


@pytest.mark.parametrize(
    ("config", "writes"),
    [
        ("mode: observe\nlabls: {}", False),
        ("mdoe: observe", False),
        ("mode: obsreve", False),
        ("mode: observe\n\tx: [", False),
        ("mode: enforce\nlabls: {}", True),
    ],
)
def test_a_wrong_config_never_overrides_observe(github, workflow, breach, config, writes):
    github.configure(config)
    run = workflow.run(breach)
    assert run.status == 1 and ".github/comity.yml:" in run.stderr
    assert bool(github.writes) == writes and not breach.post.hidden
    assert run.outputs["classification"] == "negative"


def test_an_unreadable_config_defers_to_the_next_sweep(github, workflow, breach):
    github.fail("/contents/", 500, times=6)
    assert "Cannot read the config" in workflow.run(breach).stderr
    workflow.sweep()
    assert not github.writes
    workflow.sweep()
    assert REVIEW in breach.topic.labels


def test_the_configs_other_places(github, workflow, breach):
    assert workflow.run(breach, COMITY_CONFIG="ci/comity.yml").status == 1
    github.files[".github/comity.yaml"] = "Mode: Observe".encode("utf-16")
    assert workflow.run(breach).outputs["mode"] == "observe" and not github.writes
    assert workflow.run(breach, COMITY_MODE="assist", COMITY_DRY_RUN="").effects
    assert all("ref" not in request.query for request in github.requests)


def test_a_missing_permission_is_named(github, workflow, breach):
    github.read_only = True
    run = workflow.run(breach)
    assert run.status == 1 and "`issues: write`" in run.stderr


def test_a_post_is_not_repeated_after_a_server_error(github, workflow):
    github.configure(NEVER_HOT)
    event = github.converse(QUARREL)
    github.fail("POST .*/comments", 502, times=1, after=True)
    assert workflow.run(event).status == 1
    workflow.sweep()
    assert len(event.topic.notes) == 1 and event.topic.labels == ["comity:tense"]


def test_a_post_that_failed_is_made_by_the_sweep(github, workflow):
    github.configure(NEVER_HOT)
    event = github.converse(QUARREL)
    github.fail("POST .*/comments", 502, times=1)
    workflow.run(event)
    assert not event.topic.notes
    workflow.sweep()
    assert len(event.topic.notes) == 1


def test_a_short_rate_limit_is_waited_for_and_a_long_one_is_not(github, workflow, breach):
    github.fail("POST .*/labels", 403, times=1, retry_after="7")
    assert workflow.run(breach).status == 0 and workflow.waits == [7]
    github.fail("/comments", 429, retry_after="3000")
    run = workflow.run(github.reply(breach.topic, "bo", PLAIN))
    assert "rate limit" in run.stderr and run.outputs["classification"] == "neutral"
    assert workflow.waits == [7]
