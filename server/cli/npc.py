"""`worldkeep npc`."""

import asyncio
from contextlib import suppress

import click

from server.cli.options import settings_options
from server.settings import Settings, StartupError, check_model

FLAGS = ("model_url", "model", "model_key", "model_tokens_per_day", "model_timeout_seconds", "log_level")


@click.command()
@click.argument("url")
@click.option(
    "--token", envvar="WORLDKEEP_AGENT_TOKEN", show_envvar=True, required=True, help="An agent's token."
)
@settings_options(FLAGS)
def npc(settings: Settings, url: str, token: str) -> None:
    """Let a model play an agent's NPCs on the server at URL."""
    # Imported here, so that --help and the other commands start quickly.
    from server.cli.logs import configure_logs
    from server.runner.remote import play_from_afar

    check_model(settings)
    if settings.model_url is None:
        raise StartupError("Name a model with --model-url and --model.")
    configure_logs(settings.log_level)
    with suppress(KeyboardInterrupt):
        asyncio.run(play_from_afar(settings, url, token.strip()))
