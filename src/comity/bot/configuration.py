"""Fetches the repository's config, and decides what a run may do when it cannot be had."""

from __future__ import annotations

from collections.abc import Sequence

from comity.bot.outcome import Outcome
from comity.bot.settings import RunSettings
from comity.github.client import GitHub, GitHubError, RateLimited
from comity.github.lookups import file_at
from comity.ledger.records import Cursor
from comity.ledger.store import Ledger
from comity.policy.config import Config
from comity.policy.config_file import DEFAULT_PATH, USUAL_PATHS, ConfigError, cautious, parse_config

_LAST_FOUND = "config"
_ADVISES = "advises"


def load_config(
    github: GitHub,
    repository: str,
    settings: RunSettings,
    ledger: Ledger,
    outcome: Outcome,
    *,
    thorough: bool,
) -> Config:
    """A config that cannot be read may say `observe`, so the run then only observes.

    It may also say `advise`, so the ledger goes on concealing findings if the last run's did.
    But the rate limit is spent just when a thread is at its worst, so an event then still alerts.
    """
    is_known = False
    try:
        if settings.config and settings.config != DEFAULT_PATH:
            config = _at_given_path(github, repository, settings.config)
        else:
            config = _at_usual_path(github, repository, ledger, thorough)
        is_known = True
    except ConfigError as error:
        for problem in error.problems:
            outcome.error(problem)
        config = error.fallback
        mode = settings.mode or config.mode
        outcome.warn(f"Until its config is mended, Comity uses what is valid, in {mode} mode.")
    except GitHubError as error:
        if error.status == 401:
            raise
        if isinstance(error, RateLimited) and not thorough and not settings.mode:
            outcome.warn(f"Cannot read the config, so this run only alerts, in private: {error}")
            ledger.conceals = True
            return Config().in_mode("advise")
        config = cautious(Config(), "observe")
        outcome.warn(
            f"Cannot read the config, so this run is in {settings.mode or config.mode} mode: "
            f"{error}. The workflow needs `contents: read`."
        )
    config = config.in_mode(settings.mode or config.mode)
    last = ledger.latest(Cursor, repository, subject=_ADVISES)
    is_guess = config.mode == "observe" and not is_known and not settings.mode
    ledger.conceals = config.mode == "advise" or bool(is_guess and last and last.value)
    if last or ledger.conceals:
        value = "yes" if ledger.conceals else ""
        ledger.note(Cursor(thread=repository, subject=_ADVISES, value=value))
    return config


def from_root(path: str) -> str:
    """A path that a person wrote, as GitHub would write it."""
    return path.removeprefix("./").lstrip("/")


def _at_given_path(github: GitHub, repository: str, path: str) -> Config:
    path = from_root(path)
    if ".." in path.split("/") or not (file := _first_file(github, repository, [path])):
        raise ConfigError([f"{path}: there is no such file on the default branch"])
    return parse_config(file[1], path)


def _at_usual_path(github: GitHub, repository: str, ledger: Ledger, thorough: bool) -> Config:
    """To spare a call, a comment's run goes by where the last run found the config, if any."""
    last = ledger.latest(Cursor, repository, subject=_LAST_FOUND)
    paths: Sequence[str] = USUAL_PATHS
    if last and not thorough:
        paths = sorted(paths, key=lambda path: path != last.value) if last.value else paths[:1]
    found, data = _first_file(github, repository, paths) or ("", None)
    ledger.note(Cursor(thread=repository, subject=_LAST_FOUND, value=found))
    return Config() if data is None else parse_config(data, found)


def _first_file(github: GitHub, repository: str, paths: Sequence[str]) -> tuple[str, bytes] | None:
    try:
        for path in paths:
            if (data := file_at(github, repository, path)) is not None:
                return path, data
    except RateLimited:
        for path in paths:
            if (data := github.raw_file(repository, path)) is not None:
                return path, data
        raise
    return None
