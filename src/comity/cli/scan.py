"""`comity scan`: reads a community's history into the ledger."""

from __future__ import annotations

import shlex
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import UTC, datetime
from math import ceil
from pathlib import Path

import click

from comity.analysis.analysts import Analysts, ModelChoice
from comity.bot.collaborators import Collaborators
from comity.bot.upkeep.check import check
from comity.cli import output
from comity.cli.inputs import reading_options
from comity.cli.options import examples_option, json_option, model_options, state_key
from comity.cli.sources import DEFAULT_STATE, Importer, progress_bar
from comity.cli.unproven import warn_if_unproven
from comity.conduct.settings import ConductSettings
from comity.core.environment import Environment
from comity.core.errors import ComityError, InputError
from comity.core.thread import ThreadKind
from comity.github.batches import KINDS, owned_repositories
from comity.github.client import PUBLIC_API, GitHub, GitHubError, NotFound, RateLimited
from comity.github.contents import Contents
from comity.github.payloads import text
from comity.history.pacing import Pacer
from comity.history.scanner import Scanner
from comity.history.targets import Shard, Target
from comity.ledger import state
from comity.ledger.readings import Readings
from comity.ledger.store import Ledger
from comity.readers.entry import ReadOptions

_RESUME = "What was read is saved, and the same command goes on from there."


def _shard(_ctx: click.Context, _param: click.Parameter, given: str | None) -> Shard:
    try:
        return Shard() if given is None else Shard.parse(given)
    except InputError as error:
        raise click.BadParameter(str(error)) from None


@click.command("scan")
@click.argument("names", metavar="TARGET...", nargs=-1, required=True)
@click.option(
    "--state",
    "folder",
    type=click.Path(file_okay=False, path_type=Path),
    default=DEFAULT_STATE,
    show_default=True,
    envvar="COMITY_STATE",
    show_envvar=True,
    help="The state folder. It is made if it is missing.",
)
@click.option("--shard", metavar="I/N", callback=_shard, help="Take part I of the repositories.")
@click.option(
    "--since",
    type=click.DateTime(["%Y-%m-%d"]),
    metavar="YYYY-MM-DD",
    help="Leave out threads that have not changed since this day.",
)
@click.option("--wait/--no-wait", default=True, help="Wait for the rate limit to lift, or stop.")
@json_option
@reading_options
@model_options
@examples_option
@click.make_pass_decorator(Collaborators, ensure=True)
def command(
    collaborators: Collaborators,
    names: tuple[str, ...],
    folder: Path,
    shard: Shard,
    since: datetime | None,
    wait: bool,
    as_json: bool,
    options: ReadOptions,
    choice: ModelChoice,
) -> None:
    """Read history into the ledger, for `comity report` and `comity replay`.

    A TARGET is OWNER/REPO, an organisation or a user, or a file of threads. GitHub is only read,
    with the token in GITHUB_TOKEN or GH_TOKEN. A scan goes on from where the last one stopped.

    \b
    Examples:
      comity scan examples/threads.jsonl
      comity scan OWNER/REPO --since 2026-01-01
      comity scan ORGANISATION --shard 2/4 --state shard-2
    """
    targets = [Target.of(name) for name in names]
    files = [target.name for target in targets if target.kind == "file"]
    remote = [target for target in targets if target.kind != "file"]
    if files and (since or shard != Shard()):
        raise click.UsageError("--shard and --since are for repositories, not for files")
    github = _connect(remote, collaborators) if remote else None
    errors = 0
    with _opened(folder) as ledger:
        choice = replace(choice, chat_explains_all=False)
        analysts = collaborators.load_analysts(choice, output.warn, Readings(ledger))
        warn_if_unproven(choice, analysts)
        importer = Importer(ledger, analysts, options)
        for file in files:
            before = importer.threads
            importer.add(file)
            _tell(file, importer.threads - before, as_json)
        if github:
            pacer = Pacer(github, _announce_wait if wait else None, collaborators.sleep)
            job = _Job(github, pacer, ledger, analysts, since and since.replace(tzinfo=UTC))
            for repository in _repositories(pacer, remote, shard):
                if (threads := job.scan(repository)) is not None:
                    _tell(repository, threads, as_json)
            errors = job.errors
    if not as_json:
        source = "" if str(folder) == DEFAULT_STATE else f" {shlex.quote(str(folder))}"
        click.echo(output.safe(f"Next: `comity report{source}` or `comity replay{source}`."))
    if errors or importer.errors:
        raise click.exceptions.Exit(1)


