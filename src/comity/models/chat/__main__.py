"""`python -m comity.models.chat MODEL` fills the cache before a run needs it."""

from __future__ import annotations

import click

from comity.core.errors import ComityError
from comity.models.chat.download import download
from comity.models.chat.source import HubFile, LocalFile, read_source


@click.command()
@click.argument("model")
def prefetch(model: str) -> None:
    """Download and check MODEL, a value for --chat, and print its path. A URL prints nothing."""
    try:
        source = read_source(model)
        if isinstance(source, HubFile):
            click.echo(download(source, recheck=True))
        elif isinstance(source, LocalFile):
            click.echo(source.path)
    except ComityError as error:
        raise click.ClickException(str(error)) from error


if __name__ == "__main__":
    prefetch()
