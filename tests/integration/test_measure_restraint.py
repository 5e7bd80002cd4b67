import csv
import gzip
import json

import pytest
from click.testing import CliRunner

from comity.models.scorer import Scorer
from scripts.measure_restraint import derailing_threads, main
from tests.samples import CALM, HOT, INSULT, KIND


def test_it_counts_the_sampled_threads_and_scores_them_once(tmp_path, monkeypatch):
    comments = [{"author": author, "body": body} for author, body in (*CALM, ("cy", KIND))]
    threads = [{"id": n, "sampled": n == 1, "comments": comments} for n in (1, 2)]
    (file := tmp_path / "threads.jsonl").write_text("\n".join(map(json.dumps, threads)))
    arguments = [str(file), "--sampled", "--show=5", f"--state={tmp_path / 'scores'}"]
    first = CliRunner().invoke(main, arguments, catch_exceptions=False).stdout
    assert "1 of 5 (20.00%)" in first and f"- {KIND}" in first
    for method in ("read", "sentences"):
        monkeypatch.setattr(Scorer, method, lambda *_: pytest.fail("a text was scored"))
    assert CliRunner().invoke(main, arguments, catch_exceptions=False).stdout == first


def test_a_derailing_thread_is_replayed_without_its_toxic_comment(tmp_path):
    rows = [
        (issue, f"{issue}-{place}", "Export fails", author, body, int(body == INSULT))
        for issue, turns in (("1", CALM), ("2", HOT))
        for place, (author, body) in enumerate((*turns, ("cy", INSULT)))
    ]
    names = ("heated-comments", "heated-threads", "threads-sudden", "threads-ordinary")
    for name, content in {**dict.fromkeys(names, ()), "threads-derailed": rows}.items():
        with gzip.open(tmp_path / f"{name}.csv.gz", "wt", newline="") as file:
            head = ("issue_id", "comment_unique_id", "title", "speaker", "text", "toxic")
            csv.writer(file).writerows((head, *content))
    assert {len(thread.comments) for thread in derailing_threads(tmp_path)} == {len(CALM), len(HOT)}
    printed = CliRunner().invoke(main, [f"--derailing={tmp_path}"], catch_exceptions=False).stdout
    [line] = [line for line in printed.splitlines() if "a label or an alert" in line]
    assert "1 of 2" in line
