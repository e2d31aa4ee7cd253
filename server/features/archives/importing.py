"""Makes a new world from an archive, or nothing at all."""

import asyncio
import hashlib
from functools import partial
from typing import Any
from weakref import WeakKeyDictionary

from server.engine.batch import Batch
from server.engine.jobs import Job, Outcome
from server.features.archives.consistency import first_fault
from server.features.archives.format import BadArchive
from server.features.archives.reading import read_entities
from server.features.worlds.founding import new_world_id, submit_founding
from server.node import Node
from server.storage.postgres_commits import PostgresCommitter
from server.storage.sqlite_commits import SqliteCommitter
from worlds.admin.archives.restoring import Restoration, restore_world
from worlds.admin.world.view import WorldView
from worlds.core.limits import Limits
from worlds.core.seats import Actor
from worlds.core.state import World
from worlds.table.entities.world import WorldInfo

# One at a time: a large archive takes much memory, and must not use up the threads that others need.
_TURNS: WeakKeyDictionary[Node, asyncio.Lock] = WeakKeyDictionary()


def prepare(data: bytes, world_id: str, name: str | None, limits: Limits) -> Restoration:
    header, entities, pictures = read_entities(data, world_id, limits)
    if fault := first_fault(world_id, entities, limits):
        # With the ids that the file has, so that its owner can find them.
        message = f"The archive is inconsistent: {fault.replace(world_id, header.world_id)}."
        raise BadArchive("inconsistent", message)
    info = entities.pop(world_id)
    assert isinstance(info, WorldInfo)
    return Restoration(
        world_id=world_id,
        name=name or info.name,
        info=info,
        entities=list(entities.values()),
        pictures=pictures,
    )


async def import_archive(
    node: Node,
    data: bytes,
    owner: Actor,
    name: str | None = None,
    *,
    request_id: str | None = None,
    correlation_id: str = "",
) -> Outcome[WorldView]:
    world_id, limits = new_world_id(node, owner, request_id), node.settings.limits
    async with _TURNS.setdefault(node, asyncio.Lock()):
        restoration = await asyncio.to_thread(prepare, data, world_id, name, limits)
        digest = await asyncio.to_thread(lambda: hashlib.sha256(data).digest())
        return await submit_founding(
            node,
            restore_world,
            restoration,
            owner,
            request_id=request_id,
            correlation_id=correlation_id,
            same_as=(digest, name),
            run=partial(_commit_beside_the_engine, node),
        )


async def _commit_beside_the_engine(node: Node, job: Job) -> Outcome[Any]:
    """Decides in a thread and commits alone, as the engine's batch would make every other world wait.

    That is safe because nobody else can know of this world yet. A retry is left to the engine to replay.
    """
    world, batch = World(job.world_id), Batch(node.engine.environment, {})
    assert job.load is not None
    await job.load(world)
    await asyncio.to_thread(batch.decide, world, [job], {})
    committer = (PostgresCommitter if node.database.is_shared else SqliteCommitter)(node.database)
    try:
        async with committer.begin([world.id], [job.receipt_key] if job.receipt_key else []) as start:
            is_retry = bool(start.receipts or start.heads.get(world.id))
            if batch.writes and not is_retry:
                await committer.commit(batch.writes)
    finally:
        await committer.close()
    if is_retry:
        return await node.engine.run(job)
    # An earlier try may have left the world in memory, empty.
    await node.cache.refresh([world.id])
    return batch.outcomes[0][1]
