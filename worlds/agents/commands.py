from datetime import timedelta
from typing import Annotated, Any

from msgspec import UNSET, Meta, UnsetType, structs

from worlds.agents.entities import AGENT, TOKEN_PREFIX, Agent, AgentView
from worlds.characters.entities import Character
from worlds.core.draft import Draft
from worlds.core.errors import Invalid
from worlds.core.events import mention
from worlds.core.ids import digest
from worlds.core.inputs import Id, InWorld, Name, Time, future, revisions
from worlds.core.operations import Deleted, command, query
from worlds.core.paging import Page, WorldPaging
from worlds.core.reader import Reader
from worlds.core.seats import Scope

LIFETIME = timedelta(days=30)
Scopes = Annotated[list[Scope], Meta(min_length=1)]

agent_created = mention("agent.created")
agent_updated = mention("agent.updated")
agent_expired = mention("agent.expired")
agent_deleted = mention("agent.deleted")


class NewAgent(InWorld, kw_only=True):
    name: Name
    scopes: Scopes
    character_ids: list[Id] | None = None
    expires_at: Time | None = None


class AtAgent(InWorld, kw_only=True):
    agent_id: Id


class AgentPatch(AtAgent, kw_only=True):
    name: Name | UnsetType = UNSET
    scopes: Scopes | UnsetType = UNSET
    character_ids: list[Id] | UnsetType | None = UNSET
    expires_at: Time | UnsetType = UNSET


def _checked(draft: Draft, order: NewAgent | AgentPatch) -> dict[str, Any]:
    fields = revisions(order, Agent, "world_id", "agent_id", "expires_at")
    for name in fields.keys() & {"scopes", "character_ids"}:
        fields[name] = tuple(dict.fromkeys(fields[name]))
    if any(draft.need(Character, each).type != "NPC" for each in fields.get("character_ids", ())):
        raise Invalid("character_ids", "An agent can play only NPCs.")
    if order.expires_at is not UNSET:
        fields["expires_at"] = future("expires_at", order.expires_at or draft.now + LIFETIME, draft.now)
        fields["expired"] = False
    return fields


@command("POST", "/worlds/{world_id}/agents", status=201, unstored=("token",))
def create_agent(draft: Draft, order: NewAgent) -> AgentView:
    """Lets a program into this world. Its token is shown once."""
    agent_id = draft.new_id()
    token = f"{TOKEN_PREFIX}{agent_id}.{draft.surroundings.random_text(32)}"
    agent = draft.create(Agent, id=agent_id, token_digest=digest(token), **_checked(draft, order))
    draft.emit(agent_created(agent))
    return structs.replace(draft.view(AgentView, agent), token=token)


@query("/worlds/{world_id}/agents")
def list_agents(reader: Reader, order: WorldPaging) -> Page[AgentView]:
    """The world's agents, without their tokens."""
    return reader.page(reader.candidates(AGENT), order)


@command("PATCH", "/worlds/{world_id}/agents/{agent_id}")
def update_agent(draft: Draft, patch: AgentPatch) -> AgentView:
    """Changes an agent at once, on its open streams too. A later `expires_at` revives an expired one."""
    agent = draft.update(draft.need(Agent, patch.agent_id), **_checked(draft, patch))
    draft.emit(agent_updated(agent))
    return draft.view(AgentView, agent)


@command("DELETE", "/worlds/{world_id}/agents/{agent_id}")
def delete_agent(draft: Draft, order: AtAgent) -> Deleted:
    """Revokes an agent's token and closes its streams."""
    agent = draft.need(Agent, order.agent_id)
    draft.delete(agent)
    draft.emit(agent_deleted(agent))
    return Deleted(agent.id)


@AGENT.on_due
def _expire(draft: Draft, agent: Agent) -> None:
    draft.emit(agent_expired(draft.update(agent, expired=True)))
