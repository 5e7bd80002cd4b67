"""A text with what is known about it."""

from __future__ import annotations

import csv
import gzip
from dataclasses import dataclass
from pathlib import Path

from comity.core.flags import NEGATIVE_FLAGS

MODEL_LABELLED = Path(__file__).parents[2] / "data"

HARMLESS = dict.fromkeys(("breach", "toxic", "advert", *map(str, NEGATIVE_FLAGS)), 0.0)
"""The targets of a text that is known only to be no breach."""


@dataclass(frozen=True)
class Example:
    text: str
    targets: dict[str, float]
    """From 0 to 1, by head. A head that is left out is unknown, and is not trained."""


def read_rows(path: Path) -> list[dict[str, str]]:
    """Read a gzipped CSV file."""
    csv.field_size_limit(2**24)
    with gzip.open(path, "rt", encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))
