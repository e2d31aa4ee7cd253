"""`worldkeep check`."""

import asyncio

import click

from server.cli.options import storage_options
from server.cli.progress import progress
from server.settings import Settings
from server.storage.database import StorageUnavailable
from server.storage.migrating import open_database

FAULTS_SHOWN = 200


@click.command()
@storage_options
def check(settings: Settings) -> None:
    """Audit the stored worlds, and exit with 1 if anything is wrong.

    The journal must fold to the stored state, every item must have one valid holder, and ledgers must
    balance. It changes nothing, and the server may be running.
    """
    asyncio.run(_report(settings))


async def _report(settings: Settings) -> None:
    # Imported here, so that the other commands start without the rules.
    from server.ops.audit.database import Audit

    found = 0
    async with open_database(settings.database_url, create=False, migrate=False) as database:
        audit = Audit(database)
        try:
            with progress("Checking") as report:
                async for fault in audit.faults(report):
                    found += 1
                    if found <= FAULTS_SHOWN:
                        click.echo(f"{fault}.")
        except StorageUnavailable as failure:
            raise click.ClickException(f"The database cannot be read: {failure.reason}") from None
    if found:
        shown = f", of which the first {FAULTS_SHOWN} are above" if found > FAULTS_SHOWN else ""
        raise click.ClickException(f"Faults found: {found:,}{shown}.")
    click.echo(
        f"No faults. Worlds: {audit.worlds:,}; entities: {audit.entities:,}; events: {audit.entries:,}."
    )
