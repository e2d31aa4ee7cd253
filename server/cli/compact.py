"""`worldkeep compact`."""

import asyncio
from datetime import UTC, datetime

import click

from server.cli.options import storage_options
from server.cli.progress import progress, size_text
from server.settings import Settings, StartupError
from server.storage.database import StorageUnavailable
from server.storage.migrating import open_database
from server.storage.schema import journal, receipts


@click.command()
@click.option(
    "--history-before",
    type=click.DateTime(["%Y-%m-%d", "%Y-%m-%dT%H:%M:%S%z", "%Y-%m-%dT%H:%M:%S.%f%z"]),
    metavar="DATE",
    help="Drop all worlds' history before this day in UTC, such as 2030-01-31, for good.",
)
@storage_options
def compact(settings: Settings, history_before: datetime | None) -> None:
    """Give unused space back to the disk. A SQLite server must be stopped.

    Nothing is dropped without --history-before. With it, the game, chat and ledgers stay as they are, but no
    world can be rolled back to before that day.
    """
    if history_before is not None:
        history_before = history_before.replace(tzinfo=history_before.tzinfo or UTC)
        if history_before > datetime.now(UTC):
            raise StartupError("--history-before is in the future.")
    try:
        asyncio.run(_compact(settings, history_before))
    except StorageUnavailable as failure:
        raise StartupError(f"Compacting stopped, and can be run again: {failure.reason}") from None


async def _compact(settings: Settings, before: datetime | None) -> None:
    # Imported here, so that the other commands start without the rules.
    from server.storage import compaction

    async with open_database(settings.database_url, create=False, serving=True) as database:
        size = await compaction.size_on_disk(database)
        if before is not None:
            with progress("Dropping old history") as report:
                pruned = await compaction.prune_history(database, before, report)
            click.echo(f"Dropped {pruned.events:,} events.")
            if pruned.held_back:
                click.echo(
                    f"Worlds that keep older events until their webhooks have them: {pruned.held_back:,}."
                )
        for table in (journal, receipts):
            with progress(f"Compressing the {table.name}") as report:
                await compaction.repack(database, table, report)
        with progress("Freeing space"):
            is_freed = await compaction.free_pages(database)
        left = await compaction.size_on_disk(database)
        click.echo(f"The database took {size_text(size)}, and takes {size_text(left)}.")
        if not is_freed:
            click.echo(
                "PostgreSQL will reuse the free space. Its files shrink only if every node is stopped."
            )
