"""Renders what Comity says, from Jinja templates in a sandbox.

A public message is given no login and no user's words, so no template can repeat them.
"""

from __future__ import annotations

from collections.abc import Mapping
from importlib.resources import files
from typing import Any

from comity.core.languages import ENGLISH
from comity.core.sandbox import sandbox

LONGEST = 20_000

_ALERT = {
    "finding": "breach",
    "thread": "owner/name#1",
    "title": "A title",
    "url": "https://github.com/owner/name/issues/1",
    "author": "login",
    "flags": ["F7"],
    "behaviours": ["insulting or derogatory comments"],
    "reasons": ["A reason"],
    "probability": 0.5,
    "level": "tense",
    "summary": "A summary.",
    "covered": True,
    "done": ["added a label"],
    "model": "a model",
    "case": "https://github.com/owner/desk/issues/1",
}
_CODE = {"path": "`CODE_OF_CONDUCT.md`", "version": "2.1", "old_version": "1.3"}
_PULL_REQUEST = {
    **_CODE,
    "contact": "`conduct@example.org`",
    "contact_kept": True,
    "needs_contact": False,
    "dropped": "A sentence.",
}
_SUGGESTIONS = [{"flag": "F1", "label": "empathy and kindness", "wording": "Be kind."}]
_ISSUE = {
    **_CODE,
    "placeholder_line": 1,
    "no_reporting": False,
    "link": "`https://example.org`",
    "symlink": False,
    "encouraged": _SUGGESTIONS,
    "unacceptable": _SUGGESTIONS,
}
EXAMPLES: dict[str, dict[str, Any]] = {
    "reminder": {"repository": "owner/name", "trigger": "technical disagreement", "language": "en"},
    "cooled": {"repository": "owner/name", "language": "en"},
    "withdrawn": {"language": "en"},
    "usage": {},
    "thanks": {
        "repository": "owner/name",
        "url": "https://github.com/owner/name/issues/1",
        "flag": "F1",
        "behaviour": "empathy and kindness",
        "newcomer": True,
        "text": "",
        "language": "en",
    },
    "alert_subject": _ALERT,
    "alert": _ALERT,
    "pile_on": {"thread": _ALERT["thread"], "strangers": 8, "case": _ALERT["case"]},
    "unread": {"thread": _ALERT["thread"], "level": "tense", "comments": 2, "case": _ALERT["case"]},
    "add": _PULL_REQUEST,
    "update": _PULL_REQUEST,
    "improve": _ISSUE,
    "pointer": _ISSUE,
    "blocked": {
        "path": _CODE["path"],
        "old_version": "1.3",
        "obstacle": "Issues are turned off.",
        "branch_url": "https://github.com/owner/name/compare/branch",
    },
}
"""Each message's variables."""


def check(name: str, source: str) -> None:
    """Raise ValueError unless the template renders, and uses only the message's variables."""
    from jinja2 import meta

    try:
        unknown = meta.find_undeclared_variables(sandbox().parse(source)) - EXAMPLES[name].keys()
        text = "" if unknown else _render(source, EXAMPLES[name])
    except Exception as error:  # A template's expressions can raise anything.
        raise ValueError(f"the template does not render: {error}") from error
    if unknown:
        known = ", ".join(EXAMPLES[name])
        raise ValueError(f"the template uses `{min(unknown)}`, but its variables are {known}")
    if not source.strip() or len(text) >= LONGEST:
        raise ValueError(f"a message must have from 1 to {LONGEST:,} characters")


def render(name: str, source: str | None, variables: Mapping[str, Any]) -> str:
    """By the project's template, or by Comity's own if there is none or it gives nothing."""
    try:
        text = _render(source, variables) if source else ""
    except Exception:  # It rendered the examples, and has failed on a branch that they missed.
        text = ""
    return text or _render(_shipped(name, variables.get("language", ENGLISH)), variables)


def _shipped(name: str, language: str) -> str:
    """In English where Comity has no wording in the language."""
    folder = files(__package__) / "templates"
    if language != ENGLISH:
        import yaml

        translations = yaml.safe_load((folder / "translations.yml").read_text(encoding="utf-8"))
        if language in translations:
            return str(translations[language][name])
    return (folder / f"{name}.j2").read_text(encoding="utf-8")


def _render(source: str, variables: Mapping[str, Any]) -> str:
    text = ""
    for piece in sandbox().from_string(source).generate(variables):
        text += piece
        if len(text) >= LONGEST:
            return text[:LONGEST]
    return text.strip()
