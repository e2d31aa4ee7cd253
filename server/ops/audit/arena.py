"""The public leaderboard's rows agree with their worlds."""

from collections.abc import AsyncIterator

from server.features.arena.leaderboard import public_worlds
from server.ops.audit.checks import StoredWorld, check
from server.storage.schema import arena_opt_ins
from worlds.arena.settings import PUBLIC_LEADERBOARD
from worlds.table.entities.world import WorldInfo


@check
async def a_world_is_public_only_if_it_says_so(world: StoredWorld) -> AsyncIterator[str]:
    info = world.state.find(WorldInfo, world.state.id)
    listed = await world.connection.scalar(public_worlds().where(arena_opt_ins.c.world_id == world.state.id))
    if info and bool(listed) != PUBLIC_LEADERBOARD.stored_in(info):
        yield "its place on the public leaderboard does not agree with its settings"
