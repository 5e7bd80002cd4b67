import hashlib
import json
import os
import subprocess
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest
from click.testing import CliRunner

from comity.cli import main
from comity.conduct import covenant
from comity.core.flags import ALL_FLAGS
from scripts.measure_conduct import VARIANTS
from tests.conduct_samples import FINNISH, PARTIAL, TEMPLATE, WHOLE, pointer_to, write_files

COC = "CODE_OF_CONDUCT.md"


def coc(*arguments, **options):
    return CliRunner().invoke(
        main, ["coc", *map(str, arguments)], catch_exceptions=False, **options
    )


def checked(path, **options):
    return json.loads(coc("check", "--json", path, **options).stdout)


@pytest.fixture
def project(tmp_path):
    (tmp_path / "project").mkdir()
    return tmp_path / "project"


@pytest.fixture
def upstream(tmp_path, monkeypatch):
    """Serves the tests' template on localhost as the pinned Covenant. Yields the served file."""
    source = covenant.Source("2.1", "en", "abc", hashlib.sha256(TEMPLATE.encode()).hexdigest())
    served = write_files(tmp_path / "upstream", {f"abc/{source.path}": TEMPLATE})
    server = HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=served))
    threading.Thread(target=server.serve_forever, args=(0.01,), daemon=True).start()
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(covenant, "UPSTREAM", f"http://127.0.0.1:{server.server_port}")
    monkeypatch.setattr(covenant, "SOURCES", (source,))
    yield served / "abc" / source.path
    server.shutdown()
    server.server_close()


def test_the_contract(project):
    record = checked(write_files(project, {f".github/{COC}": PARTIAL}))
    expected = {
        "path": str(project),
        "status": "incomplete",
        "covenant_version": None,
        "flags": [flag for flag in ALL_FLAGS if flag != "F4"],
        "missing_flags": ["F4"],
        "lines": 12,
        "file": f".github/{COC}",
        "freshness": None,
    }
    assert expected.items() <= record.items()
    assert record["evidence"]["F7"] == {"line": 10, "text": "- Do not insult anyone."}


@pytest.mark.parametrize("variant", VARIANTS)
def test_encodings_make_no_difference(variant):
    record = checked("-", input=VARIANTS[variant](PARTIAL + "Café’s closed.\n"))
    assert (record["status"], record["missing_flags"], record["lines"]) == (
        "incomplete",
        ["F4"],
        13,
    )


def test_a_bad_path_loses_no_other_result(project):
    write_files(project, {"a.md": WHOLE, "binary.md": bytes(range(9)) * 9, "huge.md": "a" * 10**7})
    os.mkfifo(project / "pipe")
    names = ["gone.md", "binary.md", "huge.md", "pipe", "a.md"]
    result = coc("check", "--json", *(project / name for name in names))
    assert result.exit_code == 1
    assert json.loads(result.stdout)["status"] == "complete"
    for name, line in zip(names[:-1], result.stderr.splitlines(), strict=True):
        assert name in line


@pytest.mark.parametrize(
    ("text", "fail_on", "status"),
    [
        (PARTIAL, "missing", 0),
        (PARTIAL, "missing,incomplete", 3),
        (TEMPLATE, "placeholder", 3),
        ("Be nice.", "dead-pointer", 3),
        (pointer_to("rules.md"), "dead-pointer", 0),
        (WHOLE, "typo", 2),
    ],
)
def test_fail_on(text, fail_on, status):
    assert coc("check", "-", "--fail-on", fail_on, input=text).exit_code == status


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (pointer_to("https://github.com/acme/rules"), "The link was not followed"),
        (FINNISH, "cannot read this language"),
        (WHOLE.replace("insult", "insult\x1b[2J"), "line 11: - Do not insult\ufffd[2J anyone."),
        ("", "`comity coc init` adds one"),
    ],
)
def test_what_a_person_reads(project, text, said):
    assert said in coc("check", write_files(project, {COC: text}), color=True).stdout


