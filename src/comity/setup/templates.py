"""The workflow templates and the first config, filled in for one repository."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Literal

from comity.policy.config import Mode
from comity.setup.origin import PLACEHOLDER, Origin

Template = Literal["all-in-one", "observe-only", "code-of-conduct", "chained", "manual"]

_PACKAGE = Path(__file__).parents[1]
_IN_WHEEL = _PACKAGE / "workflows-templates"
_IN_CHECKOUT = _PACKAGE.parents[1] / "workflows-templates"
_USES = re.compile(rf"(?<=uses: ){PLACEHOLDER.repository}(\S*)@{PLACEHOLDER.ref}")
_BRANCHES = "branches: [main, master]"
_CONFIG = """\
# Comity's settings. All are optional: see docs/configuration.md in Comity's repository.

# observe only records. assist reacts, labels, reminds and alerts. enforce also hides.
mode: {mode}

# ignore:
#   users: [a-login]
#   labels: [a-label]
"""


def workflow_path(template: Template) -> str:
    """The manual workflow can stand beside any other."""
    return f".github/workflows/comity{'-manual' if template == 'manual' else ''}.yml"


def workflow_text(template: Template, origin: Origin, default_branch: str | None) -> str:
    folder = _IN_WHEEL if _IN_WHEEL.is_dir() else _IN_CHECKOUT
    text = (folder / f"{template}.yml").read_text(encoding="utf-8")
    text = _USES.sub(lambda found: f"{origin.repository}{found[1]}@{origin.ref}", text)
    if default_branch in (None, "main", "master"):
        return text
    pattern = re.sub(r"[+!]", r"\\\g<0>", str(default_branch))
    return text.replace(_BRANCHES, f"branches: [{json.dumps(pattern, ensure_ascii=False)}]")


def config_text(mode: Mode, origin: Origin) -> str:
    """Its first line lets an editor complete and check the keys."""
    schema = (
        f"https://raw.githubusercontent.com/{origin.repository}/{origin.ref}"
        "/schema/comity.schema.json"
    )
    header = "" if origin == PLACEHOLDER else f"# yaml-language-server: $schema={schema}\n"
    return header + _CONFIG.format(mode=mode)
