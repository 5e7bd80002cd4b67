"""`comity run` checks the code of conduct, and proposes each repair once."""

from dataclasses import replace
from datetime import UTC, datetime

import pytest

from comity.conduct.covenant import adopt
from tests.conduct_samples import GENTLE, PARTIAL, TEMPLATE, WHOLE, pointer_to
from tests.fake_github.receivers import delivered
from tests.fake_github.world import BOT, Branch
from tests.samples import CALM, HARASSMENT, INSULT

COC, BRANCH = "CODE_OF_CONDUCT.md", "comity/coc-add"
UNSAFE = WHOLE.replace("- Do not bully anyone.\n", "")
THINNER = UNSAFE.replace("- Do not insult anyone.\n", "")
ALL = "F1,F2,F3,F4,F5,F6,F7,F8,F9,F10"


@pytest.fixture(autouse=True)
def template(workflow, tmp_path):
    (path := tmp_path / "template.md").write_text(TEMPLATE)
    workflow.environment["COMITY_COVENANT_TEMPLATE"] = str(path)
    return path


@pytest.fixture
def missing(github, workflow):
    """The push that leaves the repository without a code of conduct."""
    return github.push({COC: None, "README.md": "# Widgets\n"})


def forgetful(github, workflow, **variables):
    github.artifacts.clear()
    return workflow.sweep(**variables)


def test_a_missing_code_is_added_by_pull_request(github, workflow, missing):
    github.configure("code-of-conduct: {contact: mods@example.org}")
    main = dict(github.files)
    run = workflow.run(missing)
    [pull] = github.topics
    assert (run.status, run.names, github.files) == (0, ["open-pull-request"], main)
    assert b"mods@example.org" in github.branches[pull.branch].files[COC]
    assert (run.outputs["coc-status"], run.outputs["coc-missing-flags"]) == ("missing", ALL)
    again = forgetful(github, workflow)
    assert again.effects == [] and again.outputs["pull-request-url"].endswith(f"/{pull.number}")
    run = workflow.run(github.merge(pull))
    assert (run.effects, run.outputs["coc-status"], run.outputs["coc-flags"]) == (
        [],
        "complete",
        ALL,
    )


def test_an_old_covenant_is_updated_in_place(github, workflow, shared_data, template):
    template.write_bytes((shared_data / "covenant/2.1.md").read_bytes())
    old = (shared_data / "covenant/1.2.md").read_text()
    old += "\nNever feed the lighthouse keeper.\n\nReport problems to mods@example.org.\n"
    run = workflow.run(github.push({COC: None, "docs/coc.md": old}))
    [pull] = github.topics
    found = [run.outputs[f"coc-{name}"] for name in ("status", "version", "path")]
    assert found == ["outdated", "1.2", "docs/coc.md"] and "lighthouse" in pull.opening.body
    assert b"mods@example.org" in github.branches[pull.branch].files["docs/coc.md"]
    assert workflow.run(github.merge(pull)).outputs["coc-version"] == "2.1"


def test_the_issue_follows_the_file(github, workflow):
    run = workflow.run(github.push({COC: THINNER}))
    [issue] = github.topics
    assert run.outputs["coc-missing-flags"] == "F7,F8" and run.outputs["issue-url"]
    assert "F7, insulting" in run.summary and "(F7)" in issue.opening.body
    github.edit(issue.opening, issue.opening.body + "\nA maintainer's note.")
    assert forgetful(github, workflow).effects == []
    assert workflow.run(github.push({COC: UNSAFE})).names == ["update-issue"]
    assert "(F8)" in issue.opening.body and "(F7)" not in issue.opening.body
    assert workflow.run(github.push({COC: WHOLE})).names == ["close"] and issue.closed
    workflow.run(github.push({COC: UNSAFE}))
    assert github.topics == [issue] and not issue.closed


def test_a_missing_virtue_is_only_in_the_summary_unless_the_config_asks(github, workflow):
    run = workflow.run(github.push({COC: PARTIAL}))
    assert (run.effects, run.outputs["coc-status"]) == ([], "incomplete")
    assert "Take responsibility for your mistakes" in run.summary
    github.configure("code-of-conduct: {issue-for: any-flag}")
    assert workflow.sweep().names == ["open-issue"]


