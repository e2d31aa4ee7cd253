"""`worldkeep recover`."""

import sqlite3
from datetime import UTC, datetime

import click

from server.cli.files import written_whole
from server.cli.options import storage_options
from server.settings import Settings, StartupError
from server.storage import recovery
from server.storage.backups import copy_database
from server.storage.database import Database


@click.command()
@storage_options
def recover(settings: Settings) -> None:
    """Get a stopped SQLite server past a commit that cannot be filed.

    The world of that commit loses it and those after it, a few seconds of play at most. Other worlds lose
    nothing. The database is first copied as it is, to a file beside it.
    """
    database = Database(settings.database_url)
    if database.path is None:
        raise StartupError("Only a SQLite database has a spool to recover.")
    if not database.path.is_file():
        raise StartupError(f"There is no database at {database.path}.")
    copy = database.path.with_name(f"before-recovery-{datetime.now(UTC):%Y%m%dT%H%M%S}.db")
    with database.sole_server():
        with written_whole(copy, overwrite=False, database=database.path) as scratch:
            copy_database(database.path, scratch)
        try:
            done = recovery.recover(database.path)
        except sqlite3.Error as failure:
            raise StartupError(f"Nothing was changed, as the database failed: {failure}.") from None
    click.echo(f"Filed {done.filed_rows:,} rows of the spool. The database as it was is in {copy}.")
    if done.unreadable_rows:
        click.echo(f"{done.unreadable_rows:,} rows could not be read, and the commits in them are lost.")
    for world_id, events in done.lost_events.items():
        click.echo(f"World {world_id} lost its last {events:,} events.")
    click.echo("Now run `worldkeep check`.")
