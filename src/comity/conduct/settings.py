"""What a project can choose about its code of conduct."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field

from comity.conduct.versions import ENGLISH, VERSIONS
from comity.core.errors import InputError

PROPOSABLE_VERSIONS = ("2.1", "3.0")


@dataclass(frozen=True)
class ConductSettings:
    version: str = "2.1"
    """The Contributor Covenant that is proposed."""
    oldest_version: str = "1.4"
    """The oldest Covenant that is not outdated."""
    language: str = ENGLISH
    """The language of a code that is added. An update keeps the language that it finds."""
    contact: str | None = None
    """Where to report a breach. An update keeps the contact that it finds."""
    template: str | None = None
    """Markdown to propose in place of the Covenant from upstream."""
    messages: Mapping[str, str] = field(default_factory=dict)
    """Jinja sources that replace the shipped ones, by the name of the remedy."""
    issue_for_any_flag: bool = False
    """Whether any missing flag gets an issue, and not only one that protects people."""

    def __post_init__(self) -> None:
        if self.version not in PROPOSABLE_VERSIONS:
            choices = " or ".join(PROPOSABLE_VERSIONS)
            raise InputError(f"Covenant {self.version} cannot be proposed: choose {choices}")
        if self.oldest_version not in VERSIONS:
            choices = ", ".join(VERSIONS)
            raise InputError(f"there is no Covenant {self.oldest_version}: choose from {choices}")
        if self.oldest_version > self.version:
            raise InputError(
                f"the Covenant to propose, {self.version}, "
                f"is older than the oldest accepted, {self.oldest_version}"
            )
        if self.contact is not None and not (self.contact.strip() and self.contact.isprintable()):
            raise InputError("the contact must be one line of text, such as an e-mail address")
        if self.template is not None and not self.template.strip():
            raise InputError("the template for the code of conduct is empty")
