"""Lists and calls tools for an agent."""

import msgspec
from starlette.types import Scope

from server.api.call import Call
from server.api.dispatch import failed, log_call, perform
from server.api.inputs import read_request, take_request_id
from server.api.json_text import require_storable
from server.auth.identity import Identity
from server.mcp.hints import hint_for
from server.mcp.registry import ARENA_TOOLS, TOOLS
from server.mcp.toolbox import Json, scopes_lacking, without_nulls
from server.node import Node
from worlds.arena.settings import ARENA
from worlds.core.errors import Invalid, Refusal
from worlds.core.ids import world_of
from worlds.core.operations import Operation, missing_scope
from worlds.core.seats import seat_of


async def tools_for(node: Node, identity: Identity) -> dict[str, Operation]:
    world = await node.engine.world(world_of(identity.actor.id))
    if (seat := seat_of(world, identity.actor.id)) is None:
        return {}
    unlisted = () if ARENA.of(world).enabled else ARENA_TOOLS
    return {
        name: tool for name, tool in TOOLS.items() if name not in unlisted and not scopes_lacking(seat, tool)
    }


async def call_tool(node: Node, scope: Scope, name: str, arguments: Json) -> tuple[Json, bool]:
    """The result, and whether it is a refusal. A refusal is REST's error body with a `hint`."""
    correlation_id = scope["correlation_id"]
    try:
        outcome = await perform(await _read_call(node, scope, name, arguments))
    except Exception as failure:
        outcome = failed(failure, "mcp", correlation_id)
    log_call(TOOLS[name].name if name in TOOLS else "mcp", outcome, correlation_id)
    result: Json = msgspec.json.decode(outcome.body)
    if outcome.status >= 400:
        builds = name in TOOLS and "write" in TOOLS[name].scopes
        result["hint"] = hint_for(result["error"], name, builds=builds)
    if outcome.replayed:
        result["replayed"] = True
    return result, outcome.status >= 400


async def _read_call(node: Node, scope: Scope, name: str, arguments: Json) -> Call:
    identity: Identity = scope["identity"]
    world_id, limits = world_of(identity.actor.id), node.settings.limits
    if (tool := TOOLS.get(name)) is None:
        raise Refusal(
            404, "unknown_tool", "There is no such tool.", choices=[*await tools_for(node, identity)]
        )
    seat = seat_of(await node.engine.world(world_id), identity.actor.id)
    if seat and (lacking := scopes_lacking(seat, tool)):
        raise missing_scope(lacking[0])
    require_storable(arguments, "", limits.json_depth)
    # Models often fill in null for what they mean to leave out.
    fields = without_nulls(arguments)
    if fields.setdefault("world_id", world_id) != world_id:
        raise Invalid("world_id", "An agent's token works in its own world only.")
    request_id = take_request_id(tool, fields)
    request = read_request(tool, fields, limits)
    return Call(node, tool, request, identity, scope["correlation_id"], request_id, scope)
