"""Goes through a database, one world at a time. It only reads."""

from collections.abc import AsyncIterator

from sqlalchemy import select, union
from sqlalchemy.ext.asyncio import AsyncConnection

from server.ops.audit import arena, journal, ledgers
from server.ops.audit.checks import Check, StoredWorld
from server.storage import schema
from server.storage.codec import decode_entity
from server.storage.database import Database
from server.storage.progress import Progress, unreported
from server.storage.writes import filing
from worlds.admin.invariants.registry import structural_faults
from worlds.core.ids import world_of
from worlds.core.state import World
from worlds.registry import KINDS

# The checks that read other tables. The invariants of the entities alone run after them.
CHECKS: tuple[Check, ...] = (
    journal.journal_folds_to_the_stored_state,
    arena.a_world_is_public_only_if_it_says_so,
    ledgers.ledgers_balance,
)


class Audit:
    def __init__(self, database: Database) -> None:
        self.worlds = self.entities = self.entries = 0
        self._database = database

    async def faults(self, progress: Progress = unreported) -> AsyncIterator[str]:
        async with self._database.read() as connection:
            if not self._database.is_shared:
                for verdict in (await connection.exec_driver_sql("PRAGMA integrity_check")).scalars():
                    if verdict != "ok":
                        yield f"SQLite: {' '.join(verdict.split())}"
            # Rows that have lost their world are looked for too.
            columns = schema.worlds.c.id, schema.entities.c.world_id, schema.journal.c.world_id
            world_ids = sorted(await connection.scalars(union(*map(select, columns))))
        for done, world_id in enumerate(world_ids):
            progress(done, len(world_ids))
            async with self._database.read(consistent=True) as connection:
                async for fault in self._faults_of(connection, world_id):
                    yield f"World {world_id}: {fault}"

    async def _faults_of(self, connection: AsyncConnection, world_id: str) -> AsyncIterator[str]:
        head = await connection.scalar(select(schema.worlds.c.seq).filter_by(id=world_id))
        world = StoredWorld(connection, World(world_id, head or 0), {})
        for row in await connection.execute(select(schema.entities).filter_by(world_id=world_id)):
            try:
                entity = decode_entity(row.kind, row.body)
                filed = filing(KINDS[row.kind], entity)
            except (*journal.UNREADABLE, AttributeError):
                yield f"{row.kind} {row.id} cannot be read"
                continue
            in_place = (entity.id, world_of(entity.id)) == (row.id, world_id)
            if not in_place or filed != (row.created_at, row.resident, row.folder, row.due_at):
                yield f"{row.kind} {row.id} is filed under columns that disagree with its body"
            world.entities[row.id] = entity
            world.state.add([entity])
        for run in CHECKS:
            async for fault in run(world):
                yield fault
        for fault in structural_faults(world.state, world.entities):
            yield fault
        if world.state.exists:
            self.worlds += 1
            self.entities += len(world.entities)
            self.entries += world.state.seq
