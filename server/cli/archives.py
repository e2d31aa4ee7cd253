"""`worldkeep export`, `import` and `backup`. Each imports its work late, so that --help starts quickly."""

import asyncio
from pathlib import Path
from typing import IO

import click
from msgspec import structs

from server.cli.files import written_whole
from server.cli.options import LIMIT_PREFIX, settings_options, storage_options
from server.cli.progress import progress
from server.settings import Settings, StartupError
from server.storage.backups import copy_database
from server.storage.database import Database
from worlds.core.limits import Limits

_target = click.argument("file", type=click.Path(dir_okay=False, path_type=Path))
_force = click.option("--force", is_flag=True, help="Replace FILE if it exists.")
_LIMITS = [LIMIT_PREFIX + field.name for field in structs.fields(Limits)]


@click.command()
@click.argument("world")
@_target
@_force
@storage_options
def export(settings: Settings, world: str, file: Path, force: bool) -> None:
    """Write a world, given by id or name, to an archive. The server may be running."""
    from server.cli.archive_files import export_to_file

    database = Database(settings.database_url).path
    with written_whole(file, overwrite=force, database=database) as scratch, progress("Exporting") as report:
        size = asyncio.run(export_to_file(settings, world, scratch, report))
    click.echo(f"Exported to {file}.")
    if size > settings.limits.archive_bytes:
        click.echo(f"It is large: importing it needs --max-archive-bytes {size}.", err=True)


@click.command("import")
@click.argument("file", type=click.File("rb"))
@click.option("--owner", help="Email or id of the account that gets it, if the server has several.")
@click.option("--name", help="A name for the new world, in place of the archive's.")
@settings_options(("data", "database", *_LIMITS))
def import_(settings: Settings, file: IO[bytes], owner: str | None, name: str | None) -> None:
    """Make a new world from an archive, and print its id. The server may be running."""
    from server.cli.archive_files import import_from_file

    with progress("Importing"):
        world_id = asyncio.run(import_from_file(settings, file, owner, name))
    click.echo(world_id)


@click.command()
@_target
@_force
@storage_options
def backup(settings: Settings, file: Path, force: bool) -> None:
    """Copy a SQLite server's whole database as it is at one moment. The server may be running.

    The copy holds password hashes and signing keys. To restore it, name it worldkeep.db in an empty folder,
    and serve with that folder as --data.
    """
    source = Database(settings.database_url).path
    if source is None:
        raise StartupError("This copies SQLite databases only. Back up PostgreSQL with pg_dump.")
    if not source.is_file():
        raise StartupError(f"There is no database at {source}.")
    with (
        written_whole(file, overwrite=force, database=source) as scratch,
        progress("Backing up", lambda: scratch.stat().st_size / max(1, source.stat().st_size)),
    ):
        copy_database(source, scratch)
    click.echo(f"Backed up to {file}.")
