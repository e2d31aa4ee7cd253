"""A long poll on the agent's ordinary stream."""

import asyncio
from collections.abc import Iterator
from contextlib import suppress
from functools import partial
from typing import Annotated, Any, Literal

import msgspec
from msgspec import UNSET, Meta, Struct, structs

from realtime.messages import REVOKED, Message, as_line, notice
from realtime.subscriptions import Wire
from server.api.call import Call
from server.auth.identity import Unauthorized
from server.mcp.toolbox import Json, tool, without_nulls
from server.mcp.viewers import MOST_LISTED, Viewer, brief, hearings_of, listed
from worlds.chat.messages import MessageView
from worlds.core.errors import Refusal
from worlds.core.ids import world_of
from worlds.core.inputs import InWorld, Seq
from worlds.core.pacing import paced
from worlds.core.reader import Reader
from worlds.table.entities.characters import CharacterView

MOST_EVENTS = 50
MOST_UNREAD = 500
LONGEST_WAIT_SECONDS = 30
_DOER_FIELD = {"payment.made": "from_character_id", "match.action": "character_id"}
_OFFER_NEWS = ("offer.created", "offer.updated", "offer.accepted", "offer.completed", "offer.declined")


class Wait(InWorld, kw_only=True):
    cursor: Annotated[Seq, Meta(description="From `look` or the last wait. Without it: from now.")] | None = (
        None
    )
    timeout_seconds: Annotated[float, Meta(ge=0, le=LONGEST_WAIT_SECONDS)] = 25
    wake: Annotated[
        Literal["any", "addressed"],
        Meta(description='"addressed": only for words meant for you, an offer, or someone walking in.'),
    ] = "any"


class _Named(Struct, gc=False):
    id: str = ""
    name: Any = UNSET


class _Changes(Struct):
    upsert: dict[str, list[_Named]] = {}
    remove: dict[str, list[str]] = {}


class _Heard(Struct):
    """All that is used of a message. Whole views of a large patch would take long to decode."""

    event: str
    seq: int
    data: Any = None
    changes: _Changes = msgspec.field(default_factory=_Changes)


_decode = msgspec.json.Decoder(_Heard).decode


def _without_snapshots(message: Message) -> bytes:
    """A snapshot says only that something was missed."""
    return as_line(notice("snapshot", message.seq) if message.name == "snapshot" else message)


class _Collector(Wire):
    """Keeps a stream's events until they are taken. `cursor` never passes one that it has not kept."""

    def __init__(self, cursor: int, room: int) -> None:
        self.framing = _without_snapshots
        self.cursor = cursor
        self.events: list[Json] = []
        self.more = self.missed = False
        self.close_code: int | None = None
        self.synced, self.has_news = asyncio.Event(), asyncio.Event()
        self._room = room

    @property
    def ready(self) -> bool:
        return True

    def write(self, data: bytes) -> None:
        for line in data.split(b"\n")[:-1]:
            if self.more or len(self.events) == self._room:
                self.more = True
                self._end_the_wait()
                return
            self._take(structs.asdict(_decode(line)))

    def _take(self, message: Json) -> None:
        self.cursor = message["seq"]
        if message["event"] == "synced":
            self.synced.set()
        elif message["event"] == "snapshot":
            self.missed = True
            self.has_news.set()
        # Tools open chats by themselves, and the message that follows is the news.
        elif message["event"] != "chat.created":
            self.events.append(message)
            self.has_news.set()

    def close(self, code: int) -> None:
        self.close_code = code
        self._end_the_wait()

    def _end_the_wait(self) -> None:
        self.synced.set()
        self.has_news.set()


