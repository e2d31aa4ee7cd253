"""Makes a new world from an archive, or nothing at all."""

import asyncio
import hashlib
from weakref import WeakKeyDictionary

from server.engine.jobs import Outcome
from server.features.archives.consistency import first_fault
from server.features.archives.format import BadArchive
from server.features.archives.reading import read_entities
from server.features.worlds.founding import new_world_id, submit_founding
from server.node import Node
from worlds.admin.archives.restoring import Restoration, restore_world
from worlds.admin.world.view import WorldView
from worlds.core.limits import Limits
from worlds.core.seats import Actor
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
        )
