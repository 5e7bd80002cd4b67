"""A private repository on the fake GitHub, whose long history is copied from a few real runs."""

from __future__ import annotations

import base64
import random
import re
import sqlite3
import struct
from collections.abc import Iterator, MutableMapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import replace
from datetime import datetime, timedelta
from functools import cache
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from comity.analysis.analysts import Analysts
from comity.analysis.contribution.builtin import BuiltinJudge
from comity.analysis.derailment.builtin import BuiltinForecaster
from comity.ledger import state
from comity.ledger.store import Ledger, stamp
from comity.models.builtin import BuiltinModel
from comity.models.reading import Reading
from tests.conduct_samples import WHOLE
from tests.fake_github import FakeGitHub
from tests.fake_github.workflow import Workflow
from tests.samples import CALM, INSULT, KIND, PLAIN

SAMPLE = 125
"""The events that really run: at 500 comments a day, as many as lie between two sweeps."""

_THREAD_LENGTH = 5
_NUMBERED = re.compile(r" \(\d+\)$")
_VARYING = re.compile(
    r'(?P<packed>(?<="packed":")[^"]+)|(?P<hash>(?<![\w.])[0-9a-f]{16,32}\b)|(?P<decimal>(?<=0\.\d)\d+)'
    r"|(?P<time>(?<=T\d\d:)\d\d:\d\d(?:\.\d+)?)"
    r"|(?P<id>(?:(?<=comment-)|(?<=Comment_)|(?<=Issue_)|(?<=widgets#)|(?<=/issues/))\d+)"
)


@cache
def _real_model() -> BuiltinModel:
    return BuiltinModel(readings={})


class _ScriptedModel(BuiltinModel):
    """Reads `TEXT (7)` as the real model read `TEXT`, with other last digits."""

    def read(self, bodies: Sequence[str]) -> list[Reading]:
        known = {} if self._readings is None else self._readings
        for body in (body for body in bodies if self.key(body) not in known):
            [real] = _real_model().read([_NUMBERED.sub("", body)])
            noise = random.Random(body)
            scores = {
                head: round(score * noise.uniform(0.98, 1), 4)
                for head, score in real.scores.items()
            }
            known[self.key(body)] = replace(real, scores=scores)
        return [known[self.key(body)] for body in bodies]

    def fitted(self, name: str) -> dict[str, Any]:
        return _real_model().fitted(name)

    def sentences(self, body: str) -> list[tuple[str, Reading]]:
        return [(body, self.read([body])[0])]


def _scripted(_choice: object, _warn: object, readings: MutableMapping[str, Reading]) -> Analysts:
    model = _ScriptedModel(readings=readings)
    return Analysts(model, BuiltinJudge(model), BuiltinForecaster(model))


@contextmanager
def repository() -> Iterator[tuple[Any, Any, Path]]:
    """The fake, a workflow with scripted readings, and a scratch folder."""
    with FakeGitHub() as github, TemporaryDirectory() as scratch:
        github.private[github.repository] = True
        github.files["CODE_OF_CONDUCT.md"] = WHOLE.encode()
        workflow = Workflow(github, Path(scratch), load_analysts=_scripted)
        workflow.environment = {"COMITY_SLACK_WEBHOOK": f"{github.url}/webhooks/slack"}
        yield github, workflow, Path(scratch)


class History:
    """Runs `SAMPLE` events, and then makes any number of records that are shaped like theirs."""

    def __init__(self) -> None:
        with repository() as (github, workflow, _):
            for number in range(SAMPLE):
                usual = (CALM[number % len(CALM)][1], PLAIN)[number % 7 == 0]
                text = {31: KIND, 62: INSULT, 93: KIND}.get(number, usual)
                words = (f"user-{number * 7 % 40}", f"{text} ({number})")
                is_new = number % _THREAD_LENGTH == 0
                event = github.open(*words) if is_new else github.reply(github.topics[-1], *words)
                workflow.run(event)
            self.delta_sizes = [len(artifact.content) for artifact in github.artifacts]
            with closing(
                sqlite3.connect(workflow.run(github.event("push")).state / state.LEDGER)
            ) as db:
                self._rows = db.execute(
                    "SELECT kind, thread, comment, subject, lasting, confidential, body "
                    "FROM records WHERE thread LIKE '%#%' OR kind = 'reading' ORDER BY at"
                ).fetchall()
        self._copies = count(1)
        self._random = random.Random(0)

    def write(self, path: Path, comments: int, start: datetime, end: datetime) -> Path:
        """A ledger file with the records of that many comments, spread over that time."""
        path.unlink(missing_ok=True)
        Ledger(path).close()
        copies = round(comments / SAMPLE)
        step = (end - start) / (copies * len(self._rows))
        with closing(sqlite3.connect(path)) as db, db:
            for copy in range(copies):
                rows = self._copy(start + copy * len(self._rows) * step, step)
                db.executemany("INSERT INTO records VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)", rows)
        return path

    def _copy(self, start: datetime, step: timedelta) -> Iterator[tuple[object, ...]]:
        """Every id, hash, time and score differs, so that copies compress no better than news."""
        noise, offset = self._random, next(self._copies) * 10_000
        hashes: dict[str, str] = {}

        def vary(found: re.Match[str]) -> str:
            old = found[0]
            match found.lastgroup:
                case "packed":
                    scores = [
                        round(noise.random() ** 4, 4)
                        for _ in range(len(base64.b64decode(old)) // 4)
                    ]
                    return base64.b64encode(struct.pack(f"<{len(scores)}f", *scores)).decode()
                case "hash":
                    return hashes.setdefault(old, noise.randbytes(len(old) // 2).hex())
                case "decimal":
                    return str(noise.randrange(10 ** len(old))).zfill(len(old))
                case "time":
                    return f"{noise.randrange(60):02}:{noise.randrange(60):02}"
            return str(int(old) + offset)

        for number, (kind, *key, lasting, confidential, body) in enumerate(self._rows):
            *key, body = (_VARYING.sub(vary, text) for text in (*key, body))
            at = stamp(start + number * step)
            yield kind, *key, at, noise.randbytes(12), lasting, confidential, body
