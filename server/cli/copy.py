"""`worldkeep copy-to-postgres`."""

import asyncio

import click

from server.cli.options import storage_options
from server.cli.progress import progress
from server.settings import Settings


@click.command("copy-to-postgres")
@click.argument("url")
@storage_options
def copy_to_postgres(settings: Settings, url: str) -> None:
    """Copy a stopped SQLite server's data into the empty PostgreSQL database at URL.

    Worlds, history, accounts, sign-ins and receipts all go on as they were. The SQLite file is not changed.
    """
    # Imported here, so that the other commands start quickly.
    from server.storage import copying

    with progress("Copying") as report:
        rows = asyncio.run(copying.copy_to_postgres(settings.database_url, url, report))
    click.echo(f"Copied {sum(rows.values()):,} rows of {len(rows)} tables. Now serve with --database.")
