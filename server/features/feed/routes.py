"""The feed. A page winds its reader's copy of the world back over a bounded stretch of the journal."""

import re
from collections.abc import Iterator

from msgspec import Struct, structs

from realtime.audience import sight_for_stream
from realtime.recall import Names, recall
from server.api.call import Call, service
from server.features.feed.bookmarks import Bookmarks, Reading
from server.features.history.search import newest_seqs, rows_numbered
from server.storage.codec import decode_entry
from worlds.chat.messages import Message, MessageView
from worlds.core.events import Entry
from worlds.core.operations import Who
from worlds.core.pacing import counted, encode
from worlds.core.paging import PAGE_BYTES, WorldPaging, bad_cursor
from worlds.core.projection import EventView
from worlds.core.sight import Sight
from worlds.core.state import World
from worlds.table.entities.members import member_id

ENTRIES_PER_PAGE = 500
# On the way to a cursor whose bookmark is lost, entries are only undone, which is cheaper.
ENTRIES_PER_SEEK = 2_000

_CURSOR = re.compile(r"([0-9]{1,15})\.([0-9]{1,15})").fullmatch


class FeedPage(Struct):
    """`names` has what the ids in an event's `data` were called then, by `seq`, snapshot list and id."""

    items: list[EventView]
    names: dict[str, Names]
    next_cursor: str | None


@service("GET", "/worlds/{world_id}/feed", who=Who.MEMBER, scopes=("read",))
async def list_feed(call: Call, request: WorldPaging) -> FeedPage:
    """The events that the caller was told, as they saw them then, newest first.

    A page may be short or empty. Only a null `next_cursor` is the end.
    """
    reader = await call.read()
    world, present = reader.world, reader.sight
    start, seq = _read_cursor(request.cursor, world.seq)
    bookmarks, page = call.node.feature(Bookmarks), FeedPage([], {}, None)
    bookmark = bookmarks.open(Reading(call.actor.id, world.id, start, call.node.hub.history))
    async with bookmark.turn:
        copy, bookmark.copy = bookmark.copy, None
        if copy is None or world.seq - seq < abs(copy.seq - seq):
            copy = await call.node.hub.slices.run(world.id, world.copy)
        goes_on = await _seek(call, copy, seq)
        if goes_on and copy.seq == seq:
            goes_on = await _fill(call, page, copy, present, request.limit)
            seq = copy.seq
        if goes_on:
            bookmark.copy, page.next_cursor = copy, f"{start}.{seq}"
    bookmarks.trim()
    if not present.is_gm:
        await _withhold_deleted(call, page.items)
    return page


async def _withhold_deleted(call: Call, events: list[EventView]) -> None:
    """Whoever deletes a message expects it gone, so the feed tells no more of it than its chat does."""
    said = [event for event in events if isinstance(event.data, MessageView)]
    if not said:
        return
    messages = await call.node.records.by_id({event.data.id for event in said})
    for event in said:
        now = messages.get(event.data.id)
        if isinstance(now, Message) and now.deleted_at is not None:
            event.data = structs.replace(
                event.data, content=None, roll=None, deleted=True, deleted_at=now.deleted_at
            )


def _read_cursor(cursor: str | None, head: int) -> tuple[int, int]:
    """Where the reading began, and the newest entry that the page may hold."""
    if not cursor:
        return head, head
    if not (found := _CURSOR(cursor)) or int(found[2]) > head:
        raise bad_cursor()
    return int(found[1]), int(found[2])


async def _seek(call: Call, copy: World, seq: int) -> bool:
    """Moves the copy a bounded way towards `seq`. False if the journal no longer reaches there."""
    if copy.seq == seq:
        return True
    began, is_back = copy.seq, seq < copy.seq
    seqs = range(began, seq, -1) if is_back else range(began + 1, seq + 1)
    if is_back:
        entries = await _read(call, copy.id, seqs[:ENTRIES_PER_SEEK])
    else:
        entries = iter(await anext(call.node.journal.pages(copy.id, began, seq)))

    def wind() -> None:
        for entry, expected in zip(counted(entries), seqs, strict=False):
            if entry.seq != expected:
                break
            (copy.revert if is_back else copy.apply)(entry)

    await call.in_slices(wind)
    return copy.seq != began


async def _fill(call: Call, page: FeedPage, copy: World, present: Sight, limit: int) -> bool:
    """False if the caller was told nothing before this page, or the journal has been cut there."""
    began, caller = copy.seq, call.actor
    entries = await _read(call, copy.id, range(began, 0, -1)[:ENTRIES_PER_PAGE])

    def wind() -> None:
        size = 0
        for event, names in recall(copy, entries, caller.id, present):
            page.items.append(event)
            if names:
                page.names[str(event.seq)] = names
            size += len(encode(event))
            if len(page.items) == limit or size >= PAGE_BYTES:
                break

    await call.in_slices(wind)
    if copy.seq in (began, 0):
        return False
    if sight_for_stream(copy, caller.id) is not None:
        return True
    # They had no seat at this point, but may have had one earlier.
    seat = member_id(copy.id, caller.id) if caller.type == "user" else caller.id
    return bool(await newest_seqs(call.node.database, copy.id, seat, 0, copy.seq, 1))


async def _read(call: Call, world_id: str, seqs: range) -> Iterator[Entry]:
    """Newest first, and decoded only as far as they are used."""
    rows = await rows_numbered(call.node.database, world_id, list(seqs))
    return (decode_entry(*row) for row in rows)
