"""What the engine commits and reads, kept in dictionaries. Entities and entries are in their stored form."""

from collections import defaultdict
from contextlib import asynccontextmanager
from types import SimpleNamespace

import pytest

from server.storage import schema
from server.storage.codec import decode_entity, decode_entry
from server.storage.commits import BatchStart, Committer
from server.storage.journal import Cut, Journal
from server.storage.records import Records
from server.storage.writes import Insert, Receipt
from worlds.core.paging import from_microseconds, read_cursor, to_microseconds
from worlds.core.state import World

KEYS = {"entities": "id", "worlds": "id", "receipts": "key"}


class Absent:
    """Stands for a part that only a real server has, and fails the test that reaches for it."""

    def __init__(self, what):
        self._what = what

    def __getattr__(self, name):
        pytest.fail(f"This needs {self._what}, which only a real server has. Test it under tests/server.")


class AbsentDatabase(Absent):
    """Nothing here reads half of a commit, so there is never anything to wait for."""

    gates = {}

    def __init__(self):
        super().__init__("a database")

    async def pass_gate(self):
        pass


class MemoryCommitter(Committer):
    def __init__(self):
        self.tables = defaultdict(dict)

    def rows(self, table, **wanted):
        rows = self.tables[table].values()
        return [row for row in rows if all(getattr(row, name) == value for name, value in wanted.items())]

    def heads(self, world_ids):
        return {row.id: row.seq for row in self.rows("worlds") if row.id in world_ids}

    @asynccontextmanager
    async def begin(self, world_ids, receipt_keys):
        stored = self.tables["receipts"]
        receipts = {key: Receipt(**vars(stored[key])) for key in receipt_keys if key in stored}
        yield BatchStart(self.heads(world_ids), receipts)

    async def commit(self, writes):
        await self.commit_large(None, writes.statements())

    async def commit_large(self, world_id, pieces):
        for statement in pieces:
            assert statement.table in schema.metadata.tables, f"{statement.table} is not in the schema"
            table = self.tables[statement.table]
            if isinstance(statement, Insert):
                for values in statement.rows:
                    row = dict(zip(statement.columns, values, strict=True))
                    table[row.get(KEYS.get(statement.table)) or object()] = SimpleNamespace(**row)
            elif statement.keys:
                for key, row in list(table.items()):
                    if getattr(row, statement.column) in statement.keys:
                        del table[key]

    async def close(self):
        pass


class MemoryRecords(Records):
    def __init__(self, committer):
        super().__init__(AbsentDatabase())
        self._stored = committer

    def _entities(self, **wanted):
        return [decode_entity(row.kind, row.body) for row in self._stored.rows("entities", **wanted)]

    async def world(self, world_id):
        head = self._stored.tables["worlds"].get(world_id)
        world = World(world_id, head.seq, from_microseconds(head.at)) if head else World(world_id)
        world.add(self._entities(world_id=world_id, resident=True))
        return world

    async def heads(self, world_ids):
        return self._stored.heads(world_ids)

    async def by_id(self, entity_ids):
        return {key: entity for key in entity_ids for entity in self._entities(id=key)}

    async def count(self, kind, folder):
        return len(self._stored.rows("entities", kind=kind.name, folder=folder))

    async def _after(self, kind, folder, cursor, size, newest_first):
        def position(entity):
            return entity.created_at, entity.id

        found = sorted(self._entities(kind=kind.name, folder=folder), key=position, reverse=newest_first)
        if cursor:
            start = read_cursor(cursor)
            found = [
                each for each in found if (position(each) < start if newest_first else position(each) > start)
            ]
        return [self._stored.tables["entities"][each.id].body for each in found[:size]]

    async def soonest_deadlines(self, count):
        due = sorted((row.due_at, row.id) for row in self._stored.rows("entities") if row.due_at is not None)
        return [(entity_id, at) for at, entity_id in due[:count]]


class MemoryJournal(Journal):
    def __init__(self, committer):
        super().__init__(Absent("a database"))
        self._stored = committer

    async def between(self, world_id, after, up_to):
        rows = [row for row in self._stored.rows("journal", world_id=world_id) if after < row.seq <= up_to]
        return [decode_entry(row.seq, row.at, row.ends_command, row.body) for row in rows]

    async def sent_by(self, world_id, actor_id, seqs):
        entries = await self.between(world_id, min(seqs) - 1, max(seqs))
        return {entry.seq for entry in entries if entry.seq in seqs and entry.actor.id == actor_id}

    async def pages(self, world_id, after, up_to):
        yield await self.between(world_id, after, up_to)

    async def cut(self, world_id):
        return Cut()

    async def last_seq_at(self, world_id, time, head):
        rows = self._stored.rows("journal", world_id=world_id)
        return max(
            (row.seq for row in rows if row.seq <= head and row.at <= to_microseconds(time)), default=0
        )

    async def end_of_command(self, world_id, seq):
        rows = self._stored.rows("journal", world_id=world_id, ends_command=True)
        end = max((row.seq for row in rows if row.seq <= seq), default=None)
        return end and (end, (await self.between(world_id, end - 1, end))[0].at)
