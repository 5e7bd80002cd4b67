"""Times a fresh process, as a runner starts one."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import time
from collections.abc import Sequence
from dataclasses import astuple, dataclass
from pathlib import Path


@dataclass(frozen=True)
class Run:
    first: float
    last: float
    """Seconds from the start to the first and the last line of output."""
    megabytes: float
    """Peak resident memory."""


def run(command: Sequence[str | Path]) -> Run:
    """A child's peak memory starts at its parent's, so a small process does the measuring."""
    return Run(*json.loads(subprocess.check_output([sys.executable, "-I", __file__, *command])))


def _measure(command: Sequence[str]) -> Run:
    start = time.perf_counter()
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL) as process:
        lines = [time.perf_counter() - start for _ in process.stdout or ()]
        _, status, usage = os.wait4(process.pid, 0)
    if status or not lines:
        raise RuntimeError(f"{' '.join(command)} failed")
    return Run(lines[0], lines[-1], usage.ru_maxrss * 1024 / 1e6)


def best(commands: Sequence[Sequence[str | Path]], times: int) -> list[Run]:
    """Each one's quickest run. They take turns, so that a slow spell of the machine hits all."""
    rounds = [list(map(run, commands)) for _ in range(times)]
    return [min(runs, key=lambda each: each.last) for runs in zip(*rounds, strict=True)]


if __name__ == "__main__":
    print(json.dumps(astuple(_measure(sys.argv[1:]))))
