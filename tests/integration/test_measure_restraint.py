import json

import pytest
from click.testing import CliRunner

from comity.models.scorer import Scorer
from scripts.measure_restraint import main
from tests.samples import CALM, KIND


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