def test_a_symbolic_link_is_followed_inside_the_repository(project):
    write_files(project, {"meta/rules.md": WHOLE, ".github/x": ""})
    (project / ".github" / COC).symlink_to("../meta/rules.md")
    assert checked(project)["file"] == "meta/rules.md"
    assert checked(project / ".github" / COC)["status"] == "complete"


@pytest.mark.parametrize(
    "target", ["../outside.md", "{root}/outside.md", "up/outside.md", COC, ".git/x.md", "README.md"]
)
def test_a_symbolic_link_to_anything_else_is_dead_and_never_written_through(project, target):
    write_files(project, {"../outside.md": WHOLE, ".git/x.md": WHOLE, "README.md": "Widget.\n"})
    template = write_files(project.parent, {"template.md": TEMPLATE}) / "template.md"
    (project / "up").symlink_to("..")
    (project / COC).symlink_to(target.format(root=project.parent))
    assert checked(project)["pointer"]["outcome"] == "dead"
    coc("init", project, "--force", "--template", template)
    assert not (project / COC).is_symlink()
    assert (project.parent / "outside.md").read_text() == WHOLE


def test_freshness_comes_from_git(project):
    def git(*arguments, year=2000):
        identity = [
            "-c",
            "user.name=a",
            "-c",
            "user.email=a@example.org",
            "-c",
            "commit.gpgsign=no",
        ]
        env = {**os.environ, "GIT_COMMITTER_DATE": f"{year}-01-01T00:00:00Z"}
        subprocess.run(["git", *identity, *arguments], cwd=project, env=env, check=True)

    git("init", "-q")
    for year, path in ((2020, "a"), (2021, COC), (2024, "b")):
        write_files(project, {path: WHOLE})
        git("add", path)
        git("commit", "-qm", path, year=year)
    assert checked(project)["freshness"] == pytest.approx(0.75, abs=0.01)
    git("clone", "-q", "--depth=1", project.as_uri(), "../shallow")
    assert checked(project.parent / "shallow")["freshness"] is None


def test_init_writes_a_code_that_passes_the_check(project, upstream):
    assert coc("init", project, "--contact", "mods@example.org").exit_code == 0
    assert checked(project)["remedy"] is None
    assert "mods@example.org" in (project / COC).read_text()


def test_init_asks_for_a_contact_and_a_dry_run_writes_nothing(project, upstream):
    result = coc("init", project, "--dry-run")
    assert result.stdout.startswith("# House rules")
    assert "needs a contact" in result.stderr
    assert list(project.iterdir()) == []


@pytest.mark.parametrize(("old", "status"), [(PARTIAL, 0), ("Be nice.", 0), ("# Rules\n", 1)])
def test_init_overwrites_only_when_asked(project, upstream, old, status):
    write_files(project, {"docs/coc.md": old})
    assert coc("init", project).exit_code == status
    assert (project / "docs/coc.md").read_text() == old
    assert coc("init", project, "--force").exit_code == 0
    assert checked(project)["status"] == "complete"
    assert not (project / COC).exists()


def test_init_never_replaces_a_readme_that_mentions_a_code(project, upstream):
    readme = "# Widgets\n\nMind our [code of conduct](https://acme.test/rules).\n"
    write_files(project, {"README.md": readme})
    assert "already refers" in coc("init", project).stdout and not (project / COC).exists()
    coc("init", project, "--force")
    assert (checked(project)["file"], (project / "README.md").read_text()) == (COC, readme)


def test_init_supplies_the_file_that_a_readme_links_to(project, upstream):
    write_files(project, {"README.md": pointer_to(COC)})
    coc("init", project)
    assert checked(project)["file"] == COC
    assert (project / "README.md").read_text() == pointer_to(COC)


@pytest.mark.parametrize(
    ("spoil", "said"),
    [(lambda file: file.write_text("Changed."), "checksum"), (lambda file: file.unlink(), "404")],
)
def test_a_bad_download_writes_nothing(project, upstream, spoil, said):
    spoil(upstream)
    result = coc("init", project)
    assert (result.exit_code, list(project.iterdir())) == (1, [])
    assert said in result.stderr


def test_an_unknown_language_names_the_known_ones(project, upstream):
    assert "choose from en" in coc("init", project, "--language", "xx").stderr
