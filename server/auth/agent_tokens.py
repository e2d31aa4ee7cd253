"""An agent's token is checked against its world on every request, so a revocation bites at once."""

import hmac

from server.auth.identity import Identity, Unauthorized
from server.engine.engine import Engine
from worlds.admin.agents import TOKEN_PREFIX, Agent
from worlds.core.ids import digest, world_of
from worlds.core.seats import Actor


async def identify_agent(engine: Engine, token: str) -> Identity:
    agent_id, _, secret = token.removeprefix(TOKEN_PREFIX).partition(".")
    if not (secret and agent_id.isalnum()):
        raise Unauthorized("invalid_token_format")
    agent = (await engine.world(world_of(agent_id))).find(Agent, agent_id)
    if agent is None:
        raise Unauthorized("token_revoked", "This agent's token was revoked.")
    if not hmac.compare_digest(agent.token_digest, digest(token)):
        raise Unauthorized("invalid_token_signature")
    if agent.expired or agent.expires_at <= engine.environment.now():
        raise Unauthorized("token_expired", "This agent's token has expired. The GM can extend it.")
    return Identity(Actor("agent", agent.id, agent.name))
