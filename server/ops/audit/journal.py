"""The journal is whole, and folds to what is stored."""

from collections.abc import AsyncIterator

import msgspec
from sqlalchemy import func, select

from server.ops.audit.checks import StoredWorld, check
from server.storage.codec import decode_entry
from server.storage.compaction import checksum
from server.storage.journal import ENTRIES_PER_READ, entries_of, read_cut
from server.storage.packing import UNPACKING_FAILURES
from server.storage.schema import ENTRIES_PER_BLOCK, actor_blocks, journal, mentions
from worlds.core.entities import KIND_OF, Entity, identical

# What decoding raises for a body that is not JSON, has the wrong shape, or names an unknown kind or event.
UNREADABLE = (msgspec.DecodeError, UnicodeError, KeyError, TypeError, *UNPACKING_FAILURES)


@check
async def journal_folds_to_the_stored_state(world: StoredWorld) -> AsyncIterator[str]:
    folded: dict[str, Entity | None] = {}
    cut = await read_cut(world.connection, world.state.id)
    last_seq, last_at, at_the_cut = cut
    subjects = 0
    blocks = set()
    whole = True
    query = entries_of(world.state.id).order_by(journal.c.seq).limit(ENTRIES_PER_READ)
    while rows := (await world.connection.execute(query.where(journal.c.seq > last_seq))).all():
        for row in rows:
            if row.seq != last_seq + 1:
                yield f"the journal skips from seq {last_seq} to {row.seq}"
            if row.at < last_at:
                yield f"journal entry {row.seq} is dated before the one that it follows"
            last_seq, last_at, whole = row.seq, row.at, row.ends_command
            try:
                entry = decode_entry(*row)
            except UNREADABLE:
                yield f"journal entry {row.seq} cannot be read"
                continue
            changes = entry.changes
            blocks.add((entry.actor.id, entry.seq // ENTRIES_PER_BLOCK))
            subjects += len(changes) + len({change.kind for change in changes})
            for change in changes:
                if cut.seq and change.id not in folded:
                    at_the_cut ^= checksum(change.before)
                elif not identical(folded.get(change.id), change.before):
                    name = f"a version of {change.kind.name} {change.id}"
                    yield f"journal entry {row.seq} starts from {name} that earlier entries did not leave"
                folded[change.id] = change.after

    if last_seq != world.state.seq and (last_seq or world.entities):  # A deleted world keeps only its head.
        yield f"the journal ends at seq {last_seq}, but the world's head is {world.state.seq}"
    if not whole:
        yield "the journal ends in the middle of a command"
    if cut.seq:
        # Of the dropped entries only a checksum is left. The versions that they made must cancel it out.
        for entity_id in world.entities.keys() - folded.keys():
            folded[entity_id] = world.entities[entity_id]
            at_the_cut ^= checksum(folded[entity_id])
        if at_the_cut:
            yield f"what is stored does not follow from the history that was compacted, up to seq {cut.seq}"
    for entity_id in sorted(folded.keys() | world.entities.keys()):
        if fault := _difference(folded.get(entity_id), world.entities.get(entity_id)):
            yield fault
    indexed = await world.connection.scalar(select(func.count()).where(mentions.c.world_id == world.state.id))
    if indexed != subjects:
        yield f"the history's index has {indexed} rows, where the journal calls for {subjects}"
    by_actor = select(actor_blocks.c.actor_id, actor_blocks.c.block).filter_by(world_id=world.state.id)
    if lacking := blocks.difference(map(tuple, await world.connection.execute(by_actor))):
        yield f"the history's index by actor lacks {len(lacking)} rows"


def _difference(expected: Entity | None, stored: Entity | None) -> str | None:
    either = expected or stored
    if either is None or identical(expected, stored):
        return None
    name = f"{KIND_OF[type(either)].name} {either.id}"
    if stored is None:
        return f"{name} is in the journal, but is not stored"
    if expected is None:
        return f"{name} is stored, but the journal does not have it"
    fields = [
        field
        for field in expected.__struct_fields__
        if not identical(getattr(expected, field), getattr(stored, field, None))
    ]
    return f"{name} differs from the journal in {', '.join(fields)}"
