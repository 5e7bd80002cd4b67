"""Rebuild the fingerprints by which Comity recognises the Contributor Covenant.

    python -m scripts.build_fingerprints FOLDER

FOLDER holds upstream's texts, named as `1.4.md` or `2.1.es.md`. Only hashes are written.
"""

from __future__ import annotations

import re
from pathlib import Path

import click

from comity.conduct import fingerprints
from comity.conduct.document import Document
from comity.conduct.fingerprints import Fingerprint, hash_runs
from comity.conduct.versions import ENGLISH
from comity.core.flags import ALL_FLAGS

SHIPPED = Path(fingerprints.__file__).with_suffix(".json")
_NAME = re.compile(r"(\d\.\d)(?:\.([a-z-]+))?\.md")
_ITEM = re.compile(r"^[*-] .*(?:\n +\S.*)*", re.M)


def fingerprint(text: str, version: str, language: str) -> Fingerprint:
    """Hash a text up to its attribution. A translation must list the ten flags in order."""
    paragraphs = text.split("\n\n")
    credits = (i for i, each in enumerate(paragraphs) if "contributor-covenant.org" in each)
    body = "\n\n".join(paragraphs[: next(credits, None)])
    if language == ENGLISH:
        return Fingerprint(version, language, _runs(body), {})
    items = _ITEM.findall(body)
    if len(items) != len(ALL_FLAGS):
        raise click.ClickException(f"{version} in {language} lists {len(items)} items, not ten")
    flags = dict(zip(ALL_FLAGS, map(_runs, items), strict=True))
    return Fingerprint(version, language, _runs(body), flags)


def build(folder: Path) -> list[Fingerprint]:
    names = filter(None, (_NAME.fullmatch(path.name) for path in sorted(folder.iterdir())))
    return [
        fingerprint((folder / name[0]).read_text("utf-8"), name[1], name[2] or ENGLISH)
        for name in names
    ]


def _runs(text: str) -> frozenset[int]:
    return frozenset(hash_runs(Document(text).words))


@click.command(help=__doc__)
@click.argument("folder", type=click.Path(exists=True, file_okay=False, path_type=Path))
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), default=SHIPPED)
def main(folder: Path, output: Path) -> None:
    built = build(folder)
    if not built:
        raise click.ClickException(f"{folder} holds no text named as 1.4.md or 2.1.es.md")
    output.write_text(fingerprints.dumps(built), "utf-8")
    click.echo(f"Wrote {len(built)} fingerprints to {output}")


if __name__ == "__main__":
    main()
