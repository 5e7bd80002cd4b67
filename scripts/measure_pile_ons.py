"""How often the pile-on detector fires in files of threads. It needs authors and times, no model.

python -m scripts.measure_pile_ons ARCHIVE.jsonl...
"""

from __future__ import annotations

import json
from collections import Counter
from datetime import datetime
from pathlib import Path
from typing import Any

import click

from comity.core.thread import Comment
from comity.policy.pile_on import latest_pile_on


def comment_of(fields: dict[str, Any]) -> Comment:
    written = fields.get("created_at")
    return Comment(
        "",
        "",
        fields.get("author"),
        datetime.fromisoformat(written) if written else None,
        association=fields.get("author_association"),
    )


@click.command()
@click.argument("files", nargs=-1, required=True, type=click.Path(exists=True, path_type=Path))
def main(files: tuple[Path, ...]) -> None:
    """Without an `author_association`, everyone counts as a stranger, so those are apart."""
    threads: Counter[str] = Counter()
    fired: Counter[str] = Counter()
    for file in files:
        for thread in map(json.loads, file.read_bytes().splitlines()):
            comments = [comment_of(each) for each in thread["comments"]]
            if not any(each.author and each.created_at for each in comments):
                continue
            group = "sampled" if thread.get("sampled") else "selected"
            group += "" if any(each.association for each in comments) else ", no associations"
            threads[group] += 1
            if found := latest_pile_on(comments[1:], comments[0].author):
                fired[group] += 1
                click.echo(f"{group}\t{thread['id']}\t{len(found.arrivals)}\t{thread['title']!a}")
    for group, count in sorted(threads.items()):
        click.echo(f"{group}: {fired[group]:,} of {count:,} threads")


if __name__ == "__main__":
    main()
