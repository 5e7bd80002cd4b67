"""What a project can choose. `python -m comity.policy.config` prints it as a JSON Schema."""

from __future__ import annotations

import json
import re
from typing import Annotated, Any, Literal, Self

from pydantic import (
    AfterValidator,
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationInfo,
    WithJsonSchema,
    field_validator,
    model_validator,
)

from comity.analysis.derailment.forecast import HOT, TENSE
from comity.conduct import covenant
from comity.conduct.settings import PROPOSABLE_VERSIONS, ConductSettings
from comity.conduct.versions import ENGLISH, VERSIONS
from comity.core.errors import InputError
from comity.core.languages import Known
from comity.policy import messages


def _lower(value: object) -> object:
    return value.strip().lower() if isinstance(value, str) else value


def _listed(value: object) -> object:
    return [value] if isinstance(value, str) else value


def _label(name: str) -> str:
    """Emoji are joined by characters that do not print, so only the harmful ones are refused."""
    if re.search("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]", name):
        raise ValueError("a label is one line of text")
    return name


def _switch(value: object) -> object:
    return None if value is False or _lower(value) in ("none", "off", "false", "no", "") else value


def _dotted(value: object) -> object:
    """`3` and `v3.0` both mean 3.0."""
    version = str(value).strip().lower().removeprefix("v")
    return f"{version}.0" if version.isdecimal() else version


def _one_of(versions: tuple[str, ...]) -> WithJsonSchema:
    """An editor reads a version without quotes as a number."""
    return WithJsonSchema({"enum": [*versions, *map(float, versions)]})


Mode = Literal["observe", "advise", "assist", "enforce"]
Reaction = Literal["heart", "+1", "hooray", "rocket", "none"]
Probability = Annotated[float, Field(ge=0, le=1)]
LabelName = Annotated[str, Field(min_length=1, max_length=50), AfterValidator(_label)]
LabelOrNone = Annotated[
    LabelName | None,
    BeforeValidator(_switch),
    WithJsonSchema({"anyOf": [{"type": "string", "maxLength": 50}, {"const": False}]}),
]
Names = Annotated[tuple[str, ...], BeforeValidator(_listed)]
LONGEST_MEMORY = 36_500
_ANY_CASE = BeforeValidator(_lower)
_DOTTED = BeforeValidator(_dotted)


class Section(BaseModel):
    model_config = ConfigDict(
        frozen=True,
        extra="forbid",
        alias_generator=lambda name: name.replace("_", "-"),
        populate_by_name=True,
        str_strip_whitespace=True,
        use_attribute_docstrings=True,
    )


class Thresholds(Section):
    tense: Probability = TENSE
    """A thread is tense from this probability of turning toxic."""
    hot: Probability = HOT
    """A thread is hot above this probability."""
    breach: Annotated[float, Field(ge=0.5, le=1)] = 0.5
    """Raise it to act only on the breaches that the built-in model is surer of."""
    enforce: Annotated[float, Field(ge=0.5, le=1)] = 0.9
    """The built-in model's breach score that hiding and locking need."""
    thanks: Annotated[float, Field(ge=0.5, le=1)] = 0.9
    """The built-in model's positive score that a reaction and a thank-you need."""

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.tense > self.hot:
            raise ValueError(f"tense ({self.tense}) must not be above hot ({self.hot})")
        return self


class Labels(Section):
    """`none` switches a label off."""

    tense: LabelOrNone = "comity:tense"
    """For a tense thread."""
    hot: LabelOrNone = "comity:hot"
    """For a hot thread."""
    breach: LabelOrNone = "comity:review"
    """For a thread with a contribution that seems to breach the code of conduct."""

    @property
    def used(self) -> list[str]:
        return [name for name in (self.tense, self.hot, self.breach) if name]

    @model_validator(mode="after")
    def _distinct(self) -> Self:
        if len({name.casefold() for name in self.used}) < len(self.used):
            raise ValueError("the three labels must differ")
        return self


NO_LABELS = Labels(tense=None, hot=None, breach=None)


class Ignore(Section):
    users: Names = ()
    """Logins whose contributions are not judged, such as the project's own bots."""
    labels: Names = ()
    """A thread with one of these labels is left alone."""

    def has_user(self, login: str | None) -> bool:
        return (login or "").casefold() in {
            user.lstrip("@").casefold() for user in self.users if user
        }

    def has_label(self, labels: tuple[str, ...]) -> bool:
        return not {*map(str.casefold, labels)}.isdisjoint(map(str.casefold, self.labels))


class Thanks(Section):
    reaction: Annotated[Reaction, _ANY_CASE] = "heart"
    """The reaction to a positive contribution."""
    comment: Annotated[Literal["newcomers", "everyone", "never"], _ANY_CASE] = "newcomers"
    """Whose positive contribution also gets a thank-you comment."""


class Reminder(Section):
    enabled: bool = True
    """Whether a lasting quarrel in a tense thread gets a reminder."""


class Harassment(Section):
    repeats: Annotated[int, Field(ge=2, le=100)] = 3
    """This many breaches by one author, in more than one thread, also count as harassment (F8)."""
    days: Annotated[int, Field(ge=1, le=365)] = 30
    """How far back repeats are counted."""


class Enforce(Section):
    hide: bool = True
    """Whether a sure breach is hidden."""
    lock_after: Annotated[int, Field(ge=0, le=1000)] = 0
    """Lock a thread once it holds this many sure breaches. 0 never locks."""


