from server.cli.group import main
from server.cli.options import settings_options
from server.settings import Settings


@main.command()
@settings_options()
def serve(settings: Settings) -> None:
    """Run the server."""
    # Imported here, so that --help and the other commands start quickly.
    from server import serving

    serving.serve(settings)
