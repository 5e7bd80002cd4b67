"""The dashboard: one page that holds its own style, script and data, and may fetch nothing."""

from __future__ import annotations

import base64
import hashlib
import re
from collections import Counter, deque
from collections.abc import Iterable
from datetime import UTC, datetime
from importlib.resources import files
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined

from comity.core.flags import NEGATIVE_FLAGS, POSITIVE_FLAGS
from comity.history.recorded_thread import repository_of
from comity.ledger.records import Record
from comity.models.heads import TONES
from comity.report import audit, charts, tables, wording
from comity.report.cases import RECENT
from comity.report.overview import Overview
from comity.report.trends import day_label

FILE = "comity-report.html"
MOST_RECORDS = 200_000
"""The page holds the newest of the audit trail. CSV and JSON hold all of it."""

_LINK = re.compile(r"https?://[^\s/\\\x00-\x1f][^\s\x00-\x1f]*", re.IGNORECASE | re.ASCII)


def render(overview: Overview, trail: Iterable[Record]) -> str:
    """It holds threads' titles, but no login and no comment's text."""
    style, script = _asset("dashboard.css"), _asset("dashboard.js")
    return (
        _environment()
        .get_template("dashboard.html.j2")
        .render(
            overview=overview,
            trend=overview.trend,
            name=_name(overview),
            cases={case.id: case for case in overview.cases},
            sequels=Counter(each.sequel for each in overview.reminders),
            style=style,
            script=script,
            policy=_policy(style, script),
            data=_data(overview, trail),
        )
    )


def link(url: str | None) -> str | None:
    """An address from a file can be anything, so only http and https become links."""
    return url if url and _LINK.fullmatch(url) else None


def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("comity.report", "page"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    environment.filters |= {
        "link": link,
        "day": day_label,
        "counted": wording.counted,
        "number": "{:,}".format,
        "place": "{:.2f}".format,
        "percent": "{:.0%}".format,
    }
    environment.globals |= {
        "charts": charts,
        "wording": wording,
        "RECENT": RECENT,
        "BREACHES": {flag.value: flag.label for flag in NEGATIVE_FLAGS},
        "VIRTUES": {flag.value: flag.label for flag in POSITIVE_FLAGS},
        "TONES": {tone: tone.replace("_", " ") for tone in TONES},
    }
    return environment


def _asset(name: str) -> str:
    return (files("comity.report") / "page" / name).read_text(encoding="utf-8")


def _policy(style: str, script: str) -> str:
    def only(source: str) -> str:
        return f"'sha256-{base64.b64encode(hashlib.sha256(source.encode()).digest()).decode()}'"

    return (
        f"default-src 'none'; style-src {only(style)}; script-src {only(script)}; img-src data:; "
        "base-uri 'none'; form-action 'none'; require-trusted-types-for 'script'"
    )


def _name(overview: Overview) -> str:
    """The repository, or the owner of several."""
    repositories = {repository_of(case.id) or "" for case in overview.cases}
    owners = {repository.partition("/")[0] for repository in repositories}
    return min(repositories) if len(repositories) == 1 else min(owners) if len(owners) == 1 else ""


def _data(overview: Overview, trail: Iterable[Record]) -> dict[str, Any]:
    """The two long tables, which the script pages. A text that recurs is held once, by number."""
    texts: dict[str, int] = {}

    def number(text: str | None) -> int:
        return texts.setdefault(text or "", len(texts))

    threads = [
        [
            *(number(row[name]) for name in ("id", "title", "state", "attention", "level")),
            *map(number, (link(row["url"]), row["incivility_level"], row["summary"])),
            *(row[name] for name in ("comments", "breaches", "probability", "incivility")),
            number((row["active_at"] or "")[:10]),
        ]
        for row in tables.thread_rows(overview)
    ]
    newest: deque[tuple[str, ...]] = deque(maxlen=MOST_RECORDS)
    total = 0
    for record in trail:
        total += 1
        place = (record.kind, record.thread, record.comment)
        newest.append((_minute(record.at), *place, audit.describe(record)))
    records = [list(map(number, fields)) for fields in reversed(newest)]
    return {"texts": list(texts), "threads": threads, "records": records, "total": total}


def _minute(moment: datetime) -> str:
    return moment.astimezone(UTC).isoformat(" ", "minutes")[:16]
