"""Measure the analysis of codes of conduct on real files.

    python -m scripts.measure_conduct codes-of-conduct.tar.xz

The archive holds `language/project/file`. A third of the projects, chosen by a hash of the name,
is held out: the rules for versions were written without a look at those files.
"""

from __future__ import annotations

import hashlib
import json
import re
import subprocess
import sys
import tarfile
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

import click

from comity.conduct.analysis import analyse
from comity.conduct.inspection import status_of
from comity.conduct.settings import ConductSettings
from comity.conduct.values import Analysis, Kind
from comity.core.decoding import decode
from comity.core.flags import ALL_FLAGS

TABLE_III = (85.65, 87.30, 82.73, 27.66, 82.24, 91.29, 94.49, 98.56, 89.12, 82.30)
"""The percentage of files with each flag, in Cobos and Cánovas Izquierdo (2025)."""

VARIANTS: dict[str, Callable[[str], bytes]] = {
    "UTF-16": lambda text: text.encode("utf-16"),
    "Windows-1252": lambda text: text.encode("cp1252"),
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "CRLF": lambda text: re.sub(r"\r?\n", "\r\n", text).encode(),
    "upper case": lambda text: text.upper().encode(),
}
_ATTRIBUTION = re.compile(r"contributor[\s-]covenant|version[ /]\[?\d", re.I)


@dataclass(frozen=True)
class Sample:
    project: str
    text: str
    analysis: Analysis

    @property
    def held_out(self) -> bool:
        return hashlib.sha256(self.project.lower().encode()).digest()[0] % 3 == 0


def without_attribution(text: str) -> str:
    """The text without any line that names the Covenant or a version."""
    return "\n".join(line for line in text.splitlines() if not _ATTRIBUTION.search(line))


def version_figures(codes: Sequence[Sample]) -> Iterator[str]:
    pairs = Counter(
        (code.analysis.declared_version, analyse(without_attribution(code.text)).covenant_version)
        for code in codes
        if code.analysis.declared_version
    )
    right = sum(count for (declared, found), count in pairs.items() if declared == found)
    yield f"version as declared, without the attribution: {_share(right, pairs.total())}"
    for (declared, found), count in pairs.most_common():
        if declared != found:
            yield f"  declares {declared}, reads as {found or 'no Covenant'}: {count}"
    declaring = [code.analysis for code in codes if code.analysis.declared_version]
    same = sum(each.covenant_version == each.declared_version for each in declaring)
    yield f"version as declared, with the attribution: {_share(same, len(declaring))}"


def flag_figures(codes: Sequence[Sample]) -> Iterator[str]:
    for flag, published in zip(ALL_FLAGS, TABLE_III, strict=True):
        holding = Counter(_origin(code.analysis) for code in codes if flag in code.analysis.flags)
        origins = ", ".join(f"{count} {origin}" for origin, count in sorted(holding.items()))
        yield f"{flag}: {_share(holding.total(), len(codes))}, published {published}%; {origins}"


def variant_figures(samples: Sequence[Sample]) -> Iterator[str]:
    for name, encode in VARIANTS.items():
        same = tried = 0
        for sample in samples:
            try:
                data = encode(sample.text)
            except UnicodeEncodeError:
                continue
            tried += 1
            same += _result(analyse(decode(data, sample.project))) == _result(sample.analysis)
        yield f"same result, {name}: {_share(same, tried)}"


def time_one_call(files: Sequence[Path]) -> str:
    started = time.perf_counter()
    command = [sys.executable, "-m", "comity", "coc", "check", "--json", *map(str, files)]
    results = subprocess.run(command, stdout=subprocess.PIPE, check=True).stdout.splitlines()
    seconds = time.perf_counter() - started
    remedies = Counter(json.loads(line)["remedy"] or "no remedy" for line in results)
    proposed = ", ".join(f"{count} {remedy}" for remedy, count in remedies.most_common())
    return f"one call: {len(results)} results in {seconds:.1f} s; {proposed}"


def figures(samples: Sequence[Sample]) -> Iterator[str]:
    statuses = Counter(status_of(sample.analysis, ConductSettings()) for sample in samples)
    yield ", ".join(f"{count} {status}" for status, count in statuses.most_common())
    codes = [sample for sample in samples if sample.analysis.kind is Kind.CODE]
    yield from version_figures(codes)
    yield from flag_figures(codes)
    yield "flags by the paper's rule, in files of more than five lines:"
    yield from flag_figures([each for each in samples if len(each.text.splitlines()) > 5])


def _result(analysis: Analysis) -> dict[str, object]:
    """All of an analysis but the case of its link and the columns, which upper case can move."""
    evidence = [(each.flag, each.line) for each in analysis.evidence]
    return {**vars(analysis), "link": (analysis.link or "").lower(), "evidence": evidence}


def _origin(analysis: Analysis) -> str:
    if analysis.covenant_version is None:
        return "other"
    return "Covenant before 1.4" if analysis.covenant_version < "1.4" else "Covenant from 1.4"


def _share(part: int, whole: int) -> str:
    return f"{part} of {whole} ({part / whole:.1%})" if whole else "no files"


def _sample(file: Path) -> Sample:
    text = decode(file.read_bytes(), str(file))
    return Sample(file.parent.name, text, analyse(text))


@click.command(help=__doc__)
@click.argument("archive", type=click.Path(exists=True, dir_okay=False, path_type=Path))
def main(archive: Path) -> None:
    with tempfile.TemporaryDirectory() as folder, tarfile.open(archive) as tar:
        tar.extractall(folder, filter="data")
        files = sorted(path for path in Path(folder).rglob("*") if path.is_file())
        click.echo(time_one_call(files))
        samples = [_sample(file) for file in files]
    click.echo("\n".join(variant_figures(samples)))
    for name, part in (("held out", [each for each in samples if each.held_out]), ("all", samples)):
        click.echo(f"\n{name}: {len(part)} files")
        click.echo("\n".join(figures(part)))


if __name__ == "__main__":
    main()