@tool("read", style="service")
async def wait_for_events(call: Call, request: Wait) -> Json:
    """Tells what you saw and heard since `cursor`, waiting until there is news. Pass the new `cursor` next
    time. Your deeds are `own` and do not end the wait. `more`: call again. `missed`: `look` again.
    """
    reader, hub = await call.read(), call.node.hub
    hub.require_room_for(call.actor.id)
    since = reader.world.seq if request.cursor is None else request.cursor
    heard = _Collector(since, MOST_EVENTS + 1 if request.wake == "any" else MOST_UNREAD)
    subscription = hub.subscribe(heard, reader.world, call.actor.id, since=since)
    events: list[Json] = []
    skipped = 0
    try:
        await heard.synced.wait()
        deadline = asyncio.get_running_loop().time() + request.timeout_seconds
        while True:
            with suppress(TimeoutError):
                async with asyncio.timeout_at(deadline):
                    await heard.has_news.wait()
            heard.has_news.clear()
            fresh, heard.events, cursor = heard.events, [], heard.cursor
            is_over = heard.more or heard.missed or asyncio.get_running_loop().time() >= deadline
            if heard.close_code is not None:
                break
            events += await _told(call, fresh)
            first = next((at for at, event in enumerate(events) if _wakes(event, request)), None)
            if request.wake == "addressed":
                # The oldest of what was slept through makes room, and nothing that wakes.
                spare = max(0, min(len(events) - MOST_EVENTS, len(events) if first is None else first))
                events, skipped = events[spare:], skipped + spare
            if is_over or first is not None or len(events) > MOST_EVENTS:
                break
    finally:
        hub.leave(subscription)
    if heard.close_code == REVOKED:
        raise Unauthorized("token_revoked", "This agent may no longer read this world.")
    if heard.close_code is not None:
        raise Refusal(503, "overloaded", "The server is stopping. Try again shortly.", retry_after=1)
    if is_cut := len(events) > MOST_EVENTS:
        events, cursor = events[:MOST_EVENTS], events[MOST_EVENTS - 1]["seq"]
    notes = brief(more=is_cut or heard.more, missed=heard.missed, skipped=skipped or None)
    return {"cursor": cursor, "events": events, **notes}


def _wakes(event: Json, request: Wait) -> bool:
    return event.get("wakes", False) if request.wake == "addressed" else not event.get("own")


async def _told(call: Call, messages: list[Json]) -> list[Json]:
    """The events in short. Each says whether it is the agent's `own`, and whether it `wakes` an NPC."""
    if not messages:
        return []
    seqs = [message["seq"] for message in messages]
    sent = await call.node.journal.sent_by(world_of(call.actor.id), call.actor.id, seqs)
    said = [message["data"]["id"] for message in messages if message["event"].startswith("chat.message_")]
    hearings = await hearings_of(call, said)
    return await call.read_in_slices(partial(_as_events, messages, sent, hearings))


def _as_events(messages: list[Json], sent: set[int], hearings: dict[str, Json], reader: Reader) -> list[Json]:
    viewer, npc_ids = Viewer(reader), reader.sight.character_ids
    places = {viewer.view(CharacterView, each).current_place_id for each in npc_ids} - {None}
    events = []
    for message in messages:
        name, data = message["event"], message["data"]
        message["own"] = message["seq"] in sent or data.get(_DOER_FIELD.get(name, "actor_id")) in npc_ids
        event = _in_short(viewer, message)
        if name.startswith("chat.message_"):
            event["data"] |= hearings.get(data["id"], {})
            wakes = name == "chat.message_posted" and event["data"].get("addressed")
        elif name in _OFFER_NEWS:
            wakes = any(side["character_id"] in npc_ids for side in data["sides"])
        else:
            wakes = (
                name == "character.moved"
                and data["to_place_id"] in places
                and data["character_id"] not in npc_ids
            )
        events.append(event | brief(wakes=bool(wakes) and not message["own"]))
    return events


def _in_short(viewer: Viewer, message: Json) -> Json:
    """An event with names in place of its patch: those of the ids in it, where they are in sight now."""
    told = brief(seq=message["seq"], event=message["event"], own=message["own"])
    if message["event"].startswith("chat.message_"):
        return told | {"data": viewer.chat_line(msgspec.convert(message["data"], MessageView))}
    data, changes = without_nulls(message["data"]), message["changes"]
    # A hundred cells, which see_match draws in ten lines.
    data.pop("grid", None)
    upserts = [
        each for entries in changes.upsert.values() for each in paced(entries) if each.name is not UNSET
    ]
    gone = [each for ids in changes.remove.values() for each in ids]
    return (
        told
        | {"data": data}
        | brief(
            names=viewer.names(_ids_in(data)),
            **listed("new_or_changed", upserts, lambda each: {"id": each.id, "name": each.name}),
            out_of_sight=gone[:MOST_LISTED],
            more_out_of_sight=len(gone[MOST_LISTED:]) or None,
        )
    )


def _ids_in(data: dict[str, Any]) -> Iterator[str]:
    for name, value in data.items():
        if isinstance(value, dict):
            yield from _ids_in(value)
        elif isinstance(value, str) and (name == "id" or name.endswith("_id")):
            yield value
