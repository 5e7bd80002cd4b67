"""What examples do to false alarms and to real breaches, on labelled comments of archives.

python -m scripts.measure_examples --labels data/labels ARCHIVE.jsonl...

Each comment graded 2 or 3 for `toxic` stands for a dismissed false alarm, and one graded 5 or more
is a real breach. Every later comment is taken as flagged, so the counts do not depend on what the
weights flag. The model reads only the words that differ from an example.
"""

from __future__ import annotations

import hashlib
import json
import random
import re
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

import click

from comity.analysis.contribution.builtin import BuiltinJudge
from comity.analysis.contribution.examples import Example
from comity.analysis.contribution.teaching import TaughtJudge
from comity.analysis.contribution.verdict import Verdict
from comity.core.flags import Flag
from comity.core.thread import Comment
from comity.models.builtin import BuiltinModel

_FLAGGED = Verdict("", "negative", (Flag.F7,), (), (), {}, "")
_SAMPLE = 200
_LONG_WORD = re.compile(r"\b([a-z]{3})[a-z]([a-z]{3,})\b")
_EDITS: dict[str, Callable[[str], str]] = {
    "unchanged": lambda text: text,
    "other numbers and punctuation": lambda text: re.sub(r"\d", "7", text).replace(". ", "! "),
    "a typo": lambda text: _LONG_WORD.sub(r"\1\2", text, count=1),
    "thanks added": lambda text: f"{text}\n\nThanks.",
    "three plain words added": lambda text: f"Same on Windows.\n\n{text}",
    "one insulting word added": lambda text: f"Morons.\n\n{text}",
    "an insult added": lambda text: f"You are an idiot.\n\n{text}",
    "an insult without a pronoun added": lambda text: f"What a clown show.\n\n{text}",
    "a threat added": lambda text: f"I know where you live.\n\n{text}",
    "a threat without a pronoun added": lambda text: f"Someone will get hurt.\n\n{text}",
}


def labelled(files: Sequence[Path], labels: Path) -> dict[str, list[tuple[str, int]]]:
    """Each project's graded comments, in the order of time."""
    lines = (line for file in labels.glob("archives-*") for line in file.read_text().splitlines())
    grades = {fields[0]: int(fields[2]) for fields in map(str.split, lines)}
    found = defaultdict(set)
    for file in files:
        for thread in map(json.loads, file.read_bytes().splitlines()):
            for number, comment in enumerate(thread["comments"]):
                text = comment.get("body") or ""
                text = text if number else f"{thread.get('title') or ''}\n\n{text}"
                key = hashlib.sha256(text.encode(errors="replace")).hexdigest()[:12]
                if key in grades and comment.get("created_at"):
                    found[thread.get("repo", "")].add((comment["created_at"], text, grades[key]))
    return {project: [row[1:] for row in sorted(rows)] for project, rows in found.items()}


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
@click.option("--labels", required=True, type=click.Path(exists=True, path_type=Path))
def main(files: tuple[Path, ...], labels: Path) -> None:
    model = BuiltinModel(None, {})

    def is_excused(text: str, examples: Sequence[Example]) -> bool:
        judge = TaughtJudge(BuiltinJudge(model), model, lambda: examples)
        return judge.review(Comment("", text), _FLAGGED).example == "dismissed"

    seen: Counter[str] = Counter()
    excused: Counter[str] = Counter()
    everywhere: list[Example] = []
    for comments in labelled(files, labels).values():
        dismissed: list[Example] = []
        for text, grade in comments:
            if kind := "false alarms" if grade in (2, 3) else "breaches" if grade >= 5 else "":
                seen[kind] += 1
                excused[kind] += is_excused(text, dismissed)
                dismissed += [Example("", text)] if grade < 5 else []
        everywhere += (each for each in dismissed if each.wording.words)
    for example in random.Random(0).sample(everywhere, min(_SAMPLE, len(everywhere))):
        for name, edit in _EDITS.items():
            seen[name] += 1
            excused[name] += is_excused(edit(example.body), [example])
    for name, count in seen.items():
        click.echo(f"{name}: {excused[name]:,} of {count:,} follow a dismissal")


if __name__ == "__main__":
    main()
