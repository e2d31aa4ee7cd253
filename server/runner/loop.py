"""The loop that plays one NPC. The server and `worldkeep npc` differ only in its `Connection`."""

import asyncio
import time
from contextlib import suppress
from typing import NoReturn, Protocol

import structlog

from server.runner.model import Json, Model
from server.runner.turns import Turn, speaker_of
from worlds.admin.autoplay import LONGEST_TURN_SECONDS, MOST_CAUSES
from worlds.core.errors import Refusal

TIMEOUTS_IN_A_TURN = 3
GRACE_SECONDS = 15
RETRY_SECONDS = 1
MOST_EVENTS_CAUGHT_UP = 200
_STATUS_OF = {
    "token_revoked": 401,
    "rate_limited": 429,
    "internal_error": 500,
    "overloaded": 503,
    "storage_unavailable": 503,
}

log = structlog.get_logger()


class Connection(Protocol):
    """An agent's way into its world. Each method raises a `Refusal` for any answer but a success."""

    async def list_tools(self) -> list[Json]: ...

    async def call_tool(self, name: str, arguments: Json) -> Json: ...

    async def request(self, operation: str, fields: Json) -> Json:
        """One of the operations on turns. Nothing that they answer reaches the model."""


def refusal_from(status: int, body: Json) -> Refusal:
    hint = {"hint": body["hint"]} if "hint" in body else {}
    return Refusal(status, body["error"], body["message"], **body.get("details", {}) | hint)


def tool_refusal(body: Json) -> Refusal:
    """A tool's result has no status, so that follows from the code where it matters."""
    return refusal_from(_STATUS_OF.get(body["error"], 400), body)


