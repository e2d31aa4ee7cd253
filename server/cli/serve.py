"""`worldkeep serve`."""

import click

from server.cli.options import settings_options
from server.settings import Settings


@click.command()
@settings_options()
def serve(settings: Settings) -> None:
    """Run the server."""
    # Imported here, so that --help and the other commands start quickly.
    from server.cli import serving

    serving.serve(settings)
