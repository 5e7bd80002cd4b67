"""Gives a run's judge the project's examples: from its file, its desk and its ledger."""

from __future__ import annotations

from contextlib import suppress
from functools import cache, partial

from comity.analysis.analysts import Analysts
from comity.analysis.contribution.examples import Example, parse_examples
from comity.bot.configuration import from_root
from comity.bot.context import RunContext
from comity.core.errors import InputError
from comity.desk.notice import AlertError
from comity.github import lookups
from comity.github.client import GitHubError
from comity.ledger import people


def taught(run: RunContext, analysts: Analysts) -> Analysts:
    """Nothing is fetched until a comment is judged, and nothing that fails stops the judging."""
    in_file = cache(partial(_in_file, run))
    return analysts.taught(lambda: (*in_file(), *_on_desk(run)), cache(partial(_in_ledger, run)))


def _in_file(run: RunContext) -> tuple[Example, ...]:
    if not (path := from_root(run.config.examples or "")):
        return ()
    try:
        outside = ".." in path.split("/")
        data = None if outside else lookups.file_at(run.github, run.event.repository, path)
        if data is None:
            raise InputError(f"{path}: there is no such file on the default branch")
        return parse_examples(data, path)
    except InputError as error:
        run.outcome.error(f"Going on without the config's `examples`: {error}")
    except GitHubError as error:
        run.outcome.warn(f"Going on without the config's `examples`: {error}")
    return ()


def _on_desk(run: RunContext) -> list[Example]:
    """The clerk warns of a desk that cannot be read."""
    with suppress(AlertError):
        files = run.desk.of_project(run.event.repository) if run.desk else []
        return [example for file in files for example in file.case.examples()]
    return []


def _in_ledger(run: RunContext) -> list[Example]:
    """A public ledger holds no words, so GitHub is asked for those that still stand."""
    # The desk may since have reversed a dismissal, and its word stands.
    decided = {example.id for example in _on_desk(run) if example.confirmed}
    with suppress(GitHubError):
        found = people.examples(run.ledger, partial(lookups.posts, run.github))
        return [
            Example(each["id"], each["body"], url=each["url"])
            for each in found
            if each["body"] and each["id"] not in decided
        ]
    return []
