"""Switching the server's model on for an NPC, and following what any model does with one."""

from datetime import datetime

from msgspec import Struct

from server.api.call import Call, service
from server.auth.accounts.users import email_login
from server.engine.jobs import Outcome
from server.node import Node
from server.storage.schema import users
from worlds.admin.agents import Agent, Allowance
from worlds.admin.autoplay import (
    TURN,
    AutoplayTerms,
    Deed,
    Failure,
    NewTurn,
    Switch,
    SwitchingOn,
    Turn,
    TurnView,
    TurnWithCompany,
    autoplay_of,
    need_npc,
    playing_agent,
    switch_on,
    take_turn,
    tokens_on,
)
from worlds.core.ids import world_of
from worlds.core.operations import Who
from worlds.core.paging import Paging
from worlds.table.characters import AtCharacter
from worlds.table.entities.world import WorldInfo

TURNS_SHOWN = 20


class TurnReport(Struct):
    """`calls` and `tokens` are the model's. A turn without `ended_at` is under way."""

    id: str
    agent_id: str
    created_at: datetime
    ended_at: datetime | None
    deeds: tuple[Deed, ...]
    calls: int
    tokens: int
    failure: Failure | None


class AutoplayView(Switch):
    """`model` is null where this world may use none. `turns` are the latest, newest first, of any runner."""

    model: str | None
    allowance: Allowance | None
    cursor: int | None
    tokens_today: int
    turns: list[TurnReport]


async def why_no_model(node: Node, world_id: str) -> str | None:
    settings = node.settings
    if settings.model_url is None:
        return "This server has no model. Its operator can name one with --model-url and --model."
    if not settings.model_for:
        return None
    info = (await node.engine.world(world_id)).find(WorldInfo, world_id)
    owner = await node.accounts.users.find(users.c.id == info.owner_user_id) if info else None
    if owner and owner.email and email_login(owner.email) in map(email_login, settings.model_for):
        return None
    return "This world may not use the server's model. The operator can allow its owner with --model-for."


@service("GET", "/characters/{character_id}/autoplay", who=Who.MEMBER, scopes=("read",))
async def get_autoplay(call: Call, request: AtCharacter) -> AutoplayView:
    """Whether the server's model plays an NPC, and the latest turns. For GMs and the NPC's agents."""
    node, npc = call.node, need_npc(await call.read(), request.character_id)
    has_model = await why_no_model(node, world_of(npc.id)) is None
    turns = await node.records.page(TURN, npc.id, Paging(limit=TURNS_SHOWN), _report, newest_first=True)
    world = (await call.read()).world
    autoplay = autoplay_of(world, npc.id)
    agent = world.find(Agent, autoplay.agent_id) if autoplay else None
    return AutoplayView(
        character_id=npc.id,
        on=autoplay is not None and playing_agent(world, autoplay) is not None,
        agent_id=agent.id if agent else None,
        model=node.settings.model if has_model else None,
        allowance=agent.allowance if agent else None,
        cursor=autoplay.cursor if autoplay else None,
        tokens_today=tokens_on(autoplay, node.engine.environment.now().date()) if autoplay else 0,
        turns=turns.items,
    )


def _report(turn: Turn) -> TurnReport:
    return TurnReport(*(getattr(turn, name) for name in TurnReport.__struct_fields__))


@service("PUT", "/characters/{character_id}/autoplay", takes_request_id=True)
async def put_autoplay(call: Call, request: AutoplayTerms) -> Outcome[Switch]:
    """Lets the server's model play an NPC, as an agent with `read` and `npc_control`."""
    no_model = await why_no_model(call.node, world_of(request.character_id))
    return await call.run(switch_on, SwitchingOn(terms=request, no_model=no_model), same_as=request)


@service(
    "POST",
    "/characters/{character_id}/turns",
    who=Who.MEMBER,
    scopes=("npc_control",),
    status=201,
    takes_request_id=True,
)
async def begin_turn(call: Call, request: NewTurn) -> Outcome[TurnView]:
    """Claims some events for one runner, and shows the NPC as thinking for at most `seconds`.

    It is 409 `already_answered`, `turn_in_progress`, `no_player_there` or `npcs_only` when no model
    should be asked.
    """
    online = await call.node.online_in(world_of(request.character_id))
    turn = TurnWithCompany(character_id=request.character_id, turn=request, online_ids=frozenset(online))
    return await call.run(take_turn, turn, same_as=request)
