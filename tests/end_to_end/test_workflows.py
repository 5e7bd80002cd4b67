"""Each template under act, with the real actions and model, and what GitHub then received."""

import pytest

from comity.bot.settings import ROLES
from comity.ledger.records import Cursor
from comity.ledger.store import Ledger
from tests import act as runner
from tests import chat_servers, samples, wheels
from tests.conduct_samples import PARTIAL, TEMPLATE, WHOLE
from tests.fake_github import FakeGitHub
from tests.fake_github.receivers import delivered
from tests.fake_github.workflow import zipped

ONE_STEP = """\
on: issue_comment
jobs:
  comity:
    runs-on: ubuntu-latest
    steps:
      - id: comity
        uses: OWNER/comity@main
        with: %s
      - run: echo "Found $FOUND"
        env:
          FOUND: ${{ steps.comity.outputs.classification }} in ${{ steps.comity.outputs.mode }}
"""
NO_SOURCE = {"PIP_ONLY_BINARY": ":all:"}
"""A mistake then fails at once, and does not start a compiler."""


@pytest.fixture(scope="module")
def repositories(tmp_path_factory):
    return runner.publish(tmp_path_factory.mktemp("published"))


@pytest.fixture
def github():
    with FakeGitHub() as fake:
        fake.files["CODE_OF_CONDUCT.md"] = WHOLE.encode()
        yield fake


@pytest.fixture
def act(github, repositories, tmp_path):
    return runner.Act(github, repositories, tmp_path)


@pytest.fixture
def without_a_code(github):
    """The Covenant is not downloaded, as the repository holds a template."""
    github.configure("code-of-conduct: {template: rules.tpl, contact: mods@example.org}")
    return github.push({"CODE_OF_CONDUCT.md": None, "rules.tpl": TEMPLATE})


def insulted(github, **fields):
    return github.converse((*samples.CALM[:2], ("cy", samples.INSULT)), **fields)


def dispatch(github, **inputs):
    event = github.event("workflow_dispatch")
    event.payload["inputs"] = inputs
    return event


def test_all_in_one_acts_on_a_comment_and_the_next_run_remembers(act, github):
    event = insulted(github)
    secrets = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack", "COMITY_STATE_KEY": "hush"}

    first = act.run("all-in-one", event, secrets=secrets)
    assert "comity:review" in event.topic.labels
    assert github.writes[-1].headers["Authorization"].endswith(github.token)
    assert any("F7" in alert["text"] for alert in delivered(github, "slack"))
    assert first.artifacts["comity-state"].name == "ledger.sealed"
    assert samples.INSULT not in first.log

    github.requests.clear()
    act.run("all-in-one", event, secrets=secrets)
    assert any(request.path.startswith("/storage/") for request in github.requests)
    assert github.writes == []


def test_all_in_one_leaves_bots_alone_and_forks_to_the_relay(act, github):
    pull = github.open("cy", samples.INSULT, "pull_request", fork=True)
    by_bot = github.reply(github.open("ana", samples.PLAIN).topic, "stale[bot]", "Closing.")
    for event in (pull, by_bot):
        assert "main.sh" not in act.run("all-in-one", event).log
    assert github.requests == []

    own = github.open("ana", samples.PLAIN, "pull_request")
    assert "main.sh" not in act.run("forks", github.relayed(own)).log
    assert "negative F7" in act.run("observe-only-forks", github.relayed(pull)).log
    assert github.writes == []
    assert act.run("forks", github.relayed(pull)).artifacts.keys() == {"comity-state"}
    assert "comity:review" in pull.topic.labels


def test_the_observing_schedule_writes_nothing(act, github):
    insulted(github)
    assert "negative F7" in act.run("observe-only-schedule", github.event("schedule")).log
    assert github.writes == []


@pytest.mark.parametrize("kind", ["pull_request", "discussion"])
def test_all_in_one_hears_other_kinds_of_thread(act, github, kind):
    event = github.open("cy", samples.INSULT, kind)
    act.run("all-in-one", event)
    assert "comity:review" in event.topic.labels


def test_observe_only_records_and_writes_nothing_whatever_the_config_says(act, github):
    github.configure("mode: enforce")
    result = act.run("observe-only", insulted(github))
    assert "negative F7" in result.log
    assert github.writes == []
    assert "comity-state" in result.artifacts


def test_code_of_conduct_reads_no_conversation(act, github):
    insulted(github)
    result = act.run("code-of-conduct-schedule", github.event("schedule"))
    paths = [request.path for request in github.requests]
    assert "/repos/acme/widgets/contents/.github/comity.yml" in paths
    assert not any(path.endswith("/comments") for path in paths)
    assert github.writes == []
    assert "comity-state" in result.artifacts


