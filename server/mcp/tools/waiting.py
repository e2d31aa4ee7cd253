"""A long poll on the agent's ordinary stream."""

import asyncio
from collections.abc import Iterator
from contextlib import suppress
from typing import Annotated, Any

import msgspec
from msgspec import Meta

from realtime.messages import REVOKED, as_line
from realtime.subscriptions import Wire
from server.api.call import Call
from server.auth.identity import Unauthorized
from server.mcp.toolbox import Json, tool, without_nulls
from server.mcp.viewers import MOST_LISTED, Viewer, brief
from worlds.chat.messages import MessageView
from worlds.core.errors import Refusal
from worlds.core.inputs import InWorld, Seq

MOST_EVENTS = 50
LONGEST_WAIT_SECONDS = 30
_DOER_FIELD = {"payment.made": "from_character_id", "match.action": "character_id"}


class Wait(InWorld, kw_only=True):
    cursor: Annotated[Seq, Meta(description="From `look` or the last wait. Without it: from now.")] | None = (
        None
    )
    timeout_seconds: Annotated[float, Meta(ge=0, le=LONGEST_WAIT_SECONDS)] = 25


class _Collector(Wire):
    """Keeps a stream's first events. `cursor` never passes one that it has not kept."""

    def __init__(self, cursor: int, npc_ids: frozenset[str]) -> None:
        self.framing = as_line
        self.cursor = cursor
        self.events: list[Json] = []
        self.more = self.missed = False
        self.close_code: int | None = None
        self.synced, self.has_news = asyncio.Event(), asyncio.Event()
        self._npc_ids = npc_ids

    @property
    def ready(self) -> bool:
        return True

    def write(self, data: bytes) -> None:
        for line in data.split(b"\n")[:-1]:
            if len(self.events) == MOST_EVENTS:
                self.more = True
                self._end_the_wait()
                return
            self._take(msgspec.json.decode(line))

    def _take(self, message: Json) -> None:
        self.cursor = message["seq"]
        if message["event"] == "synced":
            self.synced.set()
        elif message["event"] == "snapshot":
            self.missed = True
            self.has_news.set()
        # Tools open chats by themselves, and the message that follows is the news.
        elif message["event"] != "chat.created":
            doer = message["data"].get(_DOER_FIELD.get(message["event"], "actor_id"))
            message["own"] = doer in self._npc_ids
            self.events.append(message)
            if not message["own"]:
                self.has_news.set()

    def close(self, code: int) -> None:
        self.close_code = code
        self._end_the_wait()

    def _end_the_wait(self) -> None:
        self.synced.set()
        self.has_news.set()


@tool("read", style="service")
async def wait_for_events(call: Call, request: Wait) -> Json:
    """Tells what you saw and heard since `cursor`, waiting until there is something or the time is up. Pass
    the new `cursor` next time. Your own deeds are marked `own` and do not end the wait. `more` means that
    others are waiting; `missed`, that the cursor was too old, so `look` again.
    """
    reader, hub = await call.read(), call.node.hub
    hub.require_room_for(call.actor.id)
    since = reader.world.seq if request.cursor is None else request.cursor
    heard = _Collector(since, reader.sight.character_ids)
    subscription = hub.subscribe(heard, reader.world, call.actor.id, since=since)
    try:
        await heard.synced.wait()
        with suppress(TimeoutError):
            async with asyncio.timeout(request.timeout_seconds):
                await heard.has_news.wait()
    finally:
        hub.leave(subscription)
    if heard.close_code == REVOKED:
        raise Unauthorized("token_revoked", "This agent may no longer read this world.")
    if heard.close_code is not None:
        raise Refusal(503, "overloaded", "The server is stopping. Try again shortly.", retry_after=1)
    viewer = Viewer(await call.read())
    events = [_in_short(viewer, message) for message in heard.events]
    return {"cursor": heard.cursor, "events": events, **brief(more=heard.more, missed=heard.missed)}


def _in_short(viewer: Viewer, message: Json) -> Json:
    """An event with names in place of its patch: those of the ids in it, where they are in sight now."""
    told = brief(seq=message["seq"], event=message["event"], own=message["own"])
    if message["event"].startswith("chat.message_"):
        return told | {"data": viewer.chat_line(msgspec.convert(message["data"], MessageView))}
    data, changes = without_nulls(message["data"]), message["changes"]
    # A hundred cells, which see_match draws in ten lines.
    data.pop("grid", None)
    upserts = [each for entries in changes.get("upsert", {}).values() for each in entries if "name" in each]
    return (
        told
        | {"data": data}
        | brief(
            names=viewer.names(_ids_in(data)),
            new_or_changed=[{"id": each["id"], "name": each["name"]} for each in upserts[:MOST_LISTED]],
            out_of_sight=[each for ids in changes.get("remove", {}).values() for each in ids][:MOST_LISTED],
        )
    )


def _ids_in(data: dict[str, Any]) -> Iterator[str]:
    for name, value in data.items():
        if isinstance(value, dict):
            yield from _ids_in(value)
        elif isinstance(value, str) and (name == "id" or name.endswith("_id")):
            yield value
