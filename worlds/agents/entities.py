from collections.abc import Iterable
from datetime import datetime

from msgspec import UNSET, Struct, UnsetType

from worlds.characters.entities import (
    CHARACTER,
    SHEET,
    Character,
    Sheet,
    character_with_new_vision,
    sight_through,
)
from worlds.core.entities import Change, Entity, Kind
from worlds.core.seats import Actor, Scope, Seat, seat_finder
from worlds.core.sight import Sight, present
from worlds.core.state import State

# A token is this, the agent's id, a dot and a secret.
TOKEN_PREFIX = "wka_"


class Agent(Entity, frozen=True, kw_only=True):
    name: str
    scopes: tuple[Scope, ...]
    character_ids: tuple[str, ...] = ()
    """May name deleted NPCs, so that rolling back the deletion gives them back to the agent."""
    token_digest: str
    expires_at: datetime
    expired: bool = False


class AgentView(Struct):
    """`token` comes only with the first answer to making it."""

    id: str
    world_id: str
    name: str
    scopes: tuple[Scope, ...]
    character_ids: list[str]
    expires_at: datetime
    expired: bool
    created_at: datetime
    token: str | UnsetType = UNSET


def npcs_of(state: State, agent: Agent) -> list[Character]:
    found = (state.find(Character, character_id) for character_id in agent.character_ids)
    return [character for character in found if character is not None and character.type == "NPC"]


def view_agent(state: State, sight: Sight, agent: Agent) -> AgentView | None:
    if not sight.is_gm:
        return None
    return present(AgentView, agent, sight, character_ids=[npc.id for npc in npcs_of(state, agent)])


AGENT = Kind(
    "agent",
    Agent,
    view_agent,
    game=False,
    archived=False,
    due=lambda agent: None if agent.expired else agent.expires_at,
    secret_fields=("token_digest",),
)


@seat_finder
def _seat_of_agent(state: State, agent_id: str) -> Seat | None:
    agent = state.find(Agent, agent_id)
    if agent is None or agent.expired:
        return None
    scopes = frozenset(agent.scopes)
    sight = sight_through(state, agent.id, npcs_of(state, agent), sees_all=scopes >= {"read", "write"})
    return Seat(Actor("agent", agent.id, agent.name), sight, scopes=scopes)


def _agents_playing(state: State, character_id: str) -> list[str]:
    return [agent.id for agent in state.all(AGENT) if character_id in agent.character_ids]


@AGENT.reseat
def _agent_changed(state: State, change: Change[Agent]) -> Iterable[str]:
    return (change.id,)


@CHARACTER.reseat
def _npc_changed(state: State, change: Change[Character]) -> Iterable[str]:
    return _agents_playing(state, change.id)


@SHEET.reseat
def _vision_changed(state: State, change: Change[Sheet]) -> Iterable[str]:
    character = character_with_new_vision(state, change)
    return _agents_playing(state, character.id) if character else ()
