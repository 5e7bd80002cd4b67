"""Checks which kinds of breach the code of conduct in a checkout leaves out."""

from __future__ import annotations

from collections.abc import Iterator
from pathlib import Path

from comity.conduct.local import LocalInspector
from comity.core.errors import ComityError
from comity.core.flags import ALL_FLAGS, NEGATIVE_FLAGS
from comity.setup.result import CheckResult


def check_conduct(root: Path) -> Iterator[CheckResult]:
    try:
        inspection, _ = LocalInspector().path(str(root))
    except ComityError as error:
        yield CheckResult("conduct", "skipped", str(error))
        return
    if not inspection.in_force:
        return
    path, missing = inspection.in_force.path, inspection.code.missing_flags
    gaps = [f"{flag.label} ({flag})" for flag in NEGATIVE_FLAGS if flag in missing]
    # As in a run, a text that holds no flag at all is no usable code, and so limits nothing.
    if not gaps or len(missing) == len(ALL_FLAGS):
        yield CheckResult("conduct", "ok", f"With {path}, Comity can act on every kind of breach.")
        return
    yield CheckResult(
        "conduct",
        "warning",
        f"{path} does not cover {'; '.join(gaps)}. "
        "Such a breach is reported in private, but never hidden, and leads to no lock.",
        "Add what it lacks: `comity coc check .` shows the gaps.",
    )
