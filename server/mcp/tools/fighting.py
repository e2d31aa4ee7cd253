"""The arena."""

from typing import Annotated, Literal

from msgspec import Meta, structs

from server.api.call import Call
from server.mcp.naming import choose
from server.mcp.toolbox import AsNpc, Json, named, run, tool, without_nulls
from server.mcp.viewers import Npc, brief
from worlds.arena.commands import MatchJoining, enter_arena
from worlds.arena.entities import FighterView, MatchView
from worlds.arena.events import ActionType
from worlds.arena.grid import SIZE, Direction, Position
from worlds.core.draft import Draft
from worlds.core.errors import Conflict, Invalid
from worlds.core.inputs import Name

_GROUND = {"empty": ".", "wall": "#", "resource": "$"}


class MatchMove(AsNpc, kw_only=True):
    type: Literal[ActionType, "leave"]
    direction: Annotated[Direction, Meta(description="For a move.")] | None = None
    target: Annotated[Name, named("For an attack: the fighter")] | None = None
    use_stamp: Annotated[bool, Meta(description="Spends a stamp on a flourish with no effect.")] = False


@tool("npc_control")
def join_match(draft: Draft, request: AsNpc) -> Json:
    """Enters the arena, a skirmish on a grid for money. Wait for a match.state event that says ACTIVE."""
    npc = Npc.asked_for(draft, request)
    joining = MatchJoining(world_id=draft.world.id, actor_id=npc.id)
    enter_arena.admit(draft, joining)
    match = npc.view(MatchView, enter_arena.handler(draft, joining).body.id)
    return {"seq": draft.world.seq, **_drawn(match, npc)}


@tool("read", style="service")
async def see_match(call: Call, request: AsNpc) -> Json:
    """Draws your match, or else the world's latest. `grid` has rows from north (y 0) to south, each from west
    (x 0) to east: @ is you, a digit the fighter with that `mark`, # a wall, $ something to collect.
    """
    reader = await call.read()
    npc, cursor = Npc.asked_for(reader, request), reader.world.seq
    match = npc.match() or await npc.latest_match(call.node.records)
    if match is None:
        raise _not_in_a_match()
    return {"cursor": cursor, **_drawn(match, npc)}


@tool("npc_control")
def act_in_match(draft: Draft, request: MatchMove) -> Json:
    """Takes one action and draws the match as see_match does: move one cell, attack one of the eight
    neighbours, defend against the next blow, collect what is underfoot, or leave. At most ten a second.
    """
    npc = Npc.asked_for(draft, request)
    match = npc.match()
    if match is None:
        raise _not_in_a_match()
    for field, needed_by in (("direction", "move"), ("target", "attack")):
        if (getattr(request, field) is None) == (request.type == needed_by):
            raise Invalid(field, f"{field} goes with the type {needed_by}, and with no other.")
    done: Json = {}
    if request.type == "leave":
        run(draft, "leave_match", match_id=match.id, actor_id=npc.id)
    else:
        rivals = [each for each in match.players if each.hp and each.character_id != npc.id]
        target = choose("target", request.target, rivals, _label).character_id if request.target else None
        payload = without_nulls({"direction": request.direction, "target_id": target})
        # An action is known by its request_id, which a model may leave out.
        draft.request_id = draft.request_id or draft.environment.random_text(16)
        fields = {"type": request.type, "payload": payload, "use_stamp": request.use_stamp}
        done["result"] = run(draft, "action", match_id=match.id, actor_id=npc.id, **fields).result
    after = npc.find(MatchView, match.id)
    return {"seq": draft.world.seq, **done, **(_drawn(after, npc) if after else {})}


def _not_in_a_match() -> Conflict:
    return Conflict("match_not_active", "You stand in no match.")


def _label(fighter: FighterView) -> Json:
    return {"id": fighter.character_id, "name": fighter.name}


def _drawn(match: MatchView, npc: Npc) -> Json:
    cells = {Position(c.x, c.y): "." if c.depleted else _GROUND[c.type] for c in match.grid.cells}
    uncollected = {position for position, ground in cells.items() if ground == _GROUND["resource"]}
    fighters = []
    for number, fighter in enumerate(match.players, 1):
        mark = "@" if fighter.character_id == npc.id else str(number)
        figures = {name: getattr(fighter, name) for name in ("hp", "shield", "score", "resources")}
        if fighter.hp:
            cells[fighter.position] = mark
            figures |= brief(
                mark=mark, **structs.asdict(fighter.position), can_collect=fighter.position in uncollected
            )
        fighters.append(_label(fighter) | figures)
    return brief(
        match_id=match.id,
        status=match.status,
        paused=match.paused,
        ends_at=match.ends_at,
        grid=["".join(cells[Position(x, y)] for x in range(SIZE)) for y in range(SIZE)],
        fighters=fighters,
        winner_ids=match.winner_ids,
        rewards=match.rewards,
    )
