"""The server's own runner: a loop for each NPC that is switched on, while its world is in use."""

import asyncio
import secrets
import time
from dataclasses import dataclass, field

import msgspec
import structlog

from server.api.call import Call
from server.api.dispatch import perform
from server.api.inputs import read_request
from server.auth.identity import Identity
from server.features.autoplay import why_no_model
from server.mcp.calling import call_tool, tools_for
from server.mcp.toolbox import input_schema
from server.node import Node
from server.runner.budgets import StoredBudget
from server.runner.loop import NpcLoop, refusal_from, tool_refusal
from server.runner.model import Json, Model
from server.storage.claims import Claims
from worlds.admin.agents import Agent
from worlds.admin.autoplay import AUTOPLAY, playing_agent
from worlds.core.errors import Refusal
from worlds.core.seats import Actor
from worlds.core.state import World

MOST_LOOPS = 512
PAUSE_AFTER_A_FAULT = 5
PERMISSION_SECONDS = 30

log = structlog.get_logger()


class LocalConnection:
    """Makes the calls that `/mcp` and REST make for an agent, with all their checks and none of the HTTP."""

    def __init__(self, node: Node, agent: Agent) -> None:
        self._node = node
        self._identity = Identity(Actor("agent", agent.id, agent.name))

    async def list_tools(self) -> list[Json]:
        return [
            {
                "name": name,
                "description": " ".join(tool.description.split()),
                "inputSchema": input_schema(tool),
            }
            for name, tool in (await tools_for(self._node, self._identity)).items()
        ]

    async def call_tool(self, name: str, arguments: Json) -> Json:
        scope = {"identity": self._identity, "correlation_id": secrets.token_hex(8)}
        result, is_error = await call_tool(self._node, scope, name, arguments)
        if is_error:
            raise tool_refusal(result)
        return result

    async def request(self, operation: str, fields: Json) -> Json:
        node, declared = self._node, self._node.operations[operation]
        request = read_request(declared, fields, node.settings.limits)
        outcome = await perform(Call(node, declared, request, self._identity, secrets.token_hex(8)))
        body: Json = msgspec.json.decode(outcome.body)
        if outcome.status >= 400:
            raise refusal_from(outcome.status, body)
        return body


@dataclass
class _Role:
    """One spell of an NPC's being switched on."""

    agent: Agent = field(compare=False)
    switched_on_seq: int


@dataclass
class _Running:
    role: _Role
    loop: NpcLoop
    task: asyncio.Task[None]


@dataclass
class _WorldInUse:
    roles: dict[str, _Role] = field(default_factory=dict)
    """By the id of each NPC that is switched on."""
    moved_at: float = 0
    is_permitted: bool = False
    ask_at: float = 0


class Runner:
    """Runs at most one loop for an NPC among all nodes. No command waits for a loop.

    A loop keeps its world in memory, so it is stopped when the world has been still for a while. The next
    commit starts it again, and it catches up from the NPC's cursor.
    """

    def __init__(self, node: Node) -> None:
        settings = node.settings
        budget = StoredBudget(node.database, settings.model_tokens_per_day, node.engine.environment.now)
        self._node = node
        self._model = Model(settings, budget)
        self._claims = Claims(node.database)
        self._running: dict[str, _Running] = {}
        self._worlds: dict[str, _WorldInUse] = {}
        node.cache.listeners.append(self._notice)

    def _notice(self, world: World) -> None:
        if world.id in self._worlds or world.all(AUTOPLAY):
            used = self._worlds.setdefault(world.id, _WorldInUse())
            roles = {
                each.character_id: _Role(agent, each.switched_on_seq)
                for each in world.all(AUTOPLAY)
                if (agent := playing_agent(world, each))
            }
            # At once and not in the next round, lest a turn go on after its switch was turned off.
            for npc_id in used.roles:
                if (running := self._running.get(npc_id)) and running.role != roles.get(npc_id):
                    running.task.cancel()
            used.roles, used.moved_at = roles, time.monotonic()

    async def run_round(self) -> None:
        """Starts and stops loops until they are those that are wanted."""
        await self._claims.keep_alive()
        wanted = await self._wanted()
        for npc_id, running in list(self._running.items()):
            if running.task.done() or running.role != wanted.get(npc_id) or not self._claims.held(npc_id):
                running.task.cancel()
                del self._running[npc_id]
                log.info("npc_stopped", character_id=npc_id)
                await self._claims.release(npc_id)
        for npc_id, role in wanted.items():
            has_room = npc_id not in self._running and len(self._running) < MOST_LOOPS
            if has_room and await self._claims.take(npc_id):
                loop = NpcLoop(LocalConnection(self._node, role.agent), self._model, npc_id)
                self._running[npc_id] = _Running(role, loop, asyncio.create_task(_run(loop, npc_id)))

    async def _wanted(self) -> dict[str, _Role]:
        """The NPCs that are to be played now."""
        node, now = self._node, time.monotonic()
        self._worlds = {key: used for key, used in self._worlds.items() if key in node.cache.worlds}
        for world_id, cached in list(node.cache.worlds.items()):
            # A world that was just loaded may hold a question from before a restart.
            if world_id not in self._worlds and cached.world.all(AUTOPLAY):
                self._notice(await node.engine.world(world_id))
        busy = {key for key, each in self._running.items() if not (each.loop.is_asleep or each.task.done())}
        wanted: dict[str, _Role] = {}
        for world_id, used in list(self._worlds.items()):
            is_lively = now - used.moved_at < node.settings.idle_world_seconds
            roles = {npc_id: role for npc_id, role in used.roles.items() if is_lively or npc_id in busy}
            # Asked again and again, because a world's owner can change.
            if roles and used.ask_at <= now:
                used.is_permitted = await why_no_model(node, world_id) is None
                used.ask_at = now + PERMISSION_SECONDS
            wanted |= roles if used.is_permitted else {}
        return wanted

    async def close(self) -> None:
        tasks = [running.task for running in self._running.values()]
        for task in tasks:
            task.cancel()
        if tasks:
            await asyncio.wait(tasks, timeout=1)
        self._claims.close()
        await self._model.close()


async def _run(loop: NpcLoop, npc_id: str) -> None:
    try:
        await loop.run()
    except Refusal as refusal:
        log.debug("npc_refused", character_id=npc_id, error=refusal.code)
    except Exception:
        log.exception("npc_failed", character_id=npc_id)
    await asyncio.sleep(PAUSE_AFTER_A_FAULT)
