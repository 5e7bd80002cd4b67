import json
from pathlib import Path

import pytest
import yaml
from click.testing import CliRunner

from comity.cli import main
from comity.policy.config_file import parse_config
from comity.setup.origin import Origin, recorded_origin
from comity.setup.templates import FILES
from tests.tools import ROOT, git

COMMIT = "0123456789abcdef0123456789abcdef01234567"
WORKFLOW, CONFIG = Path(".github/workflows/comity.yml"), Path(".github/comity.yml")


def installed_from(url, folder, monkeypatch):
    """Put the record that pip writes for a Git address ahead of the real one."""
    (info := folder / "comity-0.1.0.dist-info").mkdir(parents=True)
    record = {"url": url, "vcs_info": {"vcs": "git", "commit_id": COMMIT}}
    (info / "direct_url.json").write_text(json.dumps(record))
    (info / "METADATA").write_text("Name: comity\nVersion: 0.1.0\n")
    monkeypatch.syspath_prepend(folder)


@pytest.fixture(autouse=True)
def repository(tmp_path, monkeypatch):
    git(tmp_path, "init", "project")
    monkeypatch.chdir(tmp_path / "project")
    installed_from("https://github.com/acme/comity", tmp_path / "site", monkeypatch)
    return tmp_path / "project"


def init(*arguments):
    return CliRunner().invoke(main, ["init", *arguments], catch_exceptions=False)


def test_it_writes_its_files_at_the_root_and_lists_the_settings():
    Path("src").mkdir()
    result = init("src")
    assert f"uses: acme/comity@{COMMIT}\n" in WORKFLOW.read_text()
    assert parse_config(CONFIG.read_bytes()).mode == "assist"
    assert f"/acme/comity/{COMMIT}/schema/comity.schema.json" in CONFIG.read_text()
    assert "Allow GitHub Actions to create and approve" in " ".join(result.stdout.split())


def test_the_examples_in_the_config_are_valid():
    init("--mode", "enforce")
    text = CONFIG.read_text().replace("# ignore", "ignore").replace("#   ", "  ")
    config = parse_config(text.encode())
    assert (config.mode, config.ignore.users) == ("enforce", ("a-login",))


@pytest.mark.parametrize("template", FILES)
def test_each_template_is_written_with_only_its_placeholder_changed(template):
    init("--template", template, "--action", "acme/tools@v1")
    assert {path.stem for path in WORKFLOW.parent.iterdir()} == FILES[template].keys()
    for file, name in FILES[template].items():
        text = (ROOT / f"workflows-templates/{name}.yml").read_text()
        expected = text.replace("OWNER/comity", "acme/tools").replace("@main", "@v1")
        assert WORKFLOW.with_stem(file).read_text() == expected != text


def test_it_tells_the_cost_and_names_a_file_that_no_longer_belongs():
    assert "1,740 minutes a month" in " ".join(init().stdout.split())
    assert "comity-forks.yml does not go" in init("--template", "code-of-conduct", "--force").stderr


@pytest.mark.parametrize(("branch", "pattern"), [("trunk", "trunk"), ('a"]+b', 'a"]\\+b')])
def test_a_push_is_heard_on_the_default_branch(repository, branch, pattern):
    git(repository, "symbolic-ref", "refs/remotes/origin/HEAD", f"refs/remotes/origin/{branch}")
    init()
    assert yaml.load(WORKFLOW.read_text(), yaml.BaseLoader)["on"]["push"]["branches"] == [pattern]


def test_nothing_is_overwritten_unasked():
    WORKFLOW.parent.mkdir(parents=True)
    WORKFLOW.write_text("mine")
    result = init()
    assert result.exit_code == 1 and "--force" in result.stderr
    assert WORKFLOW.read_text() == "mine" and list(Path(".github").rglob("*.yml")) == [WORKFLOW]

    CONFIG.with_suffix(".yaml").write_text("mode: observe")
    assert "Kept .github/comity.yaml" in init("--force").stdout
    assert "acme/comity" in WORKFLOW.read_text() and not CONFIG.exists()

    WORKFLOW.write_bytes(WORKFLOW.read_bytes().replace(b"\n", b"\r\n"))
    assert "is up to date" in init().stdout


