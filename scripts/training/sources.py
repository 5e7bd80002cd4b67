"""The public data that `data/sources.json` lists, checked against its checksums."""

from __future__ import annotations

import hashlib
import json
from pathlib import Path

import click

from scripts.training.archives import read_archives, with_outcome
from scripts.training.case import Case
from scripts.training.example import MODEL_LABELLED
from scripts.training.github import read_cases
from scripts.training.labels import archive_grades


def manifest() -> list[dict[str, str]]:
    sources: list[dict[str, str]] = json.loads((MODEL_LABELLED / "sources.json").read_text("utf-8"))
    return sources


def verify(data: Path) -> None:
    """A file that is missing stops the build. One that differs only gives other weights."""
    for source in manifest():
        path = data / source["file"]
        if not path.is_file():
            raise click.ClickException(f"{path} is missing: see docs/training.md")
        if hashlib.sha256(path.read_bytes()).hexdigest() != source["sha256"]:
            click.echo(f"{path} is not the file that the shipped weights were made from", err=True)


def read_all(data: Path) -> list[Case]:
    verify(data)
    grades = archive_grades()
    archived = [with_outcome(case, grades) for case in read_archives(data / "archives")]
    return read_cases(data / "github") + archived