@pytest.mark.parametrize(
    ("refused", "effects"), [(False, ["open-pull-request", "close"]), (True, [])]
)
def test_the_upgrade_of_1_4_replaces_its_issue(github, workflow, shared_data, refused, effects):
    github.configure("code-of-conduct: {issue-for: any-flag}")
    old = adopt((shared_data / "covenant/1.4.md").read_text(), "mods@example.org")
    assert workflow.run(github.push({COC: old})).names == ["open-issue"]
    if refused:
        github.close(github.topics[0])
    github.configure("mode: assist")
    assert workflow.sweep().names == effects


@pytest.mark.parametrize(
    "files",
    [
        {"doc/community/conduct.rst": WHOLE},
        {"README.md": "# Widgets\n\nMind our [code of conduct](https://acme.test/rules).\n"},
    ],
)
def test_no_second_code_is_proposed(github, workflow, missing, files):
    run = workflow.run(github.push(files))
    assert (run.effects, run.outputs["coc-path"]) == ([], *files)


def test_an_issue_that_a_maintainer_reopened_stays_open(github, workflow):
    workflow.run(github.push({COC: UNSAFE}))
    workflow.run(github.push({COC: WHOLE}))
    github.topics[0].closed = False
    assert workflow.sweep().effects == []


def test_only_a_dead_pointer_asks_for_help(github, workflow):
    link = "https://github.com/acme/handbook/blob/main/rules.md"
    assert workflow.run(github.push({COC: pointer_to(link)})).names == ["open-issue"]
    assert link in github.topics[0].opening.body
    github.add_repository("acme/handbook", {"rules.md": UNSAFE})
    run = workflow.sweep()
    assert (run.names, run.outputs["coc-missing-flags"]) == (["close"], "F8")


def test_the_owners_default_is_enough(github, workflow, missing):
    github.add_repository("acme/.github", {COC: UNSAFE})
    run = workflow.run(missing)
    assert (run.effects, run.outputs["coc-path"]) == ([], f"acme/.github/{COC}")


def test_a_symbolic_link_is_followed(github, workflow):
    github.symlinks.add(COC)
    run = workflow.run(github.push({COC: "site/rules.md", "site/rules.md": WHOLE}))
    assert (run.effects, run.outputs["coc-path"]) == ([], "site/rules.md")


def test_a_code_beyond_the_thousandth_file_is_found(github, workflow):
    run = workflow.run(github.push({f"A{number}": "" for number in range(1000)}))
    assert run.outputs["coc-status"] == "complete"


@pytest.mark.parametrize("text", [None, UNSAFE, pointer_to("gone.md")])
@pytest.mark.parametrize("deleted", [False, True])
def test_what_a_maintainer_refused_is_not_proposed_again(github, workflow, text, deleted):
    workflow.run(github.push({COC: text, "README.md": "# Widgets"}))
    [topic] = github.topics
    github.branches.clear()
    if deleted:
        github.delete(topic.opening)
    else:
        github.close(topic)
        github.artifacts.clear()
    run = workflow.run(github.push({COC: text and text + "\nThank you.\n"}))
    assert run.status == 0 and not any(request.is_write for request in run.requests)


@pytest.mark.parametrize("text", [None, UNSAFE])
def test_an_outsiders_marker_counts_for_nothing(github, workflow, text):
    github.close(github.open("ed", "<!-- comity:coc-improve -->").topic)
    fork = github.open("ed", "<!-- comity:coc-add -->", "pull_request", fork=True).topic
    fork.branch = BRANCH
    workflow.run(github.push({COC: text, "README.md": "# Widgets"}))
    assert [topic.opening.author for topic in github.topics] == ["ed", "ed", BOT]


@pytest.mark.parametrize(
    ("request_", "status"),
    [("contents/$", 500), ("contents/$", 403), ("contents/docs$", 502), ("acme/.github$", 503),
     ("GET .*/pulls$", 500), ("GET .*/issues$", 500), ("contents/$|trees/", 404)],
)  # fmt: skip
def test_a_failed_read_proposes_nothing(github, workflow, missing, request_, status):
    github.push({"docs/index.md": "# Docs"})
    github.fail(request_, status)
    assert workflow.run(missing).status == 1 and github.writes == []