@dataclass
class _Job:
    github: GitHub
    pacer: Pacer
    ledger: Ledger
    analysts: Analysts
    since: datetime | None
    errors: int = 0

    def scan(self, repository: str) -> int | None:
        """How many threads were read. What the token may not read does not stop the rest."""
        self._check_conduct(repository)
        threads = 0
        for kind in KINDS:
            try:
                for _ in self._threads(repository, kind):
                    threads += 1
            except NotFound as error:
                self._fail(str(error))
                return None
            except GitHubError as error:
                if isinstance(error, RateLimited) or error.status in (0, 401):
                    raise ComityError(f"{repository}: {error}. {_RESUME}") from error
                self._fail(f"{repository}: cannot read all its {_plural(kind)}: {error}")
        return threads

    def _threads(self, repository: str, kind: ThreadKind) -> Iterator[None]:
        scanner = Scanner(self.pacer.ask, self.ledger, self.analysts, repository, kind, self.since)
        with progress_bar(f"{repository} {_plural(kind)}") as bar:
            for progress in scanner.scan():
                bar.total = max(progress.total, progress.done)
                bar.update(progress.done - bar.n)
                yield

    def _check_conduct(self, repository: str) -> None:
        """It comes first, because comments are judged against the flags that the code holds."""
        try:
            about = self.github.get(f"/repos/{repository}")
            name = text(about, "full_name") or repository
            check(Contents(self.github, name, about), self.ledger, ConductSettings())
        except (GitHubError, InputError) as error:
            output.warn(f"{repository}: cannot check the code of conduct: {error}")

    def _fail(self, message: str) -> None:
        self.errors += 1
        output.error(message)


def _connect(targets: Sequence[Target], collaborators: Collaborators) -> GitHub:
    github = GitHub.from_environment(Environment.read(), collaborators.sleep)
    for target in targets:
        elsewhere = target.host not in (None, "github.com", "www.github.com")
        if elsewhere and github.api_url == PUBLIC_API:
            raise InputError(f"{target.host} is not github.com: set GITHUB_API_URL")
    if not github.token:
        raise InputError(
            f"{targets[0].name} is not a file, and to read it from GitHub needs a token: "
            "set GITHUB_TOKEN, perhaps to `$(gh auth token)`"
        )
    return github


@contextmanager
def _opened(folder: Path) -> Iterator[Ledger]:
    """However the scan ends, forgotten records are purged and a runner has its copy to upload."""
    new = not folder.exists()
    with state.open_ledger(folder) as ledger:
        if new:
            # The ledger holds logins and titles, and the folder may lie in a checkout.
            (folder / ".gitignore").write_text("*\n")
        try:
            yield ledger
        except KeyboardInterrupt:
            click.echo(_RESUME, err=True)
            raise
        finally:
            ledger.purge()
            if Environment.read().GITHUB_ACTIONS == "true":
                state.publish(ledger, folder, state_key(), private=False)


def _repositories(pacer: Pacer, targets: Sequence[Target], shard: Shard) -> list[str]:
    found: dict[str, str] = {}
    for target in targets:
        owned = target.kind == "owner"
        names = owned_repositories(pacer.ask, target.name) if owned else [target.name]
        found |= {name.lower(): name for name in names if shard.holds(name)}
    if not found:
        output.warn("no repository falls to this shard" if shard.of > 1 else "no repository found")
    return list(found.values())


def _plural(kind: ThreadKind) -> str:
    return f"{kind.replace('_', ' ')}s"


def _announce_wait(seconds: float) -> None:
    minutes = output.counted(ceil(seconds / 60), "minute")
    click.echo(f"\rWaiting {minutes} for GitHub's rate limit. Ctrl-C loses nothing.", err=True)


def _tell(source: str, threads: int, as_json: bool) -> None:
    if as_json:
        output.print_json({"source": source, "threads": threads})
    else:
        click.echo(output.safe(f"Read {output.counted(threads, 'thread')} from {source}."))
