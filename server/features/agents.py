"""What an agent may ask about itself."""

from typing import get_args

from server.api.call import Call, service
from worlds.admin.agents import Agent, AgentView, view_agent
from worlds.core.errors import Forbidden, NotFound
from worlds.core.ids import world_of
from worlds.core.inputs import Input
from worlds.core.operations import Who
from worlds.core.seats import Scope
from worlds.core.sight import GM_SIGHT


class OwnAgent(Input, kw_only=True):
    pass


@service("GET", "/agents/me", who=Who.USER, scopes=get_args(Scope))
async def get_own_agent(call: Call, request: OwnAgent) -> AgentView:
    """Tells an agent its world, its NPCs and its scopes, so that its token is all that it needs."""
    if call.actor.type != "agent":
        raise Forbidden("Only an agent may ask this. People use /auth/me.")
    world = await call.node.engine.world(world_of(call.actor.id))
    agent = world.find(Agent, call.actor.id)
    if agent is None or (view := view_agent(world, GM_SIGHT, agent)) is None:
        raise NotFound
    return view