def test_a_link_does_not_lead_it_out_of_the_repository(tmp_path):
    (tmp_path / "elsewhere").mkdir()
    Path(".github").symlink_to(tmp_path / "elsewhere")
    assert init("--force").exit_code == 1
    assert list((tmp_path / "elsewhere").iterdir()) == []


def test_without_an_origin_the_placeholder_stays_and_is_pointed_out(tmp_path, monkeypatch):
    installed_from("https://example.org/acme/comity", tmp_path / "other-site", monkeypatch)
    assert "placeholder" in init().stdout
    assert "OWNER/comity@main" in WORKFLOW.read_text() and "$schema" not in CONFIG.read_text()


@pytest.mark.parametrize("action", ["https://sesame@github.com/a/b", "a/b@v1\nsesame: 1", "sesame"])
def test_a_wrong_action_is_refused_and_not_repeated(action):
    result = init("--action", action)
    assert result.exit_code == 1 and "OWNER/REPO@REF" in result.stderr
    assert "sesame" not in result.output and not WORKFLOW.exists()


@pytest.mark.parametrize(
    ("url", "commit", "expected"),
    [
        ("https://github.com/acme/comity.git", COMMIT, f"acme/comity@{COMMIT}"),
        ("https://ana:sesame@github.com/acme/comity?token=sesame", COMMIT, f"acme/comity@{COMMIT}"),
        ("ssh://git@github.example.org:22/acme/comity.git", COMMIT, f"acme/comity@{COMMIT}"),
        ("https://github.com/acme/comity/archive/refs/tags/v1.2.tar.gz", None, "acme/comity@v1.2"),
        ("https://github.com/acme/comity/releases/download/v1/c.whl", None, "acme/comity@v1"),
        ("https://gitlab.example.org/acme/comity.git", COMMIT, "None"),
        ("https://github.com/acme/comity.git", "not a commit", "None"),
        ("https://[broken", None, "None"),
        (None, None, "None"),
    ],
)
def test_the_installers_record_gives_a_repository_and_nothing_more(url, commit, expected):
    record = {"url": url, **({"vcs_info": {"commit_id": commit}} if commit else {})}
    assert str(recorded_origin(json.dumps(record))) == expected


@pytest.mark.parametrize(
    "remote", ["https://ana:sesame@github.com/acme/comity.git", "git@github.com:acme/comity.git"]
)
def test_a_checkout_gives_its_remote_and_its_last_pushed_commit(repository, remote):
    record = json.dumps({"url": repository.as_uri(), "dir_info": {"editable": True}})
    git(repository, "remote", "add", "origin", remote)
    assert recorded_origin(record) is None, "this is not a checkout of Comity"

    Path("src/comity").mkdir(parents=True)
    Path("action.yml").touch()
    git(repository, "commit", "--allow-empty", "-m", "Pushed")
    assert recorded_origin(record) == Origin("acme/comity", "main")

    git(repository, "update-ref", "refs/remotes/origin/main", "HEAD")
    git(repository, "commit", "--allow-empty", "-m", "Not pushed")
    assert recorded_origin(record) == Origin("acme/comity", git(repository, "rev-parse", "HEAD^"))


def test_it_says_what_advise_mode_needs():
    assert init("--mode=advise", "--template=observe-only").exit_code == 2
    text = " ".join(init("--mode=advise").stdout.split())
    assert parse_config(CONFIG.read_bytes()).mode == "advise"
    assert "needs an alert channel" in text and "COMITY_STATE_KEY" in text
    assert "approve pull requests" not in text
