"""Programs that a GM lets into a world, with the knowledge and powers of some NPCs."""

from collections.abc import Iterable
from datetime import datetime, timedelta
from typing import Annotated, Any

from msgspec import UNSET, Meta, Struct, UnsetType, structs

from worlds.core.draft import Draft
from worlds.core.entities import Change, Entity, Index, Kind
from worlds.core.errors import Invalid
from worlds.core.events import mention
from worlds.core.hooks import hook
from worlds.core.ids import digest
from worlds.core.inputs import Count, Id, Input, InWorld, Money, Name, Time, future, revisions
from worlds.core.operations import Deleted, command, query
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader
from worlds.core.seats import Actor, Scope, Seat
from worlds.core.sight import Sight, present
from worlds.core.state import State
from worlds.table.entities.characters import (
    Character,
    Sheet,
    character_with_new_vision,
    sight_through,
)
from worlds.table.entities.members import Member

# A token is this, the agent's id, a dot and a secret.
TOKEN_PREFIX = "wka_"
LIFETIME = timedelta(days=30)
Scopes = Annotated[list[Scope], Meta(min_length=1)]


class Allowance(Input, kw_only=True):
    """The most that an agent may cost its NPCs in an hour, net. A part left out has no bound."""

    money: Money | None = None
    items: Count | None = None


class Agent(Entity, frozen=True, kw_only=True):
    name: str
    scopes: tuple[Scope, ...]
    character_ids: tuple[str, ...] = ()
    """May name deleted NPCs, so that rolling back the deletion gives them back to the agent."""
    token_digest: str
    expires_at: datetime
    expired: bool = False
    created_by: str | None = None
    allowance: Allowance | None = None


class AgentView(Struct, omit_defaults=True):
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
    allowance: Allowance | None = None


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

WITH_ALLOWANCE: Index[Agent] = Index(
    AGENT, lambda agent: True if agent.allowance and not agent.expired else None
)


@hook
def seat_of_agent(state: State, agent_id: str) -> Seat | None:
    agent = state.find(Agent, agent_id)
    if agent is None or agent.expired:
        return None
    scopes = frozenset(agent.scopes)
    sight = sight_through(state, agent.id, npcs_of(state, agent), sees_all=scopes >= {"read", "write"})
    return Seat(Actor("agent", agent.id, agent.name), sight, scopes=scopes)


def _agents_playing(state: State, character_id: str) -> list[str]:
    return [agent.id for agent in state.all(AGENT) if character_id in agent.character_ids]


@hook
def agent_changed(state: State, change: Change[Agent]) -> Iterable[str]:
    return (change.id,)


@hook
def npc_changed(state: State, change: Change[Character]) -> Iterable[str]:
    return _agents_playing(state, change.id)


@hook
def npc_vision_changed(state: State, change: Change[Sheet]) -> Iterable[str]:
    character = character_with_new_vision(state, change)
    return _agents_playing(state, character.id) if character else ()


agent_created = mention("agent.created")
agent_updated = mention("agent.updated")
agent_expired = mention("agent.expired")
agent_deleted = mention("agent.deleted")


class NewAgent(InWorld, kw_only=True):
    name: Name
    scopes: Scopes
    character_ids: list[Id] | None = None
    expires_at: Time | None = None
    allowance: Allowance | None = None


class AtAgent(InWorld, kw_only=True):
    agent_id: Id


class AgentPatch(AtAgent, kw_only=True):
    name: Name | UnsetType = UNSET
    scopes: Scopes | UnsetType = UNSET
    character_ids: list[Id] | UnsetType | None = UNSET
    expires_at: Time | UnsetType = UNSET
    allowance: Allowance | UnsetType | None = UNSET


def _checked(draft: Draft, request: NewAgent | AgentPatch) -> dict[str, Any]:
    fields = revisions(request, Agent, "world_id", "agent_id", "expires_at")
    for name in fields.keys() & {"scopes", "character_ids"}:
        fields[name] = tuple(dict.fromkeys(fields[name]))
    if any(draft.need(Character, each).type != "NPC" for each in fields.get("character_ids", ())):
        raise Invalid("character_ids", "An agent can play only NPCs.")
    if request.expires_at is not UNSET:
        fields["expires_at"] = future("expires_at", request.expires_at or draft.now + LIFETIME, draft.now)
        fields["expired"] = False
    return fields


@command("POST", "/worlds/{world_id}/agents", status=201, unstored=("token",))
def create_agent(draft: Draft, request: NewAgent) -> AgentView:
    """Lets a program into this world. Its token is shown once."""
    agent_id = draft.new_id()
    token = f"{TOKEN_PREFIX}{agent_id}.{draft.environment.random_text(32)}"
    agent = draft.create(
        Agent, id=agent_id, token_digest=digest(token), created_by=draft.actor.id, **_checked(draft, request)
    )
    draft.emit(agent_created(agent))
    return structs.replace(draft.view(AgentView, agent), token=token)


@query("/worlds/{world_id}/agents")
def list_agents(reader: Reader, request: WorldPaging) -> Page[AgentView]:
    """The world's agents, without their tokens."""
    return reader.page(reader.candidates(AGENT), request)


@command("PATCH", "/worlds/{world_id}/agents/{agent_id}")
def update_agent(draft: Draft, patch: AgentPatch) -> AgentView:
    """Changes an agent at once, on its open streams too. A later `expires_at` revives an expired one."""
    agent = draft.update(draft.need(Agent, patch.agent_id), **_checked(draft, patch))
    draft.emit(agent_updated(agent))
    return draft.view(AgentView, agent)


@command("DELETE", "/worlds/{world_id}/agents/{agent_id}")
def delete_agent(draft: Draft, request: AtAgent) -> Deleted:
    """Revokes an agent's token and closes its streams."""
    agent = draft.need(Agent, request.agent_id)
    draft.delete(agent)
    draft.emit(agent_deleted(agent))
    return Deleted(agent.id)


@hook
def expire_agent(draft: Draft, agent: Agent) -> None:
    draft.emit(agent_expired(draft.update(agent, expired=True)))


@hook
def a_former_gms_agents_expire(draft: Draft, change: Change[Member]) -> None:
    """Their maker has the tokens. They are kept, so that a GM who trusts the maker can revive them."""
    if change.before and (change.after is None or change.after.role != "gm"):
        for agent in list(draft.world.all(AGENT)):
            if agent.created_by == change.before.user_id and not agent.expired:
                draft.update(agent, expired=True, expires_at=draft.now)