class Sweep(Section):
    look_back_hours: Annotated[int, Field(ge=1, le=24 * 90)] = 48
    """How far back a sweep reads when no earlier sweep is on record."""
    max_threads: Annotated[int, Field(ge=1, le=10_000)] = 100
    """The most threads that one run visits. The others wait for the next sweep."""


class State(Section):
    keep_days: Annotated[int, Field(ge=1, le=LONGEST_MEMORY)] = 180
    """Older records are dropped, except dismissals and commands."""


class Templates(Section):
    @field_validator("*")
    @classmethod
    def _renders(cls, source: str | None, info: ValidationInfo) -> str | None:
        if source is not None:
            messages.check(str(info.field_name), source)
        return source


class Wording(Templates):
    """Jinja templates that replace Comity's own in one language."""

    reminder: str | None = None
    """Posted once in a tense thread."""
    cooled: str | None = None
    """Replaces the reminder when the thread is calm again."""
    thanks: str | None = None
    """The thank-you comment."""
    withdrawn: str | None = None
    """Replaces a thank-you whose comment was edited into abuse."""


class Languages(Section):
    reply_in: Annotated[Literal["thread", Known], _ANY_CASE] = "thread"
    """The language of reminders and thank-yous."""
    alert_unread: bool = False
    """Whether a private alert tells of comments in a tense thread that could not be read."""
    messages: dict[Known, Wording] = {}
    """By language. They come before those under `messages`."""


class Messages(Wording):
    """Jinja templates that replace Comity's own."""

    usage: str | None = None
    """Answers a command that is not understood."""
    alert_subject: str | None = None
    """The subject of a private alert."""
    alert: str | None = None
    """The body of a private alert, as plain text."""
    pile_on: str | None = None
    """The body of the private alert of a pile-on."""
    unread: str | None = None
    """The body of the private alert of unread comments."""

    def render(self, name: str, **variables: Any) -> str:
        return messages.render(name, getattr(self, name), variables)


class ConductMessages(Templates):
    """Jinja templates that replace the bodies of Comity's pull requests and issues."""

    add: str | None = None
    """The pull request that adds a code of conduct."""
    update: str | None = None
    """The pull request that updates an old Covenant."""
    improve: str | None = None
    """The issue that lists what the code lacks."""
    pointer: str | None = None
    """The issue about a pointer that leads nowhere."""
    blocked: str | None = None
    """The issue for a pull request that cannot be opened."""


class CodeOfConduct(Section):
    propose: bool = True
    """Whether pull requests and issues are opened. The code is checked either way."""
    contact: str | None = None
    """Where to report a breach. An update keeps the contact that it finds."""
    version: Annotated[str, _DOTTED, _one_of(PROPOSABLE_VERSIONS)] = ConductSettings.version
    """The Contributor Covenant that is proposed."""
    oldest_version: Annotated[str, _DOTTED, _one_of(VERSIONS)] = ConductSettings.oldest_version
    """The oldest Covenant that is not outdated."""
    language: Annotated[str, _ANY_CASE] = ENGLISH
    """The language of a Covenant that is added."""
    template: str | None = None
    """The path of a Markdown file in the repository, to propose in place of the Covenant."""
    issue_for: Annotated[Literal["essentials", "any-flag"], _ANY_CASE] = "essentials"
    """What gets an issue: a missing contact or protection (F6 to F10), or also any other flag."""
    messages: ConductMessages = ConductMessages()

    @model_validator(mode="after")
    def _usable(self) -> Self:
        try:
            self.settings()
            if not self.template:
                covenant.source_of(self.version, self.language)
        except InputError as error:
            raise ValueError(str(error)) from None
        return self

    def settings(self) -> ConductSettings:
        """All but the template's text, which has to be fetched."""
        sources = {f"coc-{name}": source for name, source in self.messages if source}
        return ConductSettings(
            self.version,
            self.oldest_version,
            self.language,
            self.contact or None,
            messages=sources,
            issue_for_any_flag=self.issue_for == "any-flag",
        )


class Config(Section):
    """Comity's settings for one repository, in .github/comity.yml."""

    mode: Annotated[Mode, _ANY_CASE] = "assist"
    """`observe` records, `advise` alerts, `assist` also acts in public, `enforce` also hides."""
    examples: str | None = None
    """The path of a file of decided comments, which verdicts on nearly the same words follow."""
    digest: bool = True
    """Whether a weekly digest goes to the private channels."""
    code_of_conduct: CodeOfConduct = CodeOfConduct()
    thresholds: Thresholds = Thresholds()
    labels: Labels = Labels()
    ignore: Ignore = Ignore()
    thanks: Thanks = Thanks()
    reminder: Reminder = Reminder()
    harassment: Harassment = Harassment()
    enforce: Enforce = Enforce()
    sweep: Sweep = Sweep()
    state: State = State()
    languages: Languages = Languages()
    messages: Messages = Messages()

    def worded(self, name: str, language: str, **variables: Any) -> str:
        """By the project's template for the language, or else for all, or else by Comity's."""
        own = {str(code): getattr(each, name) for code, each in self.languages.messages.items()}
        source = own.get(language) or getattr(self.messages, name)
        return messages.render(name, source, {**variables, "language": language})

    def in_mode(self, mode: Mode) -> Config:
        return self.model_copy(update={"mode": mode})


def json_schema() -> dict[str, Any]:
    """What `schema/comity.schema.json` holds."""
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **Config.model_json_schema()}


if __name__ == "__main__":
    print(json.dumps(json_schema(), indent=2))
