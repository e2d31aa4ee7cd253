"""Makes a new world from an archive, or nothing at all."""

import asyncio
import hashlib
from concurrent.futures import ThreadPoolExecutor

from server.archives.consistency import first_fault
from server.archives.format import BadArchive
from server.archives.reading import read_entities
from server.engine.jobs import Outcome
from server.node import Node
from server.worlds.founding import new_world_id, submit_founding
from worlds.archives.restoring import Restoration, restore_world
from worlds.core.limits import Limits
from worlds.core.seats import Actor
from worlds.world.commands import WorldView
from worlds.world.info import WorldInfo

# One at a time: a large archive takes much memory, and must not use up the threads that others need.
_READER = ThreadPoolExecutor(1, "archives")


def prepare(data: bytes, world_id: str, name: str | None, limits: Limits) -> Restoration:
    header, entities = read_entities(data, world_id, limits)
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
    world_id = new_world_id(node, owner, request_id)
    restoration, digest = await asyncio.get_running_loop().run_in_executor(
        _READER, lambda: (prepare(data, world_id, name, node.settings.limits), hashlib.sha256(data).digest())
    )
    return await submit_founding(
        node,
        restore_world,
        restoration,
        owner,
        request_id=request_id,
        correlation_id=correlation_id,
        same_as=(digest, name),
    )
