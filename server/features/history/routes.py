"""Reading and searching a world's journal."""

import re
from typing import Annotated

from msgspec import Meta, field

from server.api.call import Call, service
from server.features.history.entries import HistoryEntry, history_entry, seq_of
from server.features.history.search import newest_seqs, rows_numbered, seqs_by_actor
from worlds.core.errors import Invalid, NotFound
from worlds.core.ids import world_of
from worlds.core.inputs import Id, Input, Time
from worlds.core.paging import EPOCH, MICROSECOND, Page, WorldPaging, bad_cursor
from worlds.registry import KINDS
from worlds.table.entities.characters import Character

# An import changes a whole world in one entry.
CHANGES_PER_LISTED_ENTRY = 1_000
# Only a search for an actor and a subject that seldom meet reads this many. Its page then ends early.
BLOCKS_PER_PAGE = 512


class HistorySearch(WorldPaging, kw_only=True):
    entity_type: Annotated[str, Meta(max_length=200, examples=["item"])] | None = None
    entity_id: Id | None = None
    actor_id: Id | None = None
    since: Time | None = field(default=None, name="from")
    until: Time | None = field(default=None, name="to")


class AtEntry(Input, kw_only=True):
    entry_id: Id


@service("GET", "/worlds/{world_id}/history")
async def list_history(call: Call, request: HistorySearch) -> Page[HistoryEntry]:
    """What happened, newest first: to one entity or type of entity, between two times, both included.

    `actor_id` keeps the commands of one user or agent.
    """
    entity_type = request.entity_type and request.entity_type.lower()
    if entity_type is not None and entity_type not in KINDS:
        raise Invalid("entity_type", f"entity_type is one of {', '.join(sorted(KINDS))}.")
    world_id, database = request.world_id, call.node.database
    after, up_to = await _span(call, request)
    if request.entity_id is not None and world_of(request.entity_id) != world_id:
        return Page([], None)
    subject = request.entity_id or entity_type
    rest = None
    if request.actor_id is None:
        seqs = await newest_seqs(database, world_id, subject, after, up_to, request.limit + 1)
    else:
        await require_no_character(call, request.actor_id)
        seqs, blocks = [], 0
        async for found, below in seqs_by_actor(database, world_id, request.actor_id, subject, after, up_to):
            seqs, blocks = seqs + found, blocks + 1
            if len(seqs) > request.limit or blocks == BLOCKS_PER_PAGE:
                rest = str(below)
                break
    rows = await rows_numbered(database, world_id, seqs[: request.limit])
    entries = await call.in_slices(
        lambda: [history_entry(world_id, row, CHANGES_PER_LISTED_ENTRY, subject) for row in rows]
    )
    # An entity never changes its type, so one entry tells whether the two filters agree.
    if entries and request.entity_id and entity_type:
        changed = {(change.entity_type, change.entity_id) for change in entries[0].changes}
        if (entity_type, request.entity_id) not in changed:
            return Page([], None)
    return Page(entries, str(seqs[len(rows)]) if len(seqs) > len(rows) else rest)


async def require_no_character(call: Call, actor_id: str) -> None:
    """Elsewhere `actor_id` is a character, and one given here would only find nothing."""
    if (await call.read()).world.find(Character, actor_id):
        raise Invalid("actor_id", "Here actor_id is a user or an agent, as in an entry's actor.id.")


async def _span(call: Call, request: HistorySearch) -> tuple[int, int]:
    """The seq after which the page's entries lie, and the last that it may hold."""
    journal, after, up_to = call.node.journal, 0, (await call.read()).world.seq
    if request.cursor:
        if not re.fullmatch("[0-9]{1,15}", request.cursor):
            raise bad_cursor()
        up_to = min(up_to, int(request.cursor))
    if request.until is not None:
        up_to = await journal.last_seq_at(request.world_id, request.until, up_to)
    if request.since is not None and request.since > EPOCH:
        after = await journal.last_seq_at(request.world_id, request.since - MICROSECOND, up_to)
    return max(after, (await journal.cut(request.world_id)).seq), up_to


@service("GET", "/history/{entry_id}")
async def get_history_entry(call: Call, request: AtEntry) -> HistoryEntry:
    """One entry, with all its changes."""
    world_id, seq = world_of(request.entry_id), seq_of(request.entry_id)
    rows = [] if seq is None else await rows_numbered(call.node.database, world_id, [seq])
    if not rows:
        raise NotFound
    return await call.in_slices(lambda: history_entry(world_id, rows[0]))
