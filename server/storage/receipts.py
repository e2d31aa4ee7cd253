"""Forgets old receipts."""

from datetime import datetime

from sqlalchemy import delete, select

from server.storage.database import Database
from server.storage.schema import receipts
from worlds.core.paging import to_microseconds

RECEIPTS_PER_STEP = 1_000


async def forget_receipts(database: Database, before: datetime) -> None:
    """Works in short steps from the oldest, which needs no index on the time and holds up no command."""
    oldest = select(receipts.c.number).order_by(receipts.c.number).limit(RECEIPTS_PER_STEP)
    step = delete(receipts).where(receipts.c.number.in_(oldest), receipts.c.at < to_microseconds(before))
    while True:
        async with database.write() as connection:
            if (await connection.execute(step)).rowcount < RECEIPTS_PER_STEP:
                return