class NpcLoop:
    """Sleeps until the NPC is addressed, made an offer or walked in on, and then plays one turn.

    The server decides whether a turn may begin, so no event is answered twice, by this loop or another.
    """

    def __init__(self, connection: Connection, model: Model, npc_id: str) -> None:
        self._connection = connection
        self._model = model
        self._npc_id = npc_id
        self._cursor = 0
        self._tools: list[Json] = []
        self._waiting_since: float | None = None

    @property
    def is_asleep(self) -> bool:
        """Whether it has answered all that there was."""
        return self._waiting_since is not None and time.monotonic() - self._waiting_since > 1

    async def run(self) -> NoReturn:
        """Ends only with a `Refusal`: the token was revoked, say, or the NPC is no longer the agent's."""
        while True:
            try:
                await self._start()
                while True:
                    await self._step()
            except Refusal as refusal:
                if refusal.status < 500 and refusal.status != 429:
                    raise
                log.warning("npc_waiting", character_id=self._npc_id, cause=refusal.message)
                await asyncio.sleep(refusal.details.get("retry_after", RETRY_SECONDS))

    async def _start(self) -> None:
        self._tools = await self._connection.list_tools()
        state = await self._request("get_autoplay")
        head = (await self._use("look", {}))["cursor"]
        answered = (self._cursor or head) if state["cursor"] is None else state["cursor"]
        self._cursor = max(self._cursor, answered, head - MOST_EVENTS_CAUGHT_UP)
        for turn in state["turns"]:
            if turn["ended_at"] is None:
                failure = {"code": "interrupted", "message": "The runner stopped during this turn."}
                await self._end({"turn_id": turn["id"], "failure": failure})
        log.info("npc_listening", character_id=self._npc_id)

    async def _step(self) -> None:
        self._waiting_since = time.monotonic()
        try:
            news = await self._use("wait_for_events", {"cursor": self._cursor, "wake": "addressed"})
        finally:
            self._waiting_since = None
        for event in news["events"]:
            if event["event"] == "offer.completed":
                await self._remember_the_deal(event["data"])
        waking = [event for event in news["events"] if event.get("wakes")]
        if any(event["event"] == "character.moved" for event in waking):
            here = (await self._use("look", {}))["place"]
            waking = [
                each for each in waking if each["data"].get("to_place_id") in (None, here and here["id"])
            ]
        woken = [(event, cause) for event in waking if (cause := self._cause(event))][-MOST_CAUSES:]
        try:
            if woken:
                await self._take_a_turn([event for event, _ in woken], [cause for _, cause in woken])
        except Refusal as refusal:
            if refusal.code == "already_answered":
                self._cursor = refusal.details["cursor"]
                return
            if refusal.code == "turn_in_progress":
                await asyncio.sleep(RETRY_SECONDS)
                return
            if refusal.status != 409:
                raise
        self._cursor = news["cursor"]

    def _cause(self, event: Json) -> Json | None:
        """None for what woke another of the agent's NPCs."""
        data = event["data"]
        if event["event"] == "character.moved":
            return {"seq": event["seq"], "character_id": data.get("character_id"), "is_arrival": True}
        if "sides" in data:
            parties = [side["character_id"] for side in data["sides"]]
            if self._npc_id not in parties:
                return None
            # Where the GM has ruled, neither party acted.
            actor_id = data.get("actor_id")
            return {
                "seq": event["seq"],
                "character_id": actor_id,
                "by_person": not actor_id,
                "is_private": True,
            }
        if data.get("npc_id") != self._npc_id:
            return None
        # In the world's chat, a speaker without an id may be an NPC that is out of sight.
        as_themselves = "actor_id" not in data and data.get("channel") != "world"
        return {
            "seq": event["seq"],
            "character_id": speaker_of(data),
            "by_person": data["from_gm"] or as_themselves,
            "is_private": data.get("channel") == "dm",
        }

    async def _take_a_turn(self, events: list[Json], causes: list[Json]) -> None:
        seconds = min(TIMEOUTS_IN_A_TURN * self._model.timeout_seconds, LONGEST_TURN_SECONDS - GRACE_SECONDS)
        begun = await self._request("begin_turn", causes=causes, seconds=seconds + GRACE_SECONDS)
        result = await Turn(begun["id"], self._model, self._tools, self._use).play(events, seconds)
        await self._end(result)
        failure = result["failure"] or {}
        (log.warning if failure else log.info)(
            "npc_turn",
            character_id=self._npc_id,
            tools=[deed["tool"] for deed in result["deeds"] if "error" not in deed],
            tokens=result["tokens"],
            **failure,
        )

    async def _end(self, result: Json) -> None:
        try:
            await self._request("end_turn", **result)
        except Refusal as refusal:
            if refusal.code != "turn_over":
                raise

    async def _remember_the_deal(self, offer: Json) -> None:
        """Whether or not the model thinks of it. The `request_id` keeps it to one note."""
        sides = {side["character_id"]: side for side in offer["sides"]}
        if (own := sides.pop(self._npc_id, None)) is None:
            return
        (other,) = sides.values()
        text = f"A deal with {other['name']}: I gave {_goods(own)}, and got {_goods(other)}."
        note = {
            "text": text[:500],
            "about": other["name"],
            "request_id": f"deal-{offer['offer_id']}-{self._npc_id}",
        }
        with suppress(Refusal):
            await self._use("remember", note)

    async def _use(self, tool: str, arguments: Json) -> Json:
        takes_npc = any(
            each["name"] == tool and "npc" in each["inputSchema"]["properties"] for each in self._tools
        )
        return await self._connection.call_tool(
            tool, arguments | ({"npc": self._npc_id} if takes_npc else {})
        )

    async def _request(self, operation: str, **fields: object) -> Json:
        return await self._connection.request(operation, {"character_id": self._npc_id, **fields})


def _goods(side: Json) -> str:
    goods = [f"{item['quantity']} {item['name']}" for item in side.get("items", ())]
    money = [f"{side['money']} in the smallest coin"] if side.get("money") else []
    return ", ".join(goods + money) or "nothing"
