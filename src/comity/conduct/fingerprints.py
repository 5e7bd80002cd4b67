"""Fingerprints of the Contributor Covenant: hashes of runs of words, in place of its text."""

from __future__ import annotations

import json
import zlib
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

from comity.core.flags import Flag

RUN = 4
"""The number of words in a run."""


@dataclass(frozen=True)
class Fingerprint:
    """One version of the Covenant in one language."""

    version: str
    language: str
    runs: frozenset[int]
    flags: Mapping[Flag, frozenset[int]]
    """For a translation, the runs of the item that states each flag."""


def hash_runs(words: Sequence[str]) -> list[int]:
    """The hash of the run that starts at each word."""
    starts = range(len(words) - RUN + 1)
    return [zlib.crc32(" ".join(words[start : start + RUN]).encode()) for start in starts]


@cache
def shipped() -> tuple[Fingerprint, ...]:
    """The fingerprints that `scripts/build_fingerprints.py` made, oldest version first."""
    return loads(files("comity.conduct").joinpath("fingerprints.json").read_text("utf-8"))


def dumps(fingerprints: Iterable[Fingerprint]) -> str:
    entries = [
        {
            "version": fingerprint.version,
            "language": fingerprint.language,
            "runs": _pack(fingerprint.runs),
            "flags": {flag: _pack(runs) for flag, runs in fingerprint.flags.items()},
        }
        for fingerprint in fingerprints
    ]
    return json.dumps(entries, indent=1) + "\n"


def loads(text: str) -> tuple[Fingerprint, ...]:
    return tuple(
        Fingerprint(
            entry["version"],
            entry["language"],
            _unpack(entry["runs"]),
            {Flag(flag): _unpack(runs) for flag, runs in entry["flags"].items()},
        )
        for entry in json.loads(text)
    )


def _pack(runs: frozenset[int]) -> str:
    return " ".join(f"{run:08x}" for run in sorted(runs))


def _unpack(text: str) -> frozenset[int]:
    return frozenset(int(run, 16) for run in text.split())
