"""The workflow templates and the first config, filled in for one repository."""

from __future__ import annotations

import json
import re
from pathlib import Path
from typing import Literal

from comity.policy.config import Mode
from comity.setup.origin import PLACEHOLDER, Origin
from comity.setup.workflows import FOLDER

Template = Literal["all-in-one", "observe-only", "code-of-conduct", "chained", "manual"]

FILES: dict[Template, dict[str, str]] = {
    "all-in-one": {"comity": "all-in-one", "comity-schedule": "schedule", "comity-forks": "forks"},
    "chained": {"comity": "chained", "comity-schedule": "schedule", "comity-forks": "forks"},
    "observe-only": {
        "comity": "observe-only",
        "comity-schedule": "observe-only-schedule",
        "comity-forks": "observe-only-forks",
    },
    "code-of-conduct": {"comity": "code-of-conduct", "comity-schedule": "code-of-conduct-schedule"},
    "manual": {"comity-manual": "manual"},
}
"""For each template, the workflows that it consists of, and the file that each is a copy of."""

_PACKAGE = Path(__file__).parents[1]
_IN_WHEEL = _PACKAGE / "workflows-templates"
_IN_CHECKOUT = _PACKAGE.parents[1] / "workflows-templates"
_USES = re.compile(rf"(?<=uses: ){PLACEHOLDER.repository}(\S*)@{PLACEHOLDER.ref}")
_BRANCHES = "branches: [main, master]"
_CONFIG = """\
# Comity's settings. All are optional: see docs/configuration.md in Comity's repository.

# observe only records. advise also alerts you in private, and writes nothing here.
# assist also reacts, labels and reminds. enforce also hides.
mode: {mode}

# ignore:
#   users: [a-login]
#   labels: [a-label]
"""


def workflow_texts(
    template: Template, origin: Origin, default_branch: str | None
) -> dict[str, str]:
    """Each of the template's files, by its path in the repository."""
    return {
        f"{FOLDER}/{file}.yml": _filled(name, origin, default_branch)
        for file, name in FILES[template].items()
    }


def leftovers(template: Template) -> set[str]:
    """The files that went with the workflow which this template replaces, and do not with it."""
    files = FILES[template]
    others = FILES["all-in-one"].keys() - files.keys() if "comity" in files else ()
    return {f"{FOLDER}/{file}.yml" for file in others}


def _filled(template: str, origin: Origin, default_branch: str | None) -> str:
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