@pytest.mark.parametrize("write", ["POST .*/git/refs", "PUT ", "POST .*/pulls"])
@pytest.mark.parametrize("took_effect", [False, True])
def test_a_run_that_died_is_finished_by_the_next(github, workflow, missing, write, took_effect):
    github.fail(write, 502, after=took_effect)
    assert workflow.run(missing, upload=False).status == 1
    github.faults.clear()
    assert workflow.run(github.push({"other.py": ""})).status == 0
    assert len(github.topics) == 1 and github.branches[BRANCH].authors == [BOT]


def test_a_persons_commit_on_the_branch_stands(github, workflow, missing):
    github.branches[BRANCH] = Branch(dict(github.files))
    github.push({COC: WHOLE}, BRANCH)
    assert workflow.run(missing).names == ["open-pull-request"]
    assert github.branches[BRANCH].files[COC] == WHOLE.encode()
    assert workflow.run(github.push({COC: WHOLE})).effects == []


def test_a_pull_request_that_is_no_longer_needed_is_closed(github, workflow, missing):
    workflow.run(missing)
    assert workflow.run(github.push({COC: WHOLE})).names == ["close"] and github.topics[0].closed


def test_twin_issues_become_one(github, workflow):
    workflow.run(github.push({COC: UNSAFE}))
    github.open(BOT, github.topics[0].opening.body)
    workflow.sweep()
    assert [topic.closed for topic in github.topics] == [False, True]
    github.close(github.topics[0])
    assert workflow.sweep().effects == []


def test_when_actions_may_not_open_pull_requests(github, workflow, missing):
    github.actions_may_open_pulls = False
    run = workflow.run(missing)
    workflow.sweep()
    [issue] = github.topics
    for said in (issue.opening.body, run.stderr):
        assert "Allow GitHub Actions to create and approve pull requests" in said
    assert run.status == 0 and f"/compare/{BRANCH}" in issue.opening.body
    github.actions_may_open_pulls = True
    assert workflow.sweep().names == ["open-pull-request", "close"] and issue.closed


def test_a_closed_stand_in_also_refuses_the_pull_request(github, workflow, missing):
    github.fail("POST .*/git/refs", 403, times=1)
    workflow.run(missing)
    assert "`contents: write`" in github.topics[0].opening.body
    github.close(github.topics[0])
    assert forgetful(github, workflow).effects == []


def test_when_the_repository_is_empty(github, workflow):
    github.files.clear()
    run = workflow.sweep()
    assert (run.status, run.names) == (0, ["open-issue"])
    assert "Push a first commit" in github.topics[0].opening.body and not github.files
    assert workflow.run(github.push({"a.py": ""})).names == ["open-pull-request", "close"]


def test_when_issues_are_off(github, workflow):
    github.has_issues = False
    run = workflow.run(github.push({COC: UNSAFE}))
    assert (run.status, github.writes) == (0, [])
    assert "Settings > General > Features" in run.stderr and "Suggested wording" in run.summary


def test_when_nothing_may_be_written(github, workflow, missing):
    github.read_only = True
    run = workflow.run(missing)
    assert run.status == 0 and "`contents: write`" in run.stderr and "`issues: write`" in run.stderr


def test_a_failing_upstream_waits_for_the_next_run(github, workflow, missing):
    github.fail("/upstream/", 503)
    run = workflow.run(missing, COMITY_COVENANT_TEMPLATE=None)
    assert (run.status, github.writes) == (0, []) and "answered 503" in run.stderr
    assert workflow.sweep().names == ["open-pull-request"]


def test_an_issue_stands_in_while_the_covenant_is_out_of_reach(github, workflow, missing):
    github.fail("/upstream/", 403)
    runs = [forgetful(github, workflow, COMITY_COVENANT_TEMPLATE=None) for _ in range(2)]
    assert [(run.status, run.names) for run in runs] == [(0, ["open-issue"]), (0, [])]
    assert "`code-of-conduct.template`" in github.topics[0].opening.body
    planned = workflow.sweep("--dry-run")
    assert planned.names == ["open-pull-request", "close"]
    assert workflow.sweep().effects == planned.effects