def test_code_of_conduct_opens_the_pull_request(act, github, without_a_code):
    act.run("code-of-conduct", without_a_code)
    [pull] = github.topics
    assert (pull.kind, pull.branch) == ("pull_request", "comity/coc-add")
    assert b"mods@example.org" in github.branches[pull.branch].files["CODE_OF_CONDUCT.md"]


def test_a_forbidden_pull_request_fails_no_job_so_the_cache_is_saved(act, github, without_a_code):
    github.actions_may_open_pulls = False
    result = act.run("code-of-conduct", without_a_code, check=False)
    assert result.status == 0 and "Allow GitHub Actions to create" in result.log
    assert [topic.kind for topic in github.topics] == ["issue"]


def test_the_schedule_uploads_a_private_repositorys_dashboard(act, github):
    github.private[github.repository] = True
    topic = insulted(github).topic
    result = act.run("schedule", github.event("schedule"))
    assert topic.title in result.artifacts["comity-report"].read_text(encoding="utf-8")


def test_a_fold_is_kept_for_less_time_than_its_snapshot(act, github, tmp_path):
    with Ledger(path := tmp_path / "ledger.sqlite") as ledger:
        ledger.add(*(Cursor(subject=str(number), value="") for number in range(2001)))
    github.upload(zipped(path.name, path.read_bytes()))
    assert "comity-state is kept for 10 days" in act.run("schedule", github.event("schedule")).log
    assert "comity-state is kept for 30 days" in act.run("manual", dispatch(github)).log


def test_chained_hands_outputs_to_a_later_step(act, github):
    event = github.converse((*samples.HOT, ("ana", samples.INSULT)))
    result = act.run("chained", event)
    assert "The contribution is negative, and the thread is hot." in result.log
    assert {"comity:review", "comity:hot"} <= set(event.topic.labels)


def test_chained_runs_all_five_actions_on_request(act, github):
    github.files["CODE_OF_CONDUCT.md"] = PARTIAL.replace("- Do not bully anyone.\n", "").encode()
    event = insulted(github)
    result = act.run("chained", dispatch(github))
    assert all(f"run --only {role}" in result.log for role in ROLES)
    [issue] = [topic for topic in github.topics if topic is not event.topic]
    assert issue.kind == "issue" and "(F4)" in issue.opening.body
    assert "comity:review" in event.topic.labels


def test_manual_checks_one_thread_or_all(act, github):
    first, second = insulted(github).topic, insulted(github).topic

    assert "planned: " in act.run("manual", dispatch(github, **{"dry-run": "true"})).log
    assert github.writes == []

    act.run("manual", dispatch(github, thread=str(first.number)))
    assert "comity:review" in first.labels and not second.labels

    act.run("manual", dispatch(github))
    assert "comity:review" in second.labels


def test_the_pinned_dependencies_are_enough_on_a_cold_runner(act, github, tmp_path):
    event = insulted(github)
    wheel = wheels.repacked_llama(tmp_path)
    result = act.run("all-in-one", event, COMITY_PYTHON="", COMITY_LLAMA_WHEEL=wheel, **NO_SOURCE)
    assert "comity:review" in event.topic.labels
    assert "::warning" not in result.log and "compiled" not in result.log
    [(key, path)] = result.caches.items()
    assert key.startswith("comity-environment-") and path.endswith("/comity-environment")


def test_state_is_uploaded_when_the_step_fails(act, github):
    github.fail("POST .*/labels", 403)
    result = act.run("all-in-one", insulted(github), check=False)
    assert result.status != 0 and "`issues: write`" in result.log
    assert "comity-state" in result.artifacts


def test_an_input_stays_text(act, github, tmp_path):
    witness = tmp_path / "witness"
    thread = f'"; touch {witness}; echo "$(touch {witness})'
    result = act.run("manual", dispatch(github, thread=thread), check=False)
    assert result.status != 0 and "is not the address of an issue" in result.log
    assert not witness.exists()


def test_a_chat_endpoint_gets_its_key_and_no_cache(act, github):
    answer = chat_servers.saying(reasons="It insults.", classification="negative", flags=["F7"])
    with chat_servers.endpoint(answer) as endpoint:
        inputs = f"{{chat: '{endpoint.url}', chat-key: sesame, chat-trust: true, mode: observe}}"
        result = act.run(ONE_STEP % inputs, insulted(github))
    assert {request["authorization"] for request in endpoint.requests} == {"Bearer sesame"}
    assert "Found negative in observe" in result.log
    assert result.caches == {}


def test_a_chat_model_that_cannot_be_fetched_fails_no_job(act, github):
    inputs = f"{{chat: 'hf://acme/absent@{chat_servers.REVISION}/model.gguf'}}"
    result = act.run(ONE_STEP % inputs, insulted(github), HF_ENDPOINT=github.url)
    assert "The chat model could not be fetched" in result.log
    assert "Found negative in assist" in result.log
    assert [key.startswith("comity-models-") for key in result.caches] == [True]
