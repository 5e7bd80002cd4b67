"""The dashboard: one page that holds its own style, script and data, and may fetch nothing."""

from __future__ import annotations

import base64
import hashlib
from collections import Counter
from collections.abc import Iterable
from importlib.resources import files

from jinja2 import Environment, PackageLoader, StrictUndefined

from comity.core.flags import NEGATIVE_FLAGS, POSITIVE_FLAGS
from comity.history.recorded_thread import repository_of
from comity.ledger.records import Record
from comity.models.heads import TONES
from comity.report import charts, comparison, listings, rounding, wording
from comity.report.cases import RECENT
from comity.report.overview import Overview
from comity.report.trends import ENOUGH, day_label

FILE = "comity-report.html"
MOST_RECORDS = 200_000
"""The page holds the newest of the audit trail. CSV and JSON hold all of it."""

_SCRIPTS = ("search.js", "address.js", "listing.js", "dashboard.js")


def render(overview: Overview, trail: Iterable[Record]) -> str:
    """It holds threads' titles, but no login and no comment's text."""
    style = _asset("dashboard.css")
    script = "\n".join(('"use strict";', *map(_asset, _SCRIPTS)))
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
            data=listings.data_of(overview, trail, MOST_RECORDS),
        )
    )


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
        "link": listings.link,
        "day": day_label,
        "counted": wording.counted,
        "number": "{:,}".format,
        "place": "{:.2f}".format,
        "percent": lambda share: f"{100 * share:g}%",
    }
    environment.globals |= {
        "charts": charts,
        "comparison": comparison,
        "listings": listings,
        "rounding": rounding,
        "wording": wording,
        "ENOUGH": ENOUGH,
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