def test_the_projects_template_and_message(github, workflow, missing):
    github.push({"rules.tpl": TEMPLATE + "Ours."})
    github.configure("code-of-conduct: {template: rules.tpl, messages: {add: 'See {{ path }}'}}")
    workflow.run(missing)
    assert github.topics[0].opening.body.endswith(f"See `{COC}`\n")
    assert github.branches[BRANCH].files[COC].endswith(b"Ours.\n")


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ("template: gone.md", "no such file"),
        ("version: 2.0", "choose 2.1 or 3.0"),
        ("version: 3, language: fr", "in the language 'fr'"),
        ("messages: {add: '{{ who }}'}", "uses `who`"),
        ("propos: false", "`code-of-conduct.propose`"),
    ],
)
def test_a_mistake_is_named_and_proposes_nothing(github, workflow, missing, setting, said):
    github.configure(f"mode: assist\ncode-of-conduct: {{{setting}}}")
    run = workflow.run(missing)
    assert (run.status, github.writes) == (1, []) and said in run.stderr


@pytest.mark.parametrize("config", ["mode: observe", "code-of-conduct: {propose: false}"])
def test_checking_without_proposing(github, workflow, missing, config):
    github.configure(config)
    assert workflow.run(missing).outputs["coc-status"] == "missing" and github.writes == []


def test_a_dry_run_prints_what_a_live_one_does(github, workflow, missing):
    planned = workflow.run(missing, "--dry-run").effects
    assert planned and github.writes == []
    assert workflow.run(missing).effects == planned


@pytest.mark.parametrize(
    ("role", "expected"),
    [
        ("coc-analyzer", []),
        ("coc-initializer", ["open-pull-request", "close"]),
        ("issue-manager", ["open-issue"]),
    ],
)
def test_each_role_works_alone_and_loads_no_model(github, workflow, missing, role, expected):
    workflow.collaborators = replace(workflow.collaborators, load_analysts=pytest.fail)
    runs = [
        workflow.sweep("--only", role),
        workflow.run(github.push({COC: UNSAFE}), "--only", role),
    ]
    assert [name for run in runs for name in run.names] == expected
    assert [run.outputs["coc-status"] for run in runs] == ["missing", "incomplete"]


@pytest.mark.parametrize(
    ("payload", "checked"),
    [
        ({"ref": "refs/heads/feature"}, False),
        ({"ref": "refs/tags/main"}, False),
        ({"commits": [{"modified": ["src/a.py"]}]}, False),
        ({"commits": [{"modified": ["src/a.py"]}], "forced": True}, True),
        ({"commits": [{"removed": ["docs/CodeOfConduct.adoc"]}]}, True),
        ({"commits": [{"added": [".github/comity.yml"]}]}, True),
        ({"commits": [{"id": "c0ffee"}]}, True),
    ],
)
def test_which_pushes_are_checked(github, workflow, payload, checked):
    push = github.push({})
    push.payload |= payload
    assert bool(workflow.run(push).outputs["coc-status"]) == checked


def test_an_unchanged_file_is_not_read_again(workflow):
    reads = [sum(r.path.endswith(COC) for r in workflow.sweep().requests) for _ in range(2)]
    assert reads == [1, 0]


def test_freshness_is_in_the_summary(github, workflow):
    github.changed_at = {
        COC: datetime(2020, 1, 2, tzinfo=UTC),
        "a": datetime(2020, 1, 5, tzinfo=UTC),
    }
    assert "| Freshness | 0.75 |" in workflow.sweep().summary


def test_a_breach_that_the_code_does_not_cover_is_reported_and_not_hidden(github, workflow):
    def threat():
        workflow.run(event := github.converse((*CALM, ("cy", HARASSMENT))))
        return bool(event.post.hidden), "does not cover" in delivered(github, "slack")[-1]["text"]

    github.configure("mode: enforce\nthresholds: {enforce: 0.5}")
    workflow.environment["COMITY_SLACK_WEBHOOK"] = f"{github.url}/webhooks/slack"
    assert threat() == (True, False)
    workflow.run(github.push({COC: GENTLE}))
    assert threat() == (False, True)
    ordinary = workflow.run(github.converse(CALM, "pull_request"))
    calls = [request for request in ordinary.requests if "/storage/" not in request.path]
    assert len(calls) <= 7 and ordinary.effects == []


@pytest.mark.parametrize("account", [BOT, "helper"])
def test_comitys_own_issue_is_not_judged(github, workflow, account):
    github.token, github.token_owner = "personal", account
    github.configure(f"code-of-conduct:\n  messages:\n    improve: |\n      {INSULT}")
    workflow.run(github.push({COC: UNSAFE}))
    assert INSULT in github.topics[0].opening.body
    assert forgetful(github, workflow).effects == []
