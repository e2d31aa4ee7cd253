"""All that one commit writes, as statements that either database can run."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from server.storage import schema
from server.storage.codec import encode, encode_entry
from worlds.core.draft import Draft
from worlds.core.entities import Entity, Kind
from worlds.core.paging import to_microseconds

Values = tuple[Any, ...]


class Receipt(NamedTuple):
    key: bytes
    fingerprint: bytes
    at: int
    status: int
    body: bytes


class Insert(NamedTuple):
    """`INSERT INTO table (columns) VALUES rows tail`."""

    table: str
    columns: tuple[str, ...]
    rows: Sequence[Values]
    tail: str = ""


class Delete(NamedTuple):
    table: str
    column: str
    keys: Sequence[str]


ENTITY_COLUMNS = ("id", "world_id", "kind", "created_at", "resident", "folder", "due_at", "body")
# Setting an indexed column rewrites its index even if the value is the same, so most updates leave them out.
REWRITE = "ON CONFLICT (id) DO UPDATE SET body = excluded.body"
REFILE = REWRITE + "".join(f", {name} = excluded.{name}" for name in ENTITY_COLUMNS[3:-1])


def filing(kind: Kind[Any], entity: Entity) -> tuple[int, bool, str | None, int | None]:
    """The indexed columns of an entity's row: created_at, resident, folder and due_at."""
    resident = kind.is_resident(entity)
    due = kind.due(entity) if kind.due and resident else None
    folder = kind.folder(entity) if kind.folder else None
    return to_microseconds(entity.created_at), resident, folder, None if due is None else to_microseconds(due)


class Writes:
    """The rows of one commit. It holds each command whole or not at all, and each entity as last changed."""

    def __init__(self) -> None:
        self.receipts: dict[bytes, Receipt] = {}
        self.sets_deadline = False
        self.commands = 0
        self._heads: dict[str, Values] = {}
        self._journal: list[Values] = []
        self._mentions: list[Values] = []
        self._entities: dict[str, Values | None] = {}
        self._refiled: set[str] = set()
        self._derived: dict[Any, list[Any]] = {}
        self._deleted_worlds: list[str] = []

    def __bool__(self) -> bool:
        return bool(self._journal or self.receipts)

    def add(self, draft: Draft) -> None:
        """Takes a decided command. If it raises, nothing of that command was taken."""
        world_id, at = draft.world.id, to_microseconds(draft.now)
        journal: list[Values] = []
        mentions: list[Values] = []
        entities: dict[str, Values | None] = {}
        for scene in draft.scenes:
            entry = scene.entry
            journal.append((world_id, entry.seq, at, entry.ends_command, encode_entry(entry)))
            kinds = set()
            for change in entry.changes:
                kind, after = change.kind, change.after
                kinds.add(kind.name)
                mentions.append((world_id, change.id, entry.seq))
                if after is None:
                    entities[change.id] = None
                    continue
                filed = filing(kind, after)
                entities[change.id] = (change.id, world_id, kind.name, *filed, encode(after))
                # A rollback can put an older entity in the place of one made again under the same id.
                is_other = change.before is None or change.before.created_at != after.created_at
                if is_other or kind.resident or kind.folder or kind.due:
                    self._refiled.add(change.id)
                    self.sets_deadline |= filed[3] is not None
            mentions += [(world_id, name, entry.seq) for name in kinds]
        if not journal:
            return
        self.commands += 1
        self._journal += journal
        self._mentions += mentions
        self._entities |= entities
        self._heads[world_id] = (world_id, draft.world.seq, at)
        for row in draft.rows:
            self._derived.setdefault(type(row), []).append(row)
        if not draft.world.exists:
            self._deleted_worlds.append(world_id)

    def heads(self) -> dict[str, int]:
        return {world_id: seq for world_id, seq, _ in self._heads.values()}

    def statements(self) -> Iterator[Insert | Delete]:
        new_head = "ON CONFLICT (id) DO UPDATE SET seq = excluded.seq, at = excluded.at"
        yield Insert("journal", ("world_id", "seq", "at", "ends_command", "body"), self._journal)
        yield Insert("worlds", ("id", "seq", "at"), list(self._heads.values()), new_head)
        yield Insert("mentions", ("world_id", "subject", "seq"), self._mentions)
        kept = [row for row in self._entities.values() if row is not None]
        yield Insert("entities", ENTITY_COLUMNS, [row for row in kept if row[0] in self._refiled], REFILE)
        yield Insert(
            "entities", ENTITY_COLUMNS, [row for row in kept if row[0] not in self._refiled], REWRITE
        )
        yield Delete("entities", "id", [key for key, row in self._entities.items() if row is None])
        for row_type, rows in self._derived.items():
            yield Insert(row_type.table, row_type._fields, rows)
        yield Insert("receipts", Receipt._fields, list(self.receipts.values()))
        if self._deleted_worlds:
            for table in reversed(schema.metadata.sorted_tables):
                if "world_id" in table.columns:
                    yield Delete(table.name, "world_id", self._deleted_worlds)
